# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A small Debian system with systemd, made from our packages. It needs root.

    tree = Tree(folder)
    tree.install(*runtime(packages), kernel_package(folder, "6.1"))
    with tree.disk().boot() as machine:
        machine.check("kgost doctor")
"""

import contextlib
import os
import platform
import re
import shutil

import guestlib
import pytest
from guestlib.machine import Machine, qemu
from support import ROOT, run

HOUR = 3600
# Our packages need the libraries of the Debian that they are built on.
SUITE = platform.freedesktop_os_release().get("VERSION_CODENAME")
needs_root = pytest.mark.skipif(os.geteuid() != 0,
                                reason="a chroot needs root")

# The libraries are those that our packages depend on.
SYSTEM = ["systemd-sysv", "initramfs-tools", "zstd", "keyutils", "attr",
          "libkcapi1", "libjansson4", "libarchive13"]
# Of a kernel's modules, only these and what they need are kept. Unpacking and
# indexing the other thousands would take many minutes under emulation.
KERNEL_MODULES = ["virtio_pci", "virtio_blk", "ext4", "crc32c_generic",
                  "efivarfs", "autofs4", "dummy", "loop", "dm-crypt",
                  "algif_hash", "algif_skcipher", "streebog_generic",
                  "ecrdsa_generic"]
# Emulated, AVX2 is several times slower than the portable code.
CPU = "max,-avx,-avx2,-fma,-f16c,-la57"
AGENT = """\
[Unit]
After=basic.target
[Service]
ExecStart=/bin/sh -c 'exec </dev/ttyS1 >/dev/ttyS1; stty raw -echo; exec agent'
Environment=DEBIAN_FRONTEND=noninteractive
WorkingDirectory=/tmp
"""


def build_packages(folder):
    """Builds our packages from a copy of the tracked files, and deletes it."""
    source = folder / "source"
    for name in run("git", "ls-files", cwd=ROOT).out.splitlines():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, source / name)
    run("dpkg-buildpackage", "-b", "-us", "-uc", cwd=source, timeout=HOUR,
        env={"DEB_BUILD_OPTIONS": "noautodbgsym"})
    shutil.rmtree(source)
    return {deb.name.split("_")[0]: deb for deb in folder.glob("*kgost*.deb")}


def runtime(packages):
    """Those of our packages that an appliance needs."""
    return [deb for name, deb in packages.items()
            if name in ("kgost", "libkgost0", "libkgost-archive0")]


def download(folder, name, suite=SUITE):
    run(ROOT / "scripts/debian-apt", suite, "get", "download", "-qq", name,
        cwd=folder)
    deb, = folder.glob(f"{name}_*.deb")
    return deb


@contextlib.contextmanager
def repacked(deb, target):
    """Yields the unpacked files of `deb`, and then packs them as `target`."""
    tree = target.with_name(target.name + ".unpacked")
    run("dpkg-deb", "--raw-extract", deb, tree)
    yield tree
    (tree / "DEBIAN/md5sums").unlink(missing_ok=True)
    run("dpkg-deb", "-Zxz", "-z0", "--build", tree, target)
    shutil.rmtree(tree)


def kernel_package(folder, series):
    """Debian's package of a kernel, with only the modules that tests need."""
    kernel = guestlib.Kernel(series)
    kept = {path.name for path in kernel.module_files(*KERNEL_MODULES)}
    suite, name, _ = run(ROOT / "scripts/stock-kernel", series).out.split()
    assert kernel.release in name, "the cached kernel is no longer Debian's"
    deb = download(folder, name, suite)
    with repacked(deb, deb) as tree:
        for module in list(tree.rglob("*.ko*")):
            if module.name not in kept:
                module.unlink()
        run("find", tree, "-type", "d", "-empty", "-delete")
    return deb


def modules_package(folder, series, key=None, certificate=None, version=None):
    """Our binary package of the modules, signed if a key is given."""
    kernel = guestlib.Kernel(series)
    guestlib.make(
        "modules-deb", f"KDIR={kernel.kdir}", "KBUILD_ARGS=KCFLAGS=-g0",
        f"MODULES_OUT={folder}/modules-{series}", f"DEB_DIR={folder}",
        *([f"MODULE_KEY={key}", f"MODULE_CERT={certificate}"] if key else []),
        *([f"DEB_VERSION={version}"] if version else []))
    deb, = folder.glob(f"kgost-modules-{kernel.release}_{version or ''}*.deb")
    return deb


