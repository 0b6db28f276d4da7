# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The real dkms program with kgost's signer, on private trees.

DKMS is Debian's, or else the package that KGOST_DKMS_DEB names. It runs in a
mount namespace, where /etc and /usr are read-only and have a few more files.
"""

import os
import shutil
import stat
from pathlib import Path

import debian
import guestlib
import pytest
from guestlib import TOP, Kernel, make
from names import MODULES
from signers import Kgost
from support import kgost, run

pytestmark = [pytest.mark.packages, debian.needs_root]


class Dkms:
    def __init__(self, folder, deb, key):
        kernel = Kernel("6.1")
        self.folder = folder
        self.release, self.kdir = kernel.release, kernel.kdir
        run("dpkg-deb", "-x", deb, folder)
        make("install", "install-dkms", f"PREFIX={folder}",
             f"DKMSDIR={folder}/src/kgost-{self.version('kgost')}")
        self.installed = folder / "usr/lib/modules" / self.release
        self.installed.mkdir(parents=True)
        (self.installed / "build").symlink_to(self.kdir)
        (folder / "tree").mkdir()
        (folder / "etc/dkms/framework.conf").write_text(
            f"mok_signing_key={key.key}\nmok_certificate={key.certificate}\n")
        signer = Kgost(folder, "tc26-256-a")
        self.key = signer.key.rename(folder / "etc/kgost/module.key")
        self.cert = signer.certificate.rename(folder / "etc/kgost/module.crt")

        source = folder / "src/hello-1"
        source.mkdir()
        for name in "one", "two":
            shutil.copy(TOP / "tests/guest/system/hello.c",
                        source / f"{name}.c")
        (source / "Makefile").write_text("obj-m := one.o two.o\n")
        (source / "dkms.conf").write_text(
            "PACKAGE_NAME=hello PACKAGE_VERSION=1 AUTOINSTALL=yes\n"
            "BUILT_MODULE_NAME=(one two)\n"
            "DEST_MODULE_LOCATION=(/extra /extra)\n")

    @staticmethod
    def version(name):
        return kgost("--version").out.split()[1] if name == "kgost" else "1"

    def __call__(self, action, name="", **options):
        top = self.folder
        return run("unshare", "--mount", "sh", "-ec", f"""
            for dir in /etc /usr; do
                mount -t overlay -o lowerdir={top}$dir:$dir overlay $dir
            done
            mount --bind {top}/usr/lib/modules /usr/lib/modules
            PATH=$PATH:/usr/sbin exec {top}/usr/sbin/dkms {action} \\
                {name and f"{name}/{self.version(name)}"} -k {self.release} \\
                --dkmstree {top}/tree --sourcetree {top}/src \\
                --installtree {top}/usr/lib/modules \\
                --kernelsourcedir {self.kdir} 2>&1""", **options)

    def modules(self):
        return {path.name.partition(".")[0]
                for path in self.installed.glob("updates/**/*.ko*")}


@pytest.fixture
def dkms(tmp_path, module_key):
    make("build/kgost")
    deb = os.environ.get("KGOST_DKMS_DEB") or debian.download(tmp_path, "dkms")
    return Dkms(tmp_path, Path(deb), module_key)


@pytest.mark.parametrize("fault", ["no certificate", "locked key", "bad key"])
def test_a_failed_signing_stops_the_install(dkms, fault):
    saved = {path: path.read_bytes() for path in (dkms.key, dkms.cert)}
    if fault == "no certificate":
        dkms.cert.unlink()
    elif fault == "bad key":
        dkms.key.write_text("text\n")
    else:
        dkms.key.write_bytes(kgost(
            "key", "convert", "--key", dkms.key, "--new-pass-env", "PIN",
            "-o", "-", env={"PIN": "secret"}).stdout)
    for command in ["build", "hello"], ["install", "hello"], ["autoinstall"]:
        done = dkms(*command, status=None)
        assert done.status and "one.ko could not be signed" in done.out
        assert dkms.modules() == set()
        assert dkms("status").out == "hello/1: added\n"

    # Once the fault is mended, the same command works.
    for path, content in saved.items():
        path.write_bytes(content)
    dkms("install", "hello")
    assert dkms.modules() == {"one", "two"}
    kgost("module", "verify", "--trust", dkms.cert, dkms.installed / "updates")


def test_signing_where_dkms_cannot_make_its_own_key(dkms):
    (dkms.folder / "etc/dkms/framework.conf").write_text("")
    (dkms.folder / "usr/bin").mkdir(exist_ok=True)
    # This hides the file from the overlay.
    os.mknod(dkms.folder / "usr/bin/openssl", stat.S_IFCHR)
    dkms("install", "hello")
    kgost("module", "verify", "--trust", dkms.cert, dkms.installed / "updates")


def test_kgost_on_a_kernel_without_asymmetric_keys(dkms):
    copy = dkms.folder / "headers"
    shutil.copytree(dkms.kdir, copy)
    run("sed", "-i", "/CONFIG_ASYMMETRIC_KEY_TYPE/d", copy / ".config",
        copy / "include/config/auto.conf")
    dkms.kdir = copy
    dkms("install", "kgost")
    assert dkms.modules() == set(MODULES) - {"kgost_keys"}
    for path in dkms.installed.glob("updates/**/*.ko*"):
        assert "DKMS" in guestlib.run("modinfo", "-F", "signer", path)
    shutil.rmtree(copy)
    assert "installed" in dkms("status").out
    dkms("remove", "kgost")
    assert dkms.modules() == set()
