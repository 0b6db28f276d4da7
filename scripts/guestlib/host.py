# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What is prepared on the host: kernels, our modules and their signatures."""

import contextlib
import fcntl
import functools
import lzma
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
SEARCH_PATH = os.environ.get("PATH", "") + ":/usr/sbin:/sbin"


class GuestError(Exception):
    """A guest could not be prepared, or did not do as asked."""


def which(program: str | Path) -> Path:
    found = shutil.which(program, path=SEARCH_PATH)
    if not found:
        raise GuestError(f"{program}: not installed")
    return Path(found)


def run(program: str | Path, *args: str | Path) -> str:
    """Runs a command that must succeed, and returns all that it printed."""
    done = subprocess.run([which(program), *args], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, errors="replace")
    if done.returncode:
        command = " ".join(map(str, (program, *args)))
        raise GuestError(f"{command} failed:\n{done.stdout}")
    return done.stdout


@contextlib.contextmanager
def building() -> Iterator[None]:
    """Keeps two runners from writing the same files of build/ at once."""
    BUILD.mkdir(exist_ok=True)
    with (BUILD / "guest.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def make(*args: str | Path) -> str:
    with building():
        return run("make", "-C", TOP, f"-j{os.cpu_count()}", *args)


@functools.cache
def shipped_modules() -> tuple[str, ...]:
    """The list in kmod/modules.mk. Each comes after those that it needs."""
    # Unlike run(), this keeps make's warnings out of the list.
    return tuple(subprocess.run(
        ["make", "-s", "--no-print-directory", "-f", TOP / "kmod/modules.mk",
         "--eval=names: ; @echo $(KGOST_MODULES)", "names"],
        stdout=subprocess.PIPE, text=True, check=True).stdout.split())


def fetch(name: str) -> Path:
    """The directory that scripts/kernels keeps under this name."""
    done = subprocess.run([TOP / "scripts/kernels", name], text=True,
                          stdout=subprocess.PIPE)
    if done.returncode:
        raise GuestError(f"could not get the kernel {name}")
    return Path(done.stdout.rstrip("\n"))


class Kernel:
    """One of the kernels of scripts/kernels."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.directory = fetch(name)
        self.image = self.directory / "image"
        self.kdir = self.directory / "build"
        self.release = next((self.directory / "lib/modules").iterdir()).name

    def build_modules(self, out: Path) -> list[Path]:
        """Brings kgost's modules up to date, and copies them to `out`."""
        # Debugging information would be stripped, and is slow to make.
        make("modules", f"KDIR={self.kdir}", f"MODULES_OUT={out}",
             "KBUILD_ARGS=KCFLAGS=-g0")
        return [out / f"{name}.ko" for name in shipped_modules()]

    def build_other(self, source: Path) -> Path:
        """Builds a copy of some other module's source; returns its folder."""
        tree = BUILD / "guest" / f"{source.name}-{self.name}-{self.release}"
        arch = ["ARCH=um"] if self.name == "uml" else []
        with building():
            shutil.copytree(source, tree, dirs_exist_ok=True)
            run("make", "-C", self.kdir, f"-j{os.cpu_count()}", f"M={tree}",
                *arch, "CONFIG_DEBUG_INFO_BTF_MODULES=", "modules")
        return tree

    def read_module(self, name: str) -> bytes:
        """One of the kernel's own modules, unpacked."""
        path = self.module_files(name)[-1]
        data = path.read_bytes()
        return lzma.decompress(data) if path.suffix == ".xz" else data

    def module_files(self, *names: str) -> list[Path]:
        """The kernel's own modules of these names, and what they need."""
        listing = run("modprobe", "-C", "/dev/null", "-d", self.directory,
                      "-S", self.release, "--show-depends", "-a", *names)
        return [Path(line.removeprefix("insmod ").strip())
                for line in listing.splitlines() if line.startswith("insmod ")]


class ModuleKey:
    """An RSA key such as DKMS makes.

    A kernel that enforces signatures has to accept kgost's own modules before
    it has them to verify with.
    """

    def __init__(self, directory: Path) -> None:
        self.key = directory / "dkms.key"
        self.certificate = directory / "dkms.der"
        run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes",
            "-subj", "/CN=DKMS module signing key", "-keyout", self.key,
            "-outform", "DER", "-out", self.certificate)

    def sign(self, kernel: Kernel, module: Path) -> None:
        run(kernel.kdir / "scripts/sign-file", "sha256", self.key,
            self.certificate, module)
