# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A running guest: QEMU, or user-mode Linux."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from . import uefi
from .host import GuestError, which
from .root import Root

MEMORY = "1024M"
# Emulation on a busy machine is slow; this is only for a guest that hangs.
TIMEOUT = 900
# User-mode Linux stalls on more input than its terminal buffers hold.
PIECE = 3072
# In a command, this stands for the descriptor of the agent's port.
PORT = "@PORT@"


@dataclass
class Result:
    status: int
    data: bytes
    stderr: str

    @property
    def stdout(self) -> str:
        return self.data.decode(errors="replace")


def qemu(directory: Path, image: Path, initrd: Path, cmdline: Sequence[str],
         trust: Sequence[Path] = (), cpus: int = 1) -> list[str]:
    """QEMU's command line. `trust` lists DER certificates for the UEFI db."""
    # Never KVM: nested, it may open and then hang in the firmware.
    command = [
        str(which("qemu-system-x86_64")), "-nodefaults", "-no-reboot",
        "-display", "none", "-machine", "q35", "-cpu", "max",
        "-accel", "tcg", "-smp", str(cpus), "-m", MEMORY,
        "-kernel", str(image), "-initrd", str(initrd),
        "-append", " ".join(["console=ttyS0", *cmdline]),
        "-serial", "stdio", "-chardev", f"socket,id=port,fd={PORT}",
        "-serial", "chardev:port"]
    if trust:
        store = directory / "uefi-variables"
        store.write_bytes(uefi.variable_store(trust))
        flash = "if=pflash,format=raw"
        command += ["-drive", f"{flash},readonly=on,file={uefi.CODE}",
                    "-drive", f"{flash},file={store}"]
    return command


class Machine:
    """Runs an emulator until close(), which is like cutting the power.

    The kernel's console goes to the file `console`. The agent is on the second
    serial port, for which `command` has the placeholder PORT.
    """

    def __init__(self, directory: Path, command: Sequence[str]) -> None:
        self.console = directory / "console"
        ours, theirs = socket.socketpair()
        with ours, theirs, self.console.open("wb") as console:
            port = str(theirs.fileno())
            self._process = subprocess.Popen(
                ["setpriv", "--pdeathsig", "TERM",
                 *(word.replace(PORT, port) for word in command)],
                stdin=subprocess.PIPE, stdout=console, stderr=console,
                pass_fds=[theirs.fileno()], start_new_session=True)
            ours.settimeout(TIMEOUT)
            self._port = ours.makefile("rwb")

    def wait_for_agent(self) -> None:
        try:
            # The firmware, too, writes to every serial port.
            while not self._line().endswith(b"ready\n"):
                pass
        except BaseException:
            self.close()
            raise

    def wait_for_console(self, pattern: str) -> str:
        """Waits until the console matches `pattern`; returns all of it."""
        deadline = time.monotonic() + TIMEOUT
        while True:
            running = self._process.poll() is None
            text = self.console.read_text(errors="replace")
            if re.search(pattern, text):
                return text
            if not running or time.monotonic() > deadline:
                raise GuestError(f"the console never showed {pattern!r}:\n"
                                 f"{text[-4000:]}")
            time.sleep(0.1)

    def type(self, line: str) -> None:
        """Types a line on QEMU's console."""
        assert self._process.stdin
        os.write(self._process.stdin.fileno(), f"{line}\n".encode())

    def wait_for_exit(self) -> None:
        """Waits for a guest that is powering off or rebooting."""
        self._process.wait(TIMEOUT)

    def _line(self) -> bytes:
        with contextlib.suppress(OSError):
            if line := self._port.readline():
                return line
        log = self.console.read_text(errors="replace").splitlines()[-40:]
        raise GuestError("\n".join(["the guest stopped answering:", *log]))

    def _send(self, verb: str, path: str, data: bytes) -> Result:
        """The protocol is described in agent.c."""
        offsets = range(0, len(data) or 1, PIECE)
        for offset in offsets:
            piece = data[offset:offset + PIECE]
            now = verb if offset == offsets[-1] else "w"
            self._port.write(f"{now} {len(piece)} {offset} {path}\n".encode())
            self._port.write(piece)
            self._port.flush()
            status, out, err = map(int, self._line().split())
            if status:
                break
        return Result(status, self._port.read(out),
                      self._port.read(err).decode(errors="replace"))

    def write(self, path: str, data: bytes) -> None:
        """Makes a file. The port is slow: put large ones in the Root."""
        if self._send("w", path, data).status:
            raise GuestError(f"{path}: cannot write it in the guest")

    def run(self, script: str) -> Result:
        """Runs a shell script as root, in /tmp."""
        return self._send("x", "/run/job", script.encode())

    def check(self, script: str) -> str:
        """Runs a script whose every command must succeed; returns stdout."""
        result = self.run("set -e\n" + script)
        if result.status:
            raise GuestError(f"{script}\nexited with {result.status}:\n"
                             f"{result.stdout}{result.stderr}")
        return result.stdout

    def drivers(self) -> dict[str, dict[str, str]]:
        """For each name in /proc/crypto, the entry that wins."""
        # From 6.12 testmgr runs after modprobe returns, behind a "larval".
        self.check("while grep -q larval /proc/crypto; do sleep 0.2; done")
        entries = [{key.strip(): value.strip() for key, _, value in
                    (line.partition(":") for line in entry.splitlines())}
                   for entry in self.check("cat /proc/crypto").split("\n\n")
                   if entry]
        entries.sort(key=lambda entry: int(entry["priority"]))
        return {entry["name"]: entry for entry in entries}

    def close(self) -> None:
        # User-mode Linux is many processes, in the group made for it above.
        if self._process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        with contextlib.suppress(OSError):
            self._port.close()
        if self._process.stdin:
            self._process.stdin.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Guest(Machine):
    """Boots `root` as an initramfs, and waits until it takes commands."""

    def __init__(self, root: Root, cmdline: Sequence[str] = (),
                 trust: Sequence[Path] = (), cpus: int = 1) -> None:
        self.root = root
        self.kernel = root.kernel
        cmdline = ["panic=-1", "loglevel=5", *cmdline]
        if self.kernel.name == "uml":
            command = [
                str(self.kernel.image), f"mem={MEMORY}",
                f"initrd={root.pack()}", f"uml_dir={root.directory}",
                "rootfstype=tmpfs", "con=null", "con0=null,fd:1", "ssl=null",
                f"ssl1=fd:{PORT}", *cmdline]
        else:
            command = qemu(root.directory, self.kernel.image, root.pack(),
                           cmdline, trust, cpus)
        super().__init__(root.directory, command)
        self.wait_for_agent()
