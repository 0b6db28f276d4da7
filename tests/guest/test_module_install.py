# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Installing, packaging and signing the modules, and others' modules."""

import re
import shlex
import shutil

import debian
import guestlib
import pytest
from guestlib import TOP, Guest, GuestError, Kernel, Root, make
from names import MODULES
from signers import Kgost
from support import KGOST, kgost, run

EPOCH = "1700000000"


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """Mainline's driver knows the first curve, and not the second."""
    make("build/kgost")
    folder = tmp_path_factory.mktemp("keys")
    return {curve: Kgost(folder, curve)
            for curve in ("cryptopro-a", "tc26-256-a")}


def key_options(signer):
    return f"MODULE_KEY={signer.key}", f"MODULE_CERT={signer.certificate}"


def make_modules(goal, folder, *options, kernel="6.12"):
    return make(goal, f"KDIR={Kernel(kernel).kdir}", "KBUILD_ARGS=KCFLAGS=-g0",
                f"MODULES_OUT={folder}/built", *options)


def test_modules_install_with_an_rsa_key(module_key, tmp_path):
    kernel = Kernel("6.12")
    root = Root(tmp_path, kernel)
    make_modules("modules_install", tmp_path, f"INSTALL_MOD_PATH={root.tree}",
                 *key_options(module_key))
    listed = (root.modules / "modules.dep").read_text()
    assert set(re.findall(r"(?m)^updates/kgost/(\w+)", listed)) == set(MODULES)
    for path in root.modules.glob("updates/kgost/*"):
        assert "DKMS" in guestlib.run("modinfo", "-F", "signer", path)

    (root.modules / "updates/kgost_core.ko.xz").touch()
    with pytest.raises(GuestError, match="another copy"):
        make_modules("modules_install", tmp_path, f"DESTDIR={root.tree}")


@pytest.mark.parametrize("fault, reason", [
    ("curve", "only they"), ("no certificate", "give both"),
    ("RSA key", "cannot sign"), ("GOST key", "cannot sign")])
def test_nothing_is_installed_unsigned(fault, reason, keys, module_key,
                                       tmp_path):
    gost, rsa = key_options(keys["cryptopro-a"]), key_options(module_key)
    options = {"curve": key_options(keys["tc26-256-a"]),
               "no certificate": gost[:1], "RSA key": (rsa[0], gost[1]),
               "GOST key": (gost[0], rsa[1])}[fault]
    with pytest.raises(GuestError, match=reason):
        make_modules("modules_install", tmp_path, f"DESTDIR={tmp_path}/root",
                     *options)
    assert not (tmp_path / "root").exists()


def package(folder, signer, *options):
    make_modules("modules-deb", folder, f"DEB_DIR={folder}",
                 f"SOURCE_DATE_EPOCH={EPOCH}", *key_options(signer), *options)
    deb, = folder.glob("*.deb")
    return deb


def test_the_package_is_signed_and_reproducible(keys, tmp_path):
    signer = keys["cryptopro-a"]
    deb = package(tmp_path / "first", signer)
    run("cmp", deb, package(tmp_path / "again", signer))
    assert run("dpkg-deb", "-f", deb, "Package", "Depends").out == (
        f"Package: kgost-modules-{Kernel('6.12').release}\nDepends: kmod\n")
    run("dpkg-deb", "-x", deb, tmp_path / "files")
    said = kgost("module", "verify", "--trust", signer.certificate,
                 tmp_path / "files").out
    assert set(re.findall(r"(\w+)\.ko: OK", said)) == set(MODULES)


@pytest.mark.packages
def test_the_package_is_stripped_clean_and_the_same_from_any_folder(
        keys, tmp_path):
    debs = [package(tmp_path / name, keys["cryptopro-a"], "KBUILD_ARGS=",
                    f"O={tmp_path}/{name}/build", f"KGOST={KGOST}")
            for name in ("one", "another")]
    run("cmp", *debs)
    assert b".debug_info" in (tmp_path / "one/built/kgost_sig.ko").read_bytes()
    assert b".debug_info" not in run("dpkg-deb", "--fsys-tarfile",
                                     debs[0]).stdout
    run("lintian", "--allow-root", "--fail-on", "error,warning", debs[0])


@pytest.mark.packages
def test_the_package_for_arm64(tmp_path):
    # This kernel is not built, so it has no list of exported symbols.
    make("modules-deb", f"KDIR={guestlib.fetch('arm64')}/build", "ARCH=arm64",
         "CROSS_COMPILE=aarch64-linux-gnu-", f"O={tmp_path}",
         "KBUILD_ARGS=KBUILD_MODPOST_WARN=1")
    deb, = tmp_path.glob("*_arm64.deb")
    run("dpkg-deb", "-x", deb, tmp_path / "files")
    core, = tmp_path.glob("files/lib/modules/*/updates/kgost/kgost_core.ko")
    assert "AArch64" in run("readelf", "-h", core).out


