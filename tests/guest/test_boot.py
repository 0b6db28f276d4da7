# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Images by initramfs-tools and dracut: what is refused, and what then boots.

kgost's modules have a GOST signature. Boots are slow, so each goes no further
than it must, and only those that enforce that signature have UEFI.
"""

import contextlib
import re
import shutil
import struct

import debian
import guestlib
import pytest
from guestlib import uefi
from guestlib.machine import Machine, qemu
from names import MODULES
from support import kgost

pytestmark = [pytest.mark.packages, pytest.mark.xdist_group("boot"),
              debian.needs_root]

SERIES = "6.1"
DRACUT = ("dracut -q --force --no-hostonly --no-early-microcode --nostrip "
          "--compress 'zstd -1' $IMAGE $RELEASE")
BUILD = {"initramfs-tools": "update-initramfs -u -k $RELEASE",
         "dracut": f"{DRACUT} --add systemd",
         "dracut-without-systemd":
             f"{DRACUT} --omit 'systemd systemd-initrd dracut-systemd'"}
SIGN = "kgost ima sign --key {0}/root/ima.key --cert {0}/etc/kgost/ima/ima.crt"
# init needs this library, and the shell and the agent do not.
LIBRARY = "/usr/lib/x86_64-linux-gnu/libseccomp.so.2"
STOPPED = "the IMA policy cannot be put in force"
TURNED_OFF = "booting WITHOUT the IMA policy"
INIT_RUNS = "Welcome to"
# This runs before kgost's script, and asks for a driver as the kernel does.
EARLY_REQUEST = """\
#!/bin/sh
[ "$1" = prereqs ] || modprobe crypto-ecrdsa || modprobe crypto-streebog256
"""


class System:
    def __init__(self, folder, packages):
        self.folder = folder
        self.release = guestlib.Kernel(SERIES).release
        self.certificate = folder / "module.crt"
        key = folder / "module.key"
        guestlib.make("build/kgost")
        kgost("key", "gen", "--curve", "tc26-512-a", "-o", key)
        kgost("cert", "self", "--key", key, "--subject", "CN=Modules",
              "--profile", "module", "--der", "-o", self.certificate)
        self.tree = debian.Tree(folder, ["dracut-core"])
        self.tree.install(
            *debian.runtime(packages),
            debian.kernel_package(folder, SERIES),
            debian.modules_package(folder, SERIES, key, self.certificate))
        self.tree.add("/etc/kgost/module.crt", self.certificate)
        self.image = self.tree.path / f"boot/initrd.img-{self.release}"
        self.run(f"""
            mkdir -p /etc/kgost/ima
            kgost key gen --curve tc26-256-a -o /root/ima.key
            {{ echo A note
               kgost cert self --key /root/ima.key --subject CN=Files \\
                   --profile ima; }} >/etc/kgost/ima/ima.crt
            kgost ima policy -o /etc/kgost/ima-policy
            {SIGN.format("")} --programs --one-file-system -r /
            cp /usr/bin/true /root/unsigned""")

    def run(self, script, **options):
        return self.tree.run(
            f"RELEASE={self.release}; IMAGE=/boot/initrd.img-$RELEASE\n"
            f"TREE=/usr/lib/modules/$RELEASE\n{script}", **options)

    @contextlib.contextmanager
    def damaged(self, script):
        """Runs `script`, and afterwards puts back what such scripts change."""
        paths = f"etc/kgost usr/lib/modules $(realpath {LIBRARY} | cut -c2-)"
        tar = "tar -C / --xattrs --xattrs-include='*' -f /tmp/saved"
        self.run(f"{tar} -c {paths}")
        try:
            self.run(script)
            yield
        finally:
            self.run(f"rm -rf /etc/kgost /usr/lib/modules; {tar} -x")

    def disk(self):
        """A disk on which a library of init's has lost its signature."""
        with self.damaged(f"setfattr -x security.ima {LIBRARY}"):
            return self.tree.disk()

    def start(self, *cmdline, **options):
        return self.disk().start(*cmdline, **options)


@pytest.fixture(scope="module")
def system(packages, tmp_path_factory):
    folder = tmp_path_factory.mktemp("boot")
    yield System(folder, packages)
    shutil.rmtree(folder)


