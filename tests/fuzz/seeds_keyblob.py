# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Seeds for the key blob: private and public, of each generation."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "guest"))
sys.path.insert(0, str(Path(__file__).parents[2] / "scripts"))

from keyblob import GENERATION_94, GENERATION_2001  # noqa: E402
from keyblob import GENERATION_2012, blob  # noqa: E402
from names import CURVES, bits_of  # noqa: E402

folder = Path(sys.argv[1]) / "keyblob"
folder.mkdir()
groups = [("1.2.643.2.2.32.2", GENERATION_94, 32, 128),
          (CURVES["cryptopro-a"], GENERATION_2001, 32, 64),
          *((oid, GENERATION_2012, bits_of(name) // 8, bits_of(name) // 4)
            for name, oid in CURVES.items())]
for number, (oid, generation, *sizes) in enumerate(groups):
    for private, size in zip((True, False), sizes):
        (folder / f"{number}-{size}").write_bytes(
            blob(oid, generation, b"\1" * size, private, b"id"))