@pytest.mark.parametrize("series", [
    pytest.param("6.1", marks=pytest.mark.packages), "6.12"])
def test_a_whole_tree_that_is_signed_with_gost_loads(series, keys, tmp_path):
    """No initramfs hook helps, so each driver is loaded on demand."""
    signer, other = keys.values()
    root = Root(tmp_path, Kernel(series))
    root.add_kernel_modules("dummy", "loop", "streebog_generic",
                            "ecrdsa_generic")
    make_modules("modules_install", tmp_path, f"DESTDIR={root.tree}",
                 *key_options(signer), kernel=series)
    notes = kgost("module", "sign", "--key", signer.key, "--cert",
                  signer.certificate, root.modules).err
    left = set(re.findall(r"(\w+)\.ko\S*: left as it is", notes))
    assert left - {"ecc"} == {"streebog_generic", "ecrdsa_generic"}
    other.sign_module(next(root.modules.rglob("loop.ko*")))

    with Guest(root, ["module.sig_enforce=1", "cryptomgr.noextratests=1"],
               [signer.certificate, other.certificate]) as guest:
        for first in "dummy", "kgost_mac", "kgost_sig":
            # Reading the db at boot has already loaded mainline's drivers.
            guest.check("cut -d ' ' -f 1 /proc/modules | xargs -r rmmod")
            # Only kgost's driver can check the signature of loop.
            guest.check(f"modprobe {first}; modprobe loop")
            assert guest.drivers()["ecrdsa"]["module"] == "kgost_sig"


def the_manuals_line():
    text = (TOP / "docs/modules.md").read_text().replace("\\\n", "")
    line, = re.findall(r"(?m)^# (make modules_install .*cmd_sign.*)", text)
    return line


@pytest.mark.parametrize("series", ["6.1", "6.12"])
def test_signing_in_a_kernels_own_modules_install(series, keys, tmp_path):
    kernel, signer = Kernel(series), keys["tc26-256-a"]
    source = tmp_path / f"hello-{series}"
    source.mkdir()
    shutil.copy(TOP / "tests/guest/system/hello.c", source)
    (source / "Kbuild").write_text("obj-m := hello.o\n")
    built = kernel.build_other(source)

    def install(key, root, **options):
        line = the_manuals_line().replace(
            "/usr/libexec/kgost", f"{TOP}/scripts/system").replace(
            "/etc/kgost/module.key", str(key)).replace(
            "/etc/kgost/module.crt", str(signer.certificate))
        run(*shlex.split(line), "-C", kernel.kdir, f"M={built}",
            f"INSTALL_MOD_PATH={root}", "INSTALL_MOD_STRIP=1", "DEPMOD=true",
            env={"SOURCE_DATE_EPOCH": EPOCH}, **options)
        return list(root.rglob("hello.ko*"))

    module, = install(signer.key, tmp_path / "first")
    kgost("module", "verify", "--trust", signer.certificate, module)
    again, = install(signer.key, tmp_path / "again")
    assert module.read_bytes() == again.read_bytes()
    assert install(keys["cryptopro-a"].key, tmp_path / "bad", status=2) == []


@pytest.mark.packages
@debian.needs_root
def test_the_initramfs_is_built_once_in_any_order(tmp_path):
    kernel = debian.kernel_package(tmp_path, "6.1")
    newer = debian.kernel_package(tmp_path, "6.12")
    release = Kernel("6.1").release
    tree = debian.Tree(tmp_path)
    for name, deb in (("kernel", kernel), ("newer", newer),
                      ("ours", debian.modules_package(tmp_path, "6.1"))):
        tree.add(f"/{name}.deb", deb)
    tree.add("/etc/initramfs-tools/modules", "kgost_sig\n")
    ours, theirs = f"kgost-modules-{release}", kernel.name.split("_")[0]

    def once(script, present=True):
        said = tree.run(f"exec 2>&1; {script}").out
        assert said.count(f"Generating /boot/initrd.img-{release}") == 1, said
        listed = tree.run(f"lsinitramfs /boot/initrd.img-{release}").out
        assert ("kgost_sig.ko" in listed) == present

    for order in (ours, theirs), (theirs, ours):
        for _ in "installed", "upgraded":
            once("dpkg --unpack /kernel.deb /ours.deb;" + "".join(
                f"dpkg --configure {name};" for name in order))
        tree.run(f"dpkg --purge {theirs} {ours}")
    once("dpkg -i /ours.deb; dpkg -i /kernel.deb")
    once("dpkg -i /ours.deb")
    once(f"dpkg --remove {ours}", present=False)
    # The trigger would rebuild only the newer kernel's image.
    tree.run("dpkg -i /newer.deb")
    once("dpkg -i /ours.deb")
