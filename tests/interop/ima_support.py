# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What the tests of `ima sign` and `ima verify` share."""

import os
import shutil

import pytest
from keyfiles import write
from signing import signer
from support import KGOST, kgost, run

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="not root")


def ours(curve="tc26-256-a"):
    return signer(curve, profile="ima")


def sign(*argv, by=None, **options):
    return kgost("ima", "sign", *(by or ours()).options, *argv, **options)


def verify(*argv, by=None, **options):
    return kgost("ima", "verify", "--trust", (by or ours()).cert, *argv,
                 **options)


def program(path, mode=0o755):
    """A copy of a real ELF program, which differs from every other copy."""
    write(path, open(shutil.which("true"), "rb").read() + str(path).encode())
    os.chmod(path, mode)
    return path


def with_mounts(mounts, *argv, **options):
    """Runs kgost after the shell commands `mounts`, which only it will see."""
    unshare = ["unshare", "--mount", *["--map-root-user"] * bool(os.geteuid())]
    if run(*unshare, "true", status=None).status:
        pytest.skip("no mount namespaces")
    return run(*unshare, "sh", "-ec", f'{mounts}\nexec "$@"', "sh", KGOST,
               *argv, **options)
