# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Choosing the guests' kernel, whatever state Debian's archive is in."""

import shutil
from pathlib import Path

import pytest
from support import ROOT, run

OLD, NEW = "6.12.99+deb12-amd64", "6.12.100+deb12-amd64"
OTHERS = ["linux-image-6.12-amd64", "linux-headers-6.12-amd64",
          *(f"linux-{kind}-{version}+deb13-amd64" for kind in
            ("headers", "binary-unsigned") for version in ("7.9.12", "7.10")),
          "linux-image-6.12.101+deb12-rt-amd64",
          "linux-headers-6.12.101+deb12-rt-amd64",
          "linux-image-6.1.0-59-amd64", "linux-headers-6.1.0-59-amd64"]


def choose(series, images, headers, status=0):
    apt = Path("debian-apt")
    names = [*OTHERS, *(f"linux-image-{name}" for name in images),
             *(f"linux-headers-{name}" for name in headers)]
    apt.write_text(f"#!/bin/sh\nprintf '%s\\n' {' '.join(names)}\n")
    apt.chmod(0o755)
    return run(shutil.copy(ROOT / "scripts/stock-kernel", Path.cwd()), series,
               status=status)


@pytest.mark.parametrize("images, headers, chosen", [
    ([OLD, NEW, f"{NEW}-unsigned"], [OLD, NEW], NEW),
    ([OLD, f"{NEW}-unsigned"], [OLD, NEW], OLD),
    ([OLD, f"{NEW}-unsigned"], [NEW], f"{NEW}-unsigned"),
], ids=["settled", "awaiting-signature", "old-headers-gone"])
def test_the_image_and_headers_match(images, headers, chosen):
    assert choose("6.12", images, headers).out.split() == [
        "bookworm", f"linux-image-{chosen}",
        f"linux-headers-{chosen.removesuffix('-unsigned')}"]


def test_a_series_is_not_a_prefix():
    assert choose("6.1", [NEW], [NEW]).out.split()[1:] == OTHERS[-2:]


def test_the_newest_of_the_backports():
    assert choose("7.x", [NEW], [NEW]).out.split() == [
        "trixie-backports", "linux-binary-unsigned-7.10+deb13-amd64",
        "linux-headers-7.10+deb13-amd64"]


def test_no_pair_is_an_error():
    result = choose("6.12", [OLD], [NEW], status=2)
    assert not result.out and "no 6.12 kernel with headers" in result.err
