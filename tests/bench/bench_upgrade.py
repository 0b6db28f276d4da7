# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What `ima watch` adds to dpkg's unpacking, on Debian's kernel in QEMU.

The package has the files of this machine's libc6 and coreutils. It has no
maintainer scripts and goes to a tmpfs, so nothing hides the cost of the watch.
"""

import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator

from harness import KGOST, ROOT, Check, Result, Skip, run

sys.path.insert(0, str(ROOT / "scripts"))

import guestlib  # noqa: E402

ROUNDS = 3
UNPACK = "dpkg --root=/target --force-bad-path --unpack /package.deb"
# Emulated, AVX2 is several times slower than the portable code.
WATCH = ("KGOST_SIMD=portable "
         "kgost ima watch -v --trust /cert --manifest /manifest --")


def make_package() -> None:
    names = subprocess.check_output(["dpkg", "-L", "libc6", "coreutils"],
                                    text=True).splitlines()
    for path in map(Path, names):
        if path.is_file() and not path.is_symlink():
            copy = Path(f"package{path}")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
    Path("package/DEBIAN").mkdir()
    Path("package/DEBIAN/control").write_text(
        "Package: bench\nVersion: 1\nArchitecture: all\n"
        "Maintainer: Tests <tests@example.org>\nDescription: bench\n")
    run(["dpkg-deb", "--root-owner-group", "--build", "package"])


def prepare() -> guestlib.Root:
    make_package()
    run([KGOST, "key", "gen", "-o", "key"])
    run([KGOST, "cert", "self", "--key", "key", "--subject", "CN=bench",
         "--profile", "ima", "-o", "cert"])
    run([KGOST, "ima", "manifest", "--key", "key", "--cert", "cert",
         "package.deb", "-o", "manifest"])
    root = guestlib.Root(Path.cwd(), guestlib.Kernel("6.12"))
    root.add_kgost()
    root.add_programs("dpkg", "dpkg-deb", "dpkg-split", "tar")
    for name in "package.deb", "cert", "manifest":
        root.add(f"/{name}", Path(name))
    return root


def timed(guest: guestlib.Guest, command: str) -> tuple[float, str]:
    """The seconds that `command` took, and the last line that it printed."""
    start, *_, last, end = guest.check(f"""
        cat /proc/uptime; {command} 2>&1; cat /proc/uptime""").splitlines()
    return float(end.split()[0]) - float(start.split()[0]), last


def results() -> Iterator[Result]:
    if not shutil.which("dpkg"):
        raise Skip("dpkg is not installed")
    with guestlib.Guest(prepare()) as guest:
        guest.check(f"""
            modprobe kgost_sig
            mkdir -p /target/var/lib/dpkg /var/log; {UNPACK}""")
        rounds = [(timed(guest, UNPACK), timed(guest, f"{WATCH} {UNPACK}"))
                  for _ in range(ROUNDS)]
    (plain, _), (watched, report) = map(min, zip(*rounds))
    yield Check(
        "Unpacking libc6 and coreutils again under `ima watch`, emulated",
        "attached" in report and " 0 " not in report,
        f"{watched:.1f} s, beside {plain:.1f} s without it: "
        f"{watched / plain:.1f}x; it {report.removeprefix('kgost: ')}")
