# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Running kgost and its peers, and finding the outside test files."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("KGOST_BUILD", "build")
KGOST = BUILD / "kgost"
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"
SPECS = SHARED / "specs"

needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason="no ../shared")

# The seven standard curves, and what `openssl genpkey` calls them.
CURVES = {
    "cryptopro-a": ("gost2012_256", "A"),
    "cryptopro-b": ("gost2012_256", "B"),
    "cryptopro-c": ("gost2012_256", "C"),
    "tc26-256-a": ("gost2012_256", "TCA"),
    "tc26-512-a": ("gost2012_512", "A"),
    "tc26-512-b": ("gost2012_512", "B"),
    "tc26-512-c": ("gost2012_512", "C"),
}


class Result:
    """A finished command: `stdout` is bytes, `out` and `err` are text."""

    def __init__(self, done):
        self.status = done.returncode
        self.stdout = done.stdout
        self.out = (done.stdout or b"").decode(errors="backslashreplace")
        self.err = done.stderr.decode(errors="backslashreplace")


ENGINE = {"OPENSSL_CONF": str(Path(__file__).with_name("openssl.cnf"))}
HAS_ENGINE = any(Path("/usr/lib").glob("*/engines-3/gost.so"))


def need_engine():
    if not HAS_ENGINE:
        pytest.skip("OpenSSL's gost engine is not installed")


def need_peers(argv, env):
    """Skips a test that needs one of the peers which Debian 13 lacks."""
    if (env or {}).items() >= ENGINE.items():
        need_engine()
    if argv[0] in ("gostsum", "gost12sum") and not shutil.which(argv[0]):
        pytest.skip("gostsum is not installed")


def run(*argv, status=0, stdin=b"", env=None, **options):
    """Runs a command, and asserts its exit status unless that is None."""
    need_peers(argv, env)
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("timeout", 600)
    result = Result(subprocess.run(
        [a if isinstance(a, bytes) else str(a) for a in argv],
        input=stdin, stderr=subprocess.PIPE, env={**os.environ, **(env or {})},
        start_new_session=True, **options))
    assert status in (None, result.status), (
        f"{argv}: exit {result.status}, not {status}\n"
        f"{result.out[-2000:]}{result.err[-4000:]}")
    return result


def kgost(*argv, **options):
    return run(KGOST, *argv, **options)


def commands():
    """The name of every command."""
    return re.findall(r"^  (\S+(?: \S+)?)  ", kgost("--help").out, re.M)


def openssl(*argv, env=None, **options):
    """OpenSSL with the gost engine."""
    return run("openssl", *argv, env={**ENGINE, **(env or {})}, **options)


def openssl_key(curve, path):
    algorithm, paramset = CURVES[curve]
    openssl("genpkey", "-algorithm", algorithm,
            "-pkeyopt", f"paramset:{paramset}", "-out", path)
    return path


def java(source, *argv, **options):
    """Runs a one-file Java program, with BouncyCastle on its class path."""
    jars = [f"/usr/share/java/{name}.jar"
            for name in ("bcprov", "bcpkix", "bcutil", "bcmail")]
    return run("java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
               "-Dfile.encoding=UTF-8", "-cp", ":".join(jars), source, *argv,
               **options)


def peak_megabytes(*argv, **options):
    """Runs kgost, and returns its result and its largest resident size."""
    result = run("/usr/bin/time", "-f", "%M", KGOST, *argv, **options)
    return result, int(result.err.split()[-1]) / 1024


def compile_module(path):
    """An object file that has the sections which mark a kernel module."""
    run("cc", "-c", "-xc", "-", "-o", path, stdin=b"""
        char info[] __attribute__((section(".modinfo"))) = "name=m";
        char this[8] __attribute__((section(".gnu.linkonce.this_module")));
    """)
    return Path(path)
