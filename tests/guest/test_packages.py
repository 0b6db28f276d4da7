# SPDX-License-Identifier: GPL-2.0 OR MIT
"""All our packages in a Debian root, with modules that DKMS has built."""

import re
import shutil

import debian
import pytest
from guestlib import uefi
from names import MODULES
from support import ROOT, run

pytestmark = [
    pytest.mark.packages,
    pytest.mark.xdist_group("packages"),
    debian.needs_root,
]

SERIES = ["6.1", "6.12"]
SYSTEM = ["initramfs-tools", "zstd", "dkms", "openssl", "systemd-sysv",
          "cryptsetup-bin"]


@pytest.fixture(scope="module")
def debs(packages):
    return list(packages.values())


@pytest.fixture(scope="module")
def root(debs, tmp_path_factory):
    if debian.SUITE != "bookworm":
        pytest.skip("these kernels' headers install only on Debian 12")
    path = tmp_path_factory.mktemp("system") / "root"
    kernels = [package for series in SERIES for package in
               run(ROOT / "scripts/stock-kernel", series).out.split()[1:]]
    run(ROOT / "scripts/debian-root", path,
        *(f"--include={package}" for package in [*kernels, *SYSTEM, *debs]),
        "--hook-dir=/usr/share/mmdebstrap/hooks/file-mirror-automount",
        f'--customize-hook=cp -r {ROOT}/tests/guest/system "$1/test"',
        '--customize-hook=chroot "$1" /test/prepare', timeout=debian.HOUR)
    run("/usr/sbin/mke2fs", "-q", "-t", "ext4", "-d", path,
        path.with_name("disk"), "4G")
    yield path
    shutil.rmtree(path.parent)


@pytest.fixture(scope="module", params=SERIES)
def report(root, request):
    image, = root.glob(f"boot/vmlinuz-{request.param}.*")
    store, output = root.with_name("variables"), root.with_name("report")
    store.write_bytes(uefi.variable_store(
        [root / "var/lib/dkms/mok.pub", root / "etc/kgost/module.crt"]))
    console = run(
        "qemu-system-x86_64", "-nodefaults", "-no-reboot", "-display", "none",
        "-machine", "q35", "-cpu", "max", "-m", "1G", "-kernel", image,
        "-initrd", str(image).replace("vmlinuz", "initrd.img"), "-append",
        "console=ttyS0 root=/dev/vda rw panic=-1 module.sig_enforce=1 "
        "systemd.unit=report.service",
        "-serial", "stdio", "-serial", f"file:{output}",
        "-drive", f"if=pflash,format=raw,readonly=on,file={uefi.CODE}",
        "-drive", f"if=pflash,format=raw,file={store}",
        "-drive", f"if=virtio,format=raw,snapshot=on,file={root.parent}/disk",
        timeout=900).out
    lines = re.findall(r"([a-z-]+): (\d+): (.*)",
                       output.read_text(errors="replace"))
    assert lines, console[-5000:]
    return {name: (int(status), text) for name, status, text in lines}


def test_lintian_finds_no_error(debs):
    assert sorted(deb.name.split("_")[0] for deb in debs) == [
        "kgost", "kgost-dkms", "libkgost-archive0", "libkgost-dev",
        "libkgost-smime0", "libkgost-xml0", "libkgost0"]
    run("lintian", "--fail-on", "error", *debs)


def test_the_packaged_command_finds_its_parts(root):
    assert run("chroot", root, "sh", "-ec", """
        cd /tmp; signer='--key key --cert crt'
        kgost key gen -o key; kgost cert self --key key --subject CN=A -o crt
        echo '<a/>' | kgost xml sign $signer - -o a.xml
        echo text | kgost smime sign $signer -o a.eml
        kgost verify --trust crt a.xml a.eml""").out.count(": OK") == 2


def test_dkms_builds_for_both_kernels(root):
    built = re.findall(r"^kgost/\S+ (6\.\d+)\..*: installed",
                       (root / "test/dkms-status").read_text(), re.M)
    assert sorted(built) == SERIES
    for tree in root.glob("usr/lib/modules/*"):
        assert {path.name.split(".")[0] for path in
                tree.glob("updates/dkms/kgost*")} == set(MODULES)


def test_only_signed_programs_run(report):
    assert report["signed"][0] == 0
    for name in "unsigned", "tampered", "tmpfs":
        assert report[name][0] == 126 and "denied" in report[name][1]


def test_ima_keyring_takes_no_more_keys(report):
    assert report["sealed"][0] == 2


def test_dkms_signs_other_modules_with_gost(report):
    assert "Key was rejected" in report["unsigned-module"][1]
    assert report["gost-module"][0] == 0
    assert "Streebog-256" in report["signer"][1]


def test_dm_crypt_finds_the_driver(report):
    assert report["volume"][0] == 0 and "kgost" in report["volume"][1]


def test_doctor_sees_enforcement(report):
    assert "streebog256-kgost" in report["doctor"][1]
