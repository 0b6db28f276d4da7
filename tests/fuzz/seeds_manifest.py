# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Seeds for manifests, and for the packages that they are made from."""

import os
import struct
import sys
import tarfile
import tempfile
from pathlib import Path

from manifests import (build, deb, first, make, parse, payload, put, rpm,
                       second, tar_of)
from support import run

seeds = Path(sys.argv[1])
scratch = tempfile.TemporaryDirectory()
os.chdir(scratch.name)
payload("root")

manifests = []
for by in first(), second():
    make("-r", "root", by=by)
    ima, entries = parse(Path("m.manifest").read_bytes())
    many = [(size, *entries[0][1:]) for size in range(260)]
    for data in (build(ima, some) for some in (entries, [], many)):
        # The target tries each input with a checksum added too.
        manifests += data, data[:-4]

members = ("a", 0o755, b"1"), ("d", 0o644, b"2"), ("é" * 60, 0o755, "a")
tar = tar_of(*members)[:4608]
packages = [tar, tar_of(*members, format=tarfile.PAX_FORMAT)]
packages += [run(program, stdin=tar).stdout
             for program in ("gzip", "bzip2", "xz", "lzma", "zstd")]
with put("sparse", b"").open("wb") as file:
    file.truncate(40000)
    os.pwrite(file.fileno(), b"data", 20000)
packages += [run("tar", "-b1", "--sparse", "--hole-detection=raw",
                 f"--format={form}", "-c", "sparse").stdout
             for form in ("gnu", "pax")]
packages += [rpm("root", how).read_bytes() for how in ("w0.ufdio", "w1.gzdio")]
# With empty headers, no digest stops a changed payload.
plain = packages[-2]
packages.append(plain[:96] + struct.pack(">I12x", 0x8eade801) * 2
                + plain[plain.index(b"070701"):])
packages += [deb("root", how).read_bytes() for how in ("none", "gzip", "xz")]

for target, samples in {"manifest": manifests, "package": packages}.items():
    for number, sample in enumerate(samples):
        put(seeds / target / str(number), sample, 0o644)