class Tree:
    """The system's files, at `path`. `extra` names more packages."""

    def __init__(self, folder, extra=()):
        self.folder = folder
        self.path = folder / "root"
        run(ROOT / "scripts/debian-root", self.path,
            *(f"--include={package}" for package in [*SYSTEM, *extra]),
            timeout=HOUR)
        guestlib.make("build/guest/agent")
        self.add("/usr/local/bin/agent", guestlib.BUILD / "guest/agent")
        self.add("/etc/systemd/system/agent.service", AGENT)
        self.add("/etc/initramfs-tools/conf.d/small",
                 "MODULES=list\nCOMPRESSLEVEL=1\nRESUME=none\n")
        self.add("/etc/initramfs-tools/modules",
                 "virtio_pci\nvirtio_blk\next4\n")
        self.add("/etc/apt/sources.list", "")
        # debian-root turns off the syncing that survives a power cut.
        (self.path / "etc/dpkg/dpkg.cfg.d/99mmdebstrap").unlink()

    def add(self, path, source):
        """Puts a file, or some text, at `path`; returns the copy."""
        target = self.path / path.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(source, str):
            target.write_text(source)
        else:
            shutil.copy(source, target)
        return target

    def run(self, script, **options):
        """Runs a script in a chroot, which has neither /proc nor /sys."""
        return run("chroot", self.path, "env", "-i", "LC_ALL=C.UTF-8",
                   "PATH=/usr/sbin:/usr/bin", "DEBIAN_FRONTEND=noninteractive",
                   "sh", "-ec", script, timeout=HOUR, **options)

    def install(self, *debs):
        for deb in debs:
            self.add(f"/tmp/debs/{deb.name}", deb)
        self.run("dpkg --force-unsafe-io -i /tmp/debs/*; rm -r /tmp/debs")

    def disk(self, name="disk"):
        """Makes a disk from the files as they are now."""
        path = self.folder / name
        path.unlink(missing_ok=True)
        run(guestlib.host.which("mke2fs"), "-q", "-t", "ext4", "-d", self.path,
            path, "3G")
        return Disk(path)


class Disk:
    """An ext4 image, which keeps what each boot writes."""

    def __init__(self, path):
        self.path = path

    def debugfs(self, command):
        # -c reads no bitmaps, which are stale after a power cut.
        return run(guestlib.host.which("debugfs"), "-c", "-R", command,
                   self.path)

    def start(self, *cmdline, trust=(), release=None):
        """Starts the newest kernel in /boot, or else `release`.

        Like a boot loader, this reads the kernel and its initramfs from the
        disk. `trust` lists DER certificates for the UEFI db.
        """
        releases = re.findall(r"/vmlinuz-([^/]+)/",
                              self.debugfs("ls -p /boot").out)
        release = release or max(releases, key=lambda name: [
            int(number) for number in re.findall(r"\d+", name)])
        folder = self.path.parent
        for name in "vmlinuz", "initrd.img":
            (folder / name).write_bytes(
                self.debugfs(f"cat /boot/{name}-{release}").stdout)
        command = qemu(
            folder, folder / "vmlinuz", folder / "initrd.img",
            ["root=/dev/vda", "rw", "loglevel=5", "cryptomgr.noextratests=1",
             "mitigations=off", "systemd.unit=agent.service", *cmdline], trust)
        return Machine(folder, [
            *command, "-cpu", CPU,
            "-drive", f"if=virtio,format=raw,cache=unsafe,file={self.path}"])

    def boot(self, *cmdline, **options):
        """Starts a system that must come up, and waits until it has."""
        machine = self.start("panic=-1", *cmdline, **options)
        machine.wait_for_agent()
        return machine


def shut_down(machine):
    # The agent is stopped with everything else, perhaps before it can answer.
    with contextlib.suppress(guestlib.GuestError):
        machine.run("systemctl poweroff")
    machine.wait_for_exit()
    machine.close()
