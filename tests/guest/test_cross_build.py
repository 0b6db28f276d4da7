# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Building the packages for arm64, in a chroot that has no emulator."""

import re
import shutil

import debian
import pytest
from support import ROOT, run

pytestmark = [pytest.mark.packages, debian.needs_root]


def test_the_packages_for_arm64(tmp_path):
    root = tmp_path / "root"
    needs = re.search(r"(?s)Build-Depends:.*?\n\S",
                      (ROOT / "debian/control").read_text())[0]
    libraries = re.findall(r"[\w.-]+-dev\b", needs)
    run(ROOT / "scripts/debian-root", root, "--architectures=amd64,arm64",
        "--include=build-essential,crossbuild-essential-arm64",
        "--include=debhelper,dh-dkms,python3,scdoc",
        *(f"--include={name}:arm64" for name in ["pkgconf", *libraries]),
        timeout=debian.HOUR)
    for name in run("git", "ls-files", cwd=ROOT).out.splitlines():
        (root / "src/kgost" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, root / "src/kgost" / name)
    # The chroot needs /proc for /dev/stdin.
    run("unshare", "--mount", "sh", "-ec", f"""
        mount -t proc proc {root}/proc
        chroot {root} env -i -C /src/kgost PATH=/usr/bin:/usr/sbin \\
            DEB_BUILD_OPTIONS='noautodbgsym noopt' \\
            dpkg-buildpackage -a arm64 -B -us -uc""", timeout=debian.HOUR)

    deb, = root.glob("src/kgost_*_arm64.deb")
    files = tmp_path / "files"
    run("dpkg-deb", "-x", deb, files)
    assert (files / "usr/share/man/man1/kgost-module.1.gz").exists()
    assert run("qemu-aarch64", "-L", root, files / "usr/bin/kgost", "sum",
               stdin=b"\xff" * 96).out.startswith("cec87784e5b15bb2")
