# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Choosing the guests' kernel, whatever state Debian's archive is in."""

import os
from pathlib import Path

import pytest
from support import ROOT, run

OLD, NEW = "6.12.99+deb12-amd64", "6.12.100+deb12-amd64"
OTHERS = ["linux-image-6.12-amd64", "linux-headers-6.12-amd64",
          "linux-image-6.12.101+deb12-rt-amd64",
          "linux-headers-6.12.101+deb12-rt-amd64",
          "linux-image-6.1.0-59-amd64", "linux-headers-6.1.0-59-amd64"]


def choose(series, images, headers, status=0):
    apt = Path("apt-cache")
    names = [*OTHERS, *(f"linux-image-{name}" for name in images),
             *(f"linux-headers-{name}" for name in headers)]
    apt.write_text(f"#!/bin/sh\nprintf '%s\\n' {' '.join(names)}\n")
    apt.chmod(0o755)
    return run(ROOT / "scripts/stock-kernel", series, status=status,
               env={"PATH": f"{Path.cwd()}:{os.environ['PATH']}"})


@pytest.mark.parametrize("images, headers, chosen", [
    ([OLD, NEW, f"{NEW}-unsigned"], [OLD, NEW], NEW),
    ([OLD, f"{NEW}-unsigned"], [OLD, NEW], OLD),
    ([OLD, f"{NEW}-unsigned"], [NEW], f"{NEW}-unsigned"),
], ids=["settled", "awaiting-signature", "old-headers-gone"])
def test_the_image_and_headers_match(images, headers, chosen):
    assert choose("6.12", images, headers).out.split() == [
        f"linux-image-{chosen}",
        f"linux-headers-{chosen.removesuffix('-unsigned')}"]


def test_a_series_is_not_a_prefix():
    assert choose("6.1", [NEW], [NEW]).out.split() == OTHERS[-2:]


def test_no_pair_is_an_error():
    result = choose("6.12", [OLD], [NEW], status=2)
    assert not result.out and "no 6.12 kernel with headers" in result.err
