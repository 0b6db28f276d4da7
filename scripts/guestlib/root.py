# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A guest's root filesystem, made from the host's own programs."""

import re
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

from .host import BUILD, Kernel, ModuleKey, make, run, which

CRYPTO_MODULES = ("algif_hash", "algif_skcipher", "crypto_user", "hmac",
                  "cmac", "ecb", "cbc", "ctr", "xts")


class Root:
    """A tree under `directory` that becomes the initramfs.

    It starts with busybox, dash, the real modprobe, and the kernel's modules
    for AF_ALG.
    """

    def __init__(self, directory: Path, kernel: Kernel) -> None:
        self.directory = directory
        self.kernel = kernel
        self.tree = directory / "root"
        self.modules = self.tree / "lib/modules" / kernel.release
        for name in ("bin", "busybox", "dev", "etc", "proc", "run", "sbin",
                     "sys", "tmp"):
            (self.tree / name).mkdir(parents=True)
        self.modules.mkdir(parents=True)
        self.add("/init", Path(__file__).with_name("init"))
        make("build/guest/agent")
        # Debian 13's kmod opens liblzma as it runs, and xz brings that along.
        self.add_programs(BUILD / "guest/agent", "busybox", "dash", "kmod",
                          "xz")
        (self.tree / "bin/sh").symlink_to("dash")
        for name in ("insmod", "lsmod", "modinfo", "modprobe", "rmmod"):
            (self.tree / "sbin" / name).symlink_to("../bin/kmod")
        for applet in run("busybox", "--list").split():
            (self.tree / "busybox" / applet).symlink_to("../bin/busybox")
        for index in ("order", "builtin", "builtin.modinfo"):
            shutil.copy(kernel.directory / "lib/modules" / kernel.release /
                        f"modules.{index}", self.modules)
        self.add_kernel_modules(*CRYPTO_MODULES)

    def add(self, path: str, source: Path | bytes) -> Path:
        """Puts a file, a directory or bytes at `path`; returns the copy."""
        target = self.tree / path.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(source, bytes):
            target.write_bytes(source)
        elif source.is_dir():
            shutil.copytree(source, target, dirs_exist_ok=True)
        else:
            shutil.copy(source, target)
        return target

    def add_programs(self, *programs: str | Path) -> None:
        """Copies programs, by name or path, to /bin with their libraries."""
        for path in map(which, programs):
            self.add(f"/bin/{path.name}", path)
            # ldd fails on a static program, which needs nothing.
            needs = subprocess.run(["ldd", path], capture_output=True,
                                   text=True).stdout
            for library in re.findall(r"(/\S+) \(0x", needs):
                self.add(library, Path(library))

    def add_kernel_modules(self, *names: str) -> None:
        """Adds modules that came with the kernel."""
        for path in self.kernel.module_files(*names):
            self.add(str(path.relative_to(self.kernel.directory)), path)

    def add_modules(self, paths: Iterable[Path],
                    key: ModuleKey | None = None, folder: str = "") -> None:
        """Installs modules in `folder`, or else where DKMS would."""
        folder = folder or f"/lib/modules/{self.kernel.release}/updates"
        for path in paths:
            copy = self.add(f"{folder}/{path.name}", path)
            run("strip", "--strip-debug", copy)
            if key:
                key.sign(self.kernel, copy)

    def add_kgost(self, key: ModuleKey | None = None) -> None:
        """Builds and installs the command and the modules; loads nothing."""
        make("build/kgost")
        self.add_programs(BUILD / "kgost")
        built = self.kernel.build_modules(self.directory / "modules")
        self.add_modules(built, key)

    def pack(self) -> Path:
        run("depmod", "-b", self.tree, self.kernel.release)
        archive = self.directory / "initramfs"
        names = b"".join(bytes(path.relative_to(self.tree)) + b"\0"
                         for path in sorted(self.tree.rglob("*")))
        with archive.open("wb") as out:
            subprocess.run([which("cpio"), "--quiet", "-0", "-o", "-H", "newc",
                            "-R", "0:0"], input=names, stdout=out,
                           cwd=self.tree, check=True)
        return archive
