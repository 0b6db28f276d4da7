# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Manifests as docs/manifests.md describes them, and packages to sign."""

import io
import os
import struct
import tarfile
import zlib
from pathlib import Path

from signing import signer
from support import kgost, run

HEADER = struct.Struct(">8sII9s7s")
# The start of a shared library, which is a program whatever its mode.
LIBRARY = b"\x7fELF\2\1\1" + bytes(9) + b"\3\0"


def first():
    return signer("tc26-256-a", profile="ima")


def second():
    return signer("tc26-512-c", profile="ima")


def put(path, data, mode=0o755):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    path.chmod(mode)
    return path


def make(*argv, by=None, to="m.manifest", **options):
    return kgost("ima", "manifest", *(by or first()).options, *argv, "-o", to,
                 **options)


def use(command, *argv, by=None, manifest="m.manifest", **options):
    return kgost("ima", command, "--trust", (by or first()).cert, "--manifest",
                 manifest, *argv, **options)


def check(*argv, **options):
    return use("check", *argv, **options)


def apply(*argv, **options):
    return use("apply", "--xattr-user", *argv, **options)


def signature(path):
    return os.getxattr(path, "user.ima") if os.listxattr(path) else None


def sealed(body):
    return body + struct.pack(">I", zlib.crc32(body))


def parse(data):
    """The signatures' common header, and each (size, digest, value)."""
    magic, version, count, ima, reserved = HEADER.unpack_from(data)
    assert (magic, version, reserved) == (b"KGOSTMAN", 1, bytes(7))
    assert data == sealed(data[:-4])
    length = int.from_bytes(ima[7:], "big")
    entries = list(struct.iter_unpack(f">Q{length // 2}s{length}s",
                                      data[HEADER.size:-4]))
    assert len(entries) == count and entries == sorted(entries)
    return ima, entries


def build(ima, entries, version=1, count=None):
    return sealed(
        HEADER.pack(b"KGOSTMAN", version,
                    len(entries) if count is None else count, ima, b"")
        + b"".join(struct.pack(">Q", size) + digest + value
                   for size, digest, value in entries))


def sizes(path="m.manifest"):
    return [entry[0] for entry in parse(Path(path).read_bytes())[1]]


def tar_of(*members, format=tarfile.GNU_FORMAT):
    """Each is (name, mode, content), or has a hard link's target last."""
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w", format=format) as tar:
        for name, mode, content in members:
            info = tarfile.TarInfo(name)
            info.mode = mode
            if isinstance(content, str):
                info.type, info.linkname = tarfile.LNKTYPE, content
                content = b""
            info.size = len(content)
            tar.addfile(info, io.BytesIO(content))
    return data.getvalue()


# The sizes of the programs that payload() makes.
PAYLOAD = [100, 200, 3000]


def payload(root):
    put(f"{root}/usr/bin/tool", os.urandom(3000))
    put(f"{root}/usr/bin/linked", os.urandom(100))
    os.link(f"{root}/usr/bin/linked", f"{root}/usr/bin/linked-too")
    os.symlink("tool", f"{root}/usr/bin/symlink")
    put(f"{root}/usr/lib/библиотека.so", LIBRARY.ljust(200, b"x"), 0o644)
    put(f"{root}/usr/share/data", os.urandom(400), 0o644)
    return root


# The sizes of the scripts that deb() adds.
SCRIPTS = [20, 30]


def deb(root, compression="xz", to="p.deb"):
    put(f"{root}/DEBIAN/control", b"Package: p\nVersion: 1\n"
        b"Architecture: all\nMaintainer: A <a@example.org>\nDescription: p\n",
        0o644)
    put(f"{root}/DEBIAN/postinst", b"#!/bin/sh".ljust(20, b"\n"))
    put(f"{root}/DEBIAN/config", b"#!/bin/sh".ljust(30, b"\n"), 0o644)
    run("dpkg-deb", "--nocheck", f"-Z{compression}", "-z1", "-b", root, to)
    return Path(to)


def rpm(root, compression="w1.gzdio", to="p.rpm"):
    put("p.spec", "\n".join([
        "Name: p", "Version: 1", "Release: 1", "Summary: p", "License: MIT",
        "BuildArch: noarch", "AutoReqProv: no", "%description", "%install",
        f"cp -a {Path(root).resolve()}/usr %{{buildroot}}", "%post", "true",
        "%files", "/usr/*", ""]).encode(), 0o644)
    run("rpmbuild", "-bb", "p.spec", *(f"--define={macro}" for macro in (
        f"_topdir {Path.cwd()}/top", f"_dbpath {Path.cwd()}/top/db",
        f"_rpmdir {Path.cwd()}", f"_rpmfilename {to}",
        f"_binary_payload {compression}", "__os_install_post %nil",
        "_binaries_in_noarch_packages_terminate_build 0",
        "_build_id_links none")), env={"LC_ALL": "C.UTF-8"})
    return Path(to)
