# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A signed file of each kind, in each state that has a verdict of its own."""

import functools
import os
import shutil
import tempfile
from pathlib import Path

from support import compile_module, kgost

FOLDER = tempfile.TemporaryDirectory()
TEXT = b"Pay 100 roubles\n"
CA = "--key", "ca.key", "--cert", "ca.crt"
SIGNERS = {
    "good": [],
    "revoked": [],
    "expired": ["--not-before", "2001-01-01", "--not-after", "2002-01-01"],
    "early": ["--not-before", "2098-01-01", "--not-after", "2099-01-01"],
    "stranger": None,
}
TRUST = "--trust", "ca.crt", "--cert", "certs", "--crl", "ca.crl"

# The name of each kind's sample, and its own command.
KINDS = {
    "certificate": ("my.crt", ["cert", "verify"]),
    "attached": ("message.p7m", ["cms", "verify"]),
    "detached": ("doc.txt.sig", ["cms", "verify"]),
    "xml": ("order.xml", ["xml", "verify"]),
    "mail": ("letter.eml", ["smime", "verify"]),
    "module": ("m.ko", ["module", "verify"]),
    "ima": ("program", ["ima", "verify", "--sigfile"]),
}
FOR_KERNEL = "module", "ima"
STATES = [*SIGNERS, "changed"]


def expected(kind, state):
    """The failure of a sample under TRUST, or None if it is valid."""
    if state in ("expired", "early") and kind in FOR_KERNEL:
        return None
    if state == "changed" and kind in (*FOR_KERNEL, "certificate"):
        return "bad_signature"
    return {"good": None, "revoked": "revoked", "expired": "expired",
            "early": "not_yet_valid", "stranger": "untrusted",
            "changed": "content_changed"}[state]


def replace(path, old, new):
    data = Path(path).read_bytes()
    assert old in data
    Path(path).write_bytes(data.replace(old, new, 1))


def make_signer(name, dates):
    key, subject = ("--key", f"{name}.key"), ("--subject", f"CN={name}")
    kgost("key", "gen", "-o", f"{name}.key")
    if dates is None:
        kgost("cert", "self", *key, *subject, "--der", "-o", f"certs/{name}")
    else:
        kgost("cert", "issue", *CA, *dates, "--der", "-o", f"certs/{name}",
              "-", stdin=kgost("cert", "request", *key, *subject).stdout)


def sign_all(name):
    who = "--key", f"{name}.key", "--cert", f"certs/{name}"
    folder = Path(name)
    folder.mkdir()
    shutil.copy(f"certs/{name}", folder / "my.crt")
    for plain in "doc.txt", "program":
        (folder / plain).write_bytes(TEXT)
    shutil.copy("plain.ko", folder / "m.ko")
    kgost("cms", "sign", *who, "-o", folder / "message.p7m", stdin=TEXT)
    kgost("cms", "sign", *who, "--detached", "-o", folder / "doc.txt.sig",
          stdin=TEXT)
    kgost("xml", "sign", *who, "-", "-o", folder / "order.xml",
          stdin=b"<order>" + TEXT + b"</order>")
    kgost("smime", "sign", *who, "-o", folder / "letter.eml", stdin=TEXT)
    kgost("module", "sign", *who, folder / "m.ko")
    kgost("ima", "sign", *who, "--sigfile", folder / "program")


def make_all():
    Path("certs").mkdir()
    kgost("key", "gen", "-o", "ca.key")
    kgost("cert", "self", *CA[:2], "--subject", "CN=CA", "--profile", "ca",
          "--not-before", "2000-01-01", "--not-after", "2100-01-01",
          "-o", "ca.crt")
    compile_module("plain.ko")
    for name, dates in SIGNERS.items():
        make_signer(name, dates)
        sign_all(name)
    kgost("crl", "issue", *CA, "--revoke", "certs/revoked", "-o", "ca.crl")

    shutil.copytree("good", "changed")
    for name in ("message.p7m", "doc.txt", "order.xml", "letter.eml",
                 "program"):
        replace(f"changed/{name}", b"roubles", b"roublez")
    replace("changed/m.ko", b"name=m", b"name=n")
    replace("changed/my.crt", b"good", b"gooe")


@functools.cache
def folder():
    """Holds TRUST's files, and a folder of samples for each state."""
    previous = os.getcwd()
    os.chdir(FOLDER.name)
    try:
        make_all()
    finally:
        os.chdir(previous)
    return Path(FOLDER.name)


def copy_here():
    shutil.copytree(folder(), ".", dirs_exist_ok=True)
