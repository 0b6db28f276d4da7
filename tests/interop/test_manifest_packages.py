# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Manifests of what dpkg-deb, rpmbuild and tar make."""

import gzip
import json
import lzma
import os
import shutil
import tarfile
from pathlib import Path

import pytest
from manifests import (PAYLOAD, SCRIPTS, apply, check, deb, first, make,
                       payload, put, rpm, sizes, tar_of)
from pki import read_der
from signing import refused
from support import ENGINE, KGOST, peak_megabytes, run


def refusal(*argv):
    return refused("ima", "manifest", *first().options, *argv, "-o", "out")


def assert_evmctl_accepts(tree):
    apply("-r", tree)
    put("cert.der", read_der(first().cert))
    for name in "bin/tool", "bin/linked-too", "lib/библиотека.so":
        run("evmctl", "ima_verify", "--engine", "gost", "--xattr-user",
            "--key", "cert.der", f"{tree}/usr/{name}", env=ENGINE)
    assert not os.listxattr(f"{tree}/usr/share/data")


@pytest.mark.parametrize("compression", ["none", "gzip", "xz", "zstd"])
def test_a_deb(compression):
    make(deb(payload("root"), compression))
    assert sizes() == SCRIPTS + PAYLOAD
    check("p.deb")
    run("dpkg-deb", "-R", "p.deb", "unpacked")
    assert_evmctl_accepts("unpacked")
    assert os.listxattr("unpacked/DEBIAN/config") == ["user.ima"]


def test_the_empty_config_that_debconf_makes_up():
    deb(payload("root"), "gzip")
    os.rename("root/DEBIAN/config", "root/DEBIAN/templates")
    run("dpkg-deb", "--build", "root", "p.deb")
    make("p.deb")
    assert sizes()[0] == 0
    put("tree/config", b"")
    put("tree/lock", b"").chmod(0o644)
    apply("-r", "tree")
    assert os.listxattr("tree/config") == ["user.ima"]
    assert os.listxattr("tree/lock") == []


@pytest.mark.parametrize("compression", ["w1.gzdio", *(
    pytest.param(name, marks=pytest.mark.slow) for name in (
        "w0.ufdio", "w1.bzdio", "w1.xzdio", "w1.lzdio", "w1.zstdio"))])
def test_an_rpm(compression):
    make(rpm(payload("root"), compression))
    # A hard link that is stored without data is no empty program.
    assert sizes() == PAYLOAD
    assert_evmctl_accepts("root")


@pytest.mark.slow
def test_an_rpm_with_an_empty_program_of_two_names():
    os.link(put("root/usr/bin/a", b""), "root/usr/bin/b")
    make(rpm("root"))
    assert sizes() == [0]


@pytest.mark.parametrize("name, program", [
    ("t.tar", None), ("t.tgz", "gzip"), ("t.tar.bz2", "bzip2"),
    ("t.tar.xz", "xz -1"), ("t.tar.lzma", "lzma -1"), ("t.tar.zst", "zstd"),
    ("t.tar.lz4", "lz4"), ("t.tar.lz", "lzip -0"), ("t.tar.Z", "compress -f")])
def test_a_tar_file(name, program):
    if program and not shutil.which(program.split()[0]):
        pytest.skip(f"{program} is not installed")
    run("tar", *["-I", program] * bool(program), "--format=pax", "-cf", name,
        payload("root"))
    make(name)
    assert sizes() == PAYLOAD
    check("-r", "root")
    check("-", stdin=Path(name).read_bytes())


@pytest.mark.parametrize("options", [
    ["--format=gnu"], *(["--format=pax", f"--sparse-version={version}"]
                        for version in ("0.0", "0.1", "1.0"))], ids=str)
def test_sparse_members(options):
    for name, offsets in {"hole": [], "start": [0], "middle": [65536, 200000],
                          "end": [299996]}.items():
        with put(f"root/{name}", b"").open("wb") as file:
            file.truncate(300000)
            for offset in offsets:
                os.pwrite(file.fileno(), b"data", offset)
    run("tar", "--sparse", "--hole-detection=raw", *options, "-cf", "t.tar",
        "root")
    assert os.path.getsize("t.tar") < 100000
    make("t.tar")
    assert sizes() == [300000] * 4
    check("-r", "root")


def test_duplicates_and_hard_links():
    make(put("t.tar", tar_of(
        ("a", 0o644, b"0"), ("a", 0o755, b"22"), ("./a", 0o755, b"333"),
        ("copy", 0o755, b"333"), ("link", 0o755, "a"),
        ("data", 0o644, b"4444"), ("data-link", 0o644, "data"))))
    assert sizes() == [2, 3]
    put("t.tar", tar_of(("./data", 0o644, b"1"), ("link", 0o755, "data")))
    assert "link: it is executable, but is a hard link" in refusal("t.tar")
    make("--all", "t.tar")
    assert sizes() == [1]


def test_several_gzip_members_and_a_name_that_looks_compressed():
    tar = tar_of(("BZh91AY&SY", 0o755, b"1"), ("b", 0o755, b"22"))
    for data in tar, gzip.compress(tar[:700]) + gzip.compress(tar[700:]):
        make(put("t.tar", data + bytes(100)))
        assert sizes() == [1, 2]


def test_what_counts_as_a_package():
    Path("pool/p").mkdir(parents=True)
    deb(payload("root"), to="pool/p/p.deb").chmod(0o755)
    put("pool/t.tar", tar_of(("a", 0o755, b"1")), 0o644)
    make("-r", "pool")
    assert sizes() == SCRIPTS + PAYLOAD
    make(shutil.copy("pool/p/p.deb", "download"))
    assert sizes() == SCRIPTS + PAYLOAD
    assert "not a program" in refusal(shutil.copy("pool/t.tar", "tarball"))
    assert "add -r" in refusal("pool")
    assert "would replace" in refused("ima", "manifest", *first().options,
                                      "download", "-o", "download")


