# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What one verifier for every kind costs: in `kgost verify`, and at start."""

import os
import random
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Iterator

from harness import BUILD, KGOST, ROOT, Check, Result, Skip, compare, run

FILES = 200
ENTRIES = 40_000
# How many times as long as a kind's own command `kgost verify` may take.
SLOWDOWN = 1.5

RELEASE = "42b71a0"
# Where a program's pages happen to lie changes its start by several per cent,
# so each program is timed in many copies.
COPIES, STARTS = 40, 100
# With that, a program still differs from itself by up to this much.
NOISE = 1.01

CA = ["--key", "ca.key", "--cert", "ca.crt"]
SIGNER = ["--key", "my.key", "--cert", "my.crt"]
TRUST = ["--trust", "ca.crt", "--crl", "ca.crl"]


def make_trust() -> None:
    for name in "ca", "my":
        run([KGOST, "key", "gen", "-o", f"{name}.key"])
    run([KGOST, "cert", "self", *CA[:2], "--subject", "CN=CA",
         "--profile", "ca", "-o", "ca.crt"])
    run([KGOST, "cert", "request", *SIGNER[:2], "--subject", "CN=my",
         "-o", "my.csr"])
    run([KGOST, "cert", "issue", *CA, "my.csr", "-o", "my.crt"])
    run([KGOST, "crl", "issue", *CA, "-o", "ca.crl"])
    serials = random.Random(1)
    # All the entries would not fit on one command line.
    for _ in range(2):
        run([KGOST, "crl", "issue", *CA, "--from", "ca.crl", "-o", "ca.crl",
             *(f"--revoke-serial={serials.getrandbits(80):x}"
               for _ in range(ENTRIES // 2))])


def many_files(command: str, kind: str, suffix: str) -> Result:
    names = [f"{number}.{suffix}" for number in range(FILES)]
    for name in names:
        Path("plain").write_text(f"<order>{name}</order>\n")
        run([KGOST, command, "sign", *SIGNER, "plain", "-o", name])
    row = compare("", ours=[KGOST, "verify", *TRUST, *names], repeats=15,
                  peers={"own": [KGOST, command, "verify", *TRUST, *names]},
                  clock="wall")
    general, own = row.ours["auto"], row.peers["own"]
    return Check(
        f"`verify` of {FILES} {kind} files under a CRL of {ENTRIES:,} entries "
        f"takes at most {SLOWDOWN} times as long as `{command} verify`",
        general <= SLOWDOWN * own,
        f"{general / own:.2f} times: {general * 1e3:.0f} ms and "
        f"{own * 1e3:.0f} ms")


def build_release() -> Path:
    tree = BUILD / f"release-{RELEASE}"
    if not (tree / "Makefile").exists():
        source = subprocess.run(["git", "-C", ROOT, "archive", RELEASE],
                                capture_output=True)
        if source.returncode:
            raise Skip(f"this clone lacks release {RELEASE}")
        tree.mkdir(exist_ok=True)
        subprocess.run(["tar", "-xC", tree], input=source.stdout, check=True)
    run(["make", f"-j{os.cpu_count()}", "-C", tree, "build/kgost"])
    return tree / "build/kgost"


def time_start(program: str) -> float:
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    child = os.posix_spawn(program, [program, "sum", "empty"], os.environ,
                           file_actions=quiet)
    if os.waitpid(child, 0)[1]:
        raise subprocess.CalledProcessError(1, program)
    return time.perf_counter() - start


def time_starts(*programs: Path) -> list[float]:
    """The median start of each program. They take turns, in random order."""
    copies = [(number, shutil.copy(program, f"./{number}-{copy:02}"))
              for copy in range(COPIES)
              for number, program in enumerate(programs)]
    times: list[list[float]] = [[] for _ in programs]
    for _ in range(STARTS):
        for number, path in random.sample(copies, len(copies)):
            times[number].append(time_start(path))
    return list(map(statistics.median, times))


def starting() -> Result:
    Path("empty").touch()
    new, old = time_starts(KGOST, build_release())
    return Check("`sum` of an empty file starts no slower than in 0.1.0",
                 new <= NOISE * old,
                 f"{new / old:.2f} times: {new * 1e6:.0f} µs and "
                 f"{old * 1e6:.0f} µs")


def results() -> Iterator[Result]:
    make_trust()
    yield many_files("xml", "XML", "xml")
    yield many_files("smime", "mail", "eml")
    yield starting()
