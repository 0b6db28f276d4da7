# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Seeds for the verifier: a signed file of each kind."""

import sys
from pathlib import Path

import samples

folder = Path(sys.argv[1]) / "verify"
folder.mkdir()
for path in [*samples.folder().glob("good/*"), samples.folder() / "ca.crl"]:
    # The target takes its settings from whether the size is odd.
    for tail in b"", b"\n":
        (folder / f"{path.name}.{len(tail)}").write_bytes(
            path.read_bytes() + tail)
