# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Checking real CA certificates, and revocation lists of two sizes."""

import csv
import random
from pathlib import Path
from typing import Iterator

from harness import (KGOST, ROOT, Check, Command, Result, Row, Skip, compare,
                     run)

REAL = ROOT.parent / "shared/data/real"
ENTRIES = 42382
CA = ["--key", "ca.key", "--cert", "ca.crt"]


def table(folder: Path) -> list[dict[str, str]]:
    with open(folder / "verdicts.tsv", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def exiting(status: int, command: Command) -> Command:
    return ["sh", "-c", f'"$@"; [ $? = {status} ]', "sh", *command]


def certificates() -> Row:
    folder = REAL / "ca-russia"
    rows = table(folder)
    files = [folder / row["file"] for row in rows]
    issuers = sorted({row["issuer_file"] for row in rows})
    for group in "roots", "certs":
        Path(group).write_bytes(b"\n".join(
            (folder / name).read_bytes() for name in issuers
            if name.startswith(group)))
    # One of them has no issuer in the set, so both commands report a failure.
    return compare(
        f"`cert verify` of {len(files)} real CA certificates", target=2,
        ours=exiting(1, [KGOST, "cert", "verify", "-j1", "--trust", "roots",
                         "--cert", "certs", "--at", "any", *files]),
        peers={"openssl": exiting(2, [
            "openssl", "verify", "-CAfile", "roots", "-untrusted", "certs",
            "-no_check_time", *files])},
        bound="one signature a certificate")


def real_crl() -> Row:
    folder = REAL / "crl-russia"
    row = next(row for row in table(folder) if int(row["entries"]) == ENTRIES)
    crl, issuer = folder / row["file"], folder / row["issuer_file"]
    return compare(
        f"`crl verify` of a real CRL with {ENTRIES:,} entries", target=1,
        ours=[KGOST, "crl", "verify", "--trust", issuer, "--at", "any", crl],
        peers={"openssl": ["openssl", "crl", "-inform", "DER", "-in", crl,
                           "-CAfile", issuer, "-noout"]},
        bound="GOST R 34.11-94")


def revoke(count: int, serials: random.Random) -> None:
    """Adds to ca.crl, in batches that fit on a command line."""
    for _ in range(2 * count // ENTRIES):
        run([KGOST, "crl", "issue", *CA, "--from", "ca.crl", "-o", "ca.crl",
             "--reason", "superseded",
             *(f"--revoke-serial={serials.getrandbits(80):x}"
               for _ in range(ENTRIES // 2))])


def lookup(entries: int) -> Row:
    return compare(
        f"`cert verify --crl` with {entries:,} entries", target=1, repeats=3,
        ours=[KGOST, "cert", "verify", "--trust", "ca.crt", "--crl", "ca.crl",
              "my.crt"],
        peers={"openssl": ["openssl", "verify", "-CAfile", "ca.crt",
                           "-crl_check", "-CRLfile", "ca.crl", "my.crt"]},
        bound="Streebog, and reading the entries")


def growth() -> Iterator[Result]:
    serials = random.Random(1)
    run([KGOST, "key", "gen", "-o", "ca.key"])
    run([KGOST, "cert", "self", *CA[:2], "--subject", "CN=CA",
         "--profile", "ca", "-o", "ca.crt"])
    run([KGOST, "cert", "request", *CA[:2], "--subject", "CN=my",
         "-o", "my.csr"])
    run([KGOST, "cert", "issue", *CA, "my.csr", "-o", "my.crt"])
    run([KGOST, "crl", "issue", *CA, "-o", "ca.crl"])
    revoke(ENTRIES, serials)
    yield (small := lookup(ENTRIES))
    revoke(9 * ENTRIES, serials)
    yield (large := lookup(10 * ENTRIES))
    ratio = large.ours["auto"] / small.ours["auto"]
    yield Check("A CRL's cost is linear", ratio < 15,
                f"ten times the entries take {ratio:.1f} times as long")


def results() -> Iterator[Result]:
    yield from growth()
    if not REAL.is_dir():
        raise Skip("the real certificates, in ../shared/data, are absent")
    yield certificates()
    yield real_crl()