def test_check_names_the_package_and_the_member():
    make(deb(payload("root")))
    put("root/usr/bin/new\x1b[2J", b"new")
    put("root/DEBIAN/prerm", b"#!/bin/sh\n")
    deb("root")
    result = check("p.deb", status=1)
    assert [line.split(": ")[:3] for line in result.out.splitlines()] == [
        ["p.deb", name, "NOT COVERED"]
        for name in ("DEBIAN/prerm", "usr/bin/new\\x1b[2J")]
    assert "5 covered, 2 not covered" in result.err
    quiet = check("-q", "p.deb", status=1)
    assert (quiet.out, quiet.err) == (result.out, "")
    lines = [json.loads(line) for line in check(
        "--json", "p.deb", "absent.deb", status=2).out.splitlines()]
    assert {(line["file"], line.get("member"), line["failure"])
            for line in lines if not line["valid"]} == {
        ("p.deb", "DEBIAN/prerm", "not_covered"), ("absent.deb", None, "io"),
        ("p.deb", "usr/bin/new\x1b[2J", "not_covered")}
    assert len(lines) == 8


def flipped(data, at):
    changed = bytearray(data)
    changed[at] ^= 1
    return bytes(changed)


def assert_all_refused(suffix, variants):
    names = [put(f"bad/{n}{suffix}", data) for n, data in enumerate(variants)]
    said = check(*names, status=2).err
    assert [name for name in names if not any(
        line.startswith(f"kgost: {name}: ") and "damaged" in line
        for line in said.splitlines())] == []
    assert "damaged" in refusal(names[-1])


@pytest.mark.parametrize("compression", ["gzip", "xz", "zstd"])
def test_a_damaged_deb(compression):
    make(deb(payload("root"), compression))
    data = Path("p.deb").read_bytes()
    last = data.rindex(b"data.tar")
    end = last + 60 + int(data[last + 48:last + 58])
    assert_all_refused(".deb", [
        *(data[:n] for n in (*range(0, end, 199), 72, last, end - 1)),
        *(flipped(data, at) for at in (0, end - 2000, end - 6, end - 1))])


def test_a_damaged_rpm():
    make(rpm(payload("root"), "w0.ufdio"))
    data = Path("p.rpm").read_bytes()
    assert_all_refused(".rpm", [
        *(data[:n] for n in (*range(0, len(data), 499), -1)),
        *(flipped(data, at) for at in (96, data.index(b"MIT"), -2000, -1))])


def test_a_damaged_tar_file():
    data = tar_of(("a", 0o755, b"1"), ("b", 0o644, b"22"), ("c", 0o755, b"3"))
    make(put("t.tar", data))
    assert_all_refused(".tar", [
        *(data[:n] for n in range(0, 3584, 256)), flipped(data, 1024),
        data[:1024] + bytes(512) + data[1536:], data + data])


def test_a_huge_sparse_member_is_refused_at_once():
    info = tarfile.TarInfo("huge")
    info.mode = 0o755
    info.pax_headers = {"GNU.sparse.size": str(1 << 60),
                        "GNU.sparse.numblocks": "1",
                        "GNU.sparse.map": f"{1 << 60},0"}
    put("t.tar", info.tobuf(tarfile.PAX_FORMAT) + bytes(1024))
    assert "larger than 16 GiB" in refusal("t.tar")


def test_a_huge_dictionary_is_refused():
    data = lzma.compress(tar_of(("a", 0o755, b"1")), lzma.FORMAT_ALONE,
                         preset=0)
    for mebibytes, status in (128, 0), (192, 2):
        said = make(put("t.tar.lzma", data[:1] + (mebibytes << 20).to_bytes(
            4, "little") + data[5:]), status=status).err
    assert "more than 128 MiB" in said


def rpm_around(cpio):
    empty_header = bytes.fromhex("8eade801").ljust(16, b"\0")
    return put("p.rpm", bytes.fromhex("edabeedb").ljust(96, b"\0")
               + empty_header * 2 + gzip.compress(cpio, 1))


def test_a_huge_name_is_refused():
    cpio = b"070701" + b"0" * 88 + b"10000000" + b"0" * 8 + bytes(17 << 20)
    assert "longer than 16 MiB" in refusal(rpm_around(cpio))


def test_the_payload_format_for_huge_files_is_named():
    assert "stripped" in refusal(rpm_around(b"07070X00000000"))


@pytest.mark.slow
def test_a_large_member_is_streamed():
    os.truncate(put("large", b""), 100 << 20)
    run("tar", "--zstd", "-cf", "t.tar.zst", "large")
    assert peak_megabytes("ima", "manifest", *first().options, "t.tar.zst",
                          "-o", "m.manifest")[1] < 40
    assert sizes() == [100 << 20]


def test_only_the_part_needs_libarchive():
    if "libkgost-" in run("/sbin/ldconfig", "-p").out:
        pytest.skip("the parts are installed on this machine")
    assert "libarchive" not in run(
        "ldd", KGOST, KGOST.with_name("libkgost.so.0")).out
    Path("bin").mkdir()
    alone = [shutil.copy(KGOST, "bin"), "ima", "manifest", *first().options,
             "-o", "m.manifest"]
    said = run(*alone, deb(payload("root")), status=2).err
    assert "libkgost-archive0" in said and "WITH_ARCHIVE" in said
    run(*alone, "-r", "root/usr")
    assert sizes() == PAYLOAD