def sign_on_a_rare_curve(system):
    """As release 0.1.0 would: `module sign` now refuses to."""
    system.run("""
        cd /tmp; module=$TREE/updates/kgost/kgost_sig.ko
        kgost key gen --curve tc26-256-a -o rare.key
        kgost cert self --key rare.key --subject CN=Rare --profile module \\
            -o /etc/kgost/module.crt
        kgost module strip $module
        kgost cms sign --key rare.key --cert /etc/kgost/module.crt \\
            --detached --no-attributes --no-certs $module -o signature""")
    signature = (system.tree.path / "tmp/signature").read_bytes()
    path = f"usr/lib/modules/{system.release}/updates/kgost/kgost_sig.ko"
    with open(system.tree.path / path, "ab") as module:
        module.write(signature + struct.pack(">2xB5xI", 2, len(signature)) +
                     b"~Module signature appended~\n")


FAULTS = {
    "no modules": ("rm $TREE/updates/kgost/kgost_*; depmod $RELEASE",
                   "next: install kgost-modules-6.1"),
    "one module missing": (
        "rm $TREE/updates/kgost/kgost_mac*; depmod $RELEASE",
        "kgost_mac is not installed"),
    "no mainline driver": ("rm $TREE/kernel/crypto/ecrdsa*; depmod $RELEASE",
                           "the kernel has no ecrdsa_generic"),
    "rare curve": ("", "only kgost's own drivers can check"),
    "typo": ("sed -i s/BPRM/BRPM/ /etc/kgost/ima-policy",
             "line 1: 'func=BRPM_CHECK'"),
    "private key": ("cp /root/ima.key /etc/kgost/ima", "holds a private key"),
    "key after the certificate": (
        "cat /root/ima.key >>/etc/kgost/ima/ima.crt", "holds a private key"),
    "no certificate": ("rm /etc/kgost/ima/*", "has no GOST certificate"),
    "unsigned library": (f"setfattr -x security.ima {LIBRARY}",
                         r"libseccomp\S*: not signed"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_an_image_that_cannot_boot_is_not_built(system, fault):
    script, message = FAULTS[fault]
    before = system.image.read_bytes(), sorted(system.image.parent.iterdir())
    with system.damaged(script):
        if fault == "rare curve":
            sign_on_a_rare_curve(system)
        for builder in "initramfs-tools", "dracut":
            said = system.run(BUILD[builder], status=1).err
            assert re.search(message, said), said
            assert "any old one is unchanged" in said
            assert before == (system.image.read_bytes(),
                              sorted(system.image.parent.iterdir()))


def contents(system):
    system.run("rm -rf /tmp/image; unmkinitramfs $IMAGE /tmp/image")
    return {path.name: path
            for path in system.tree.path.glob("tmp/image/**/*")}


@pytest.mark.parametrize("builder", ["initramfs-tools", "dracut"])
def test_modules_that_depmod_has_not_seen(system, builder):
    with system.damaged("mv $TREE/updates /tmp; depmod $RELEASE\n"
                        "mv /tmp/updates $TREE\n"
                        "cp /root/ima.key /etc/kgost/ima/.hidden"):
        system.run(BUILD[builder])
    files = contents(system)
    assert {f"{name}.ko" for name in MODULES} <= set(files)
    assert list(files["ima.crt"].parent.iterdir()) == [files["ima.crt"]]
    assert files["ima.crt"].read_text().startswith("-----BEGIN CERTIFICATE")


@pytest.mark.parametrize("builder", ["initramfs-tools", "dracut"])
def test_without_a_policy_no_module_is_needed(system, builder):
    with system.damaged("rm -r /etc/kgost/ima-policy $TREE/updates\n"
                        "depmod $RELEASE"):
        system.run(BUILD[builder])
    assert not {"ima.crt", "kgost_core.ko"} & set(contents(system))


def wait_for_shell(machine, number):
    """Waits for the prompt that follows failure `number`."""
    stopped = rf"(?s)(?:{STOPPED}.*){{{number}}}"
    prompt = r"(\(initramfs\)|kgost:\S*#|sh-[\d.]+#) "
    # Under systemd, the shell is behind sulogin.
    console = machine.wait_for_console(f"{stopped}({prompt}|Control-D)")
    if "Control-D" in console:
        machine.type("")
    return machine.wait_for_console(stopped + prompt)


def assert_enforcing(machine):
    machine.wait_for_agent()
    result = machine.run("/root/unsigned")
    assert result.status == 126 and "denied" in result.stderr
    assert machine.run("kgost keyring add --keyring ima /etc/kgost/module.crt"
                       ).status == 2
    loaded = set(machine.check("cut -d' ' -f1 /proc/modules").split())
    assert {*MODULES, "streebog_generic", "ecrdsa_generic"} <= loaded
    machine.check("grep Y /sys/module/module/parameters/sig_enforce")
    drivers = machine.drivers()
    for name in "streebog256", "streebog512", "ecrdsa":
        assert drivers[name]["driver"] == f"{name}-kgost"


@pytest.mark.parametrize("builder", BUILD)
def test_a_boot_stops_until_the_fault_is_mended(system, builder):
    early = system.tree.add(
        "/usr/share/initramfs-tools/scripts/init-top/early", EARLY_REQUEST)
    early.chmod(0o755)
    system.run(BUILD[builder])
    early.unlink()
    files = contents(system)
    assert ("initrd.target" in files) == (builder == "dracut")
    if builder == "initramfs-tools":
        order = (files["early"].parent / "ORDER").read_text()
        assert order.index("early") < order.index("kgost")

    root = "/root" if builder == "initramfs-tools" else "/sysroot"
    with system.start("module.sig_enforce=1",
                      trust=[system.certificate]) as machine:
        assert re.search(r"libseccomp\S*: not signed",
                         wait_for_shell(machine, 1))
        machine.type("exit")
        wait_for_shell(machine, 2)
        machine.type(f"{SIGN.format(root)} {root}{LIBRARY}; exit")
        assert_enforcing(machine)


def test_dracut_without_a_shell_stops(system):
    system.run(BUILD["dracut"])
    with system.start("rd.shell=0", "rd.emergency=poweroff") as machine:
        machine.wait_for_exit()
        console = machine.wait_for_console(STOPPED)
    assert "Switching root" not in console and "Control-D" not in console


@pytest.fixture(scope="class")
def initramfs_tools(system):
    system.run(BUILD["initramfs-tools"])


@pytest.mark.usefixtures("initramfs_tools")
class TestRecovery:
    def test_the_switch_and_the_repair(self, system):
        with system.disk().boot("kgost.ima=off") as machine:
            machine.wait_for_console(TURNED_OFF)
            machine.check("/root/unsigned")
            doctor = "kgost doctor --root / --kernel $(uname -r)"
            assert "libseccomp" in machine.run(doctor).stdout
            # On its own disk, the system knows its filesystem without fstab.
            machine.check(f"""
                mkdir /tmp/etc; cp -r /etc/kgost/ima /tmp/etc
                kgost ima policy -o /tmp/etc/ima-policy \\
                    --fsuuid 8bcbe394-4f13-4144-be8e-5aa9ea2ce2f6
                {doctor} --etc /tmp/etc
                kgost ima policy -o /tmp/etc/ima-policy \\
                    --fsuuid $(findmnt -no UUID /)
                if {doctor} --etc /tmp/etc; then exit 1; fi""")
            machine.check(f"{SIGN.format('')} {LIBRARY}; {doctor}")

    def test_logging_in_place_of_enforcing(self, system):
        with system.start("panic=-1", "ima_appraise=log",
                          "loglevel=7") as machine:
            console = machine.wait_for_console(INIT_RUNS)
        assert "ima: policy update completed" in console

    def test_modules_that_the_kernel_does_not_trust(self, system):
        with system.tree.disk().start("module.sig_enforce=1") as machine:
            assert re.search("Key was rejected.*\n.*kgost_hash did not load",
                             wait_for_shell(machine, 1))
            machine.type(": >/run/kgost-ima-off; exit")
            machine.wait_for_console(f"(?s){TURNED_OFF}.*{INIT_RUNS}")

    def test_panic_gives_no_shell(self, system):
        with system.start("panic=-1") as machine:
            machine.wait_for_exit()
            console = machine.wait_for_console(f"(?s){STOPPED}.*Rebooting")
        assert "(initramfs)" not in console and INIT_RUNS not in console

    def test_secure_boot_has_no_switch_and_no_shell(self, system):
        disk, store = system.disk(), system.folder / "secure-variables"
        shutil.copy(uefi.EMPTY_STORE.with_suffix(".ms.fd"), store)
        flash = "if=pflash,format=raw"
        command = [
            *qemu(system.folder,
                  system.image.with_name(f"vmlinuz-{system.release}"),
                  system.image,
                  ["root=/dev/vda", "kgost.ima=off", "ima_appraise=log"]),
            "-machine", "smm=on", "-drive",
            f"{flash},readonly=on,file={uefi.CODE.with_suffix('.secboot.fd')}",
            "-drive", f"{flash},file={store}",
            "-drive", f"if=virtio,format=raw,file={disk.path}"]
        with Machine(system.folder, command) as machine:
            console = machine.wait_for_console("System halted")
        assert "the policy cannot be turned off" in console
        assert "there is no shell" in console and "(initramfs)" not in console
