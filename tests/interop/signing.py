# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Signers for the tests of modules and IMA."""

import functools
import resource
import signal
import tempfile
from pathlib import Path
from typing import NamedTuple

from support import kgost, openssl, openssl_key

FOLDER = tempfile.TemporaryDirectory()


class Signer(NamedTuple):
    key: Path
    cert: Path

    @property
    def options(self):
        return ["--key", self.key, "--cert", self.cert]


def signer(curve="tc26-256-a", maker="kgost", profile="module"):
    """The same signer for the same values, however they are passed."""
    return made_once(curve, maker, profile)


@functools.cache
def made_once(curve, maker, profile):
    stem = f"{FOLDER.name}/{maker}-{curve}-{profile}"
    made = Signer(Path(f"{stem}.key"), Path(f"{stem}.crt"))
    if maker == "openssl":
        openssl("req", "-x509", "-key", openssl_key(curve, made.key),
                "-subj", "/CN=Theirs", "-addext", "subjectKeyIdentifier=hash",
                "-out", made.cert)
    else:
        kgost("key", "gen", "--legacy", "--curve", curve, "-o", made.key)
        kgost("cert", "self", "--legacy", "--key", made.key, "--subject",
              "CN=Ours", "--profile", profile, "-o", made.cert)
    return made


def disk_of(size):
    """For preexec_fn: a write past so many bytes fails, as on a full disk."""
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return limit


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*")
            if path.is_file()}


def refused(*argv, **options):
    """Expects one sentence, exit 2, and every file as it was."""
    before = snapshot()
    result = kgost(*argv, status=2, **options)
    assert snapshot() == before
    assert len(result.err.splitlines()) == 1 and not result.out
    return result.err
