# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Choosing the files of a tree, auditing them, and changing their key."""

import json
import os
import re
from pathlib import Path

import pytest
from ima_support import (needs_root, ours, program, sign, verify,
                         with_mounts)
from keyfiles import write
from signing import refused, snapshot
from support import KGOST, kgost, run


def signed():
    return sorted(str(path)[:-4] for path in Path().rglob("*.sig"))


def changed_since(before):
    return sorted(path.name for path, data in snapshot().items()
                  if data != before.get(path))


def key_id(path):
    return Path(f"{path}.sig").read_bytes()[3:7].hex()


def flip_last_byte(path):
    data = Path(path).read_bytes()
    write(path, data[:-1] + bytes([data[-1] ^ 1]))


def test_programs_are_executables_and_libraries():
    program("r/bin/tool")
    program("r/lib/libx.so.1", 0o644)
    os.chmod(write("r/bin/script", b"#!/bin/sh\n"), 0o700)
    write("r/etc/data", b"#!/bin/sh\n")
    write("r/etc/empty", b"")
    os.mkfifo("r/etc/pipe", 0o755)
    tree = "--sigfile", "--programs", "-r"

    assert sign(*tree, "r/bin", "r/etc", "r/lib").err == (
        "kgost: 3 files: 3 signed\n")
    assert signed() == ["r/bin/script", "r/bin/tool", "r/lib/libx.so.1"]
    assert verify(*tree, "r").out == "".join(f"{n}: OK\n" for n in signed())
    verify("--sigfile", "-r", "r", status=1)
    assert "not signed" in verify(*tree, "r/etc/data", status=1).out
    assert "no program" in verify(*tree, "r/etc", status=2).err


def test_other_filesystems_are_left_out():
    for name in "r/a", "r/bound", "r/z/b":
        program(name)
    os.mkdir("r/mnt")
    mounts = """mount -t tmpfs none r/mnt; cp r/a r/mnt/c
                mount --bind r/mnt/c r/bound"""

    def listed(*argv):
        lines = with_mounts(mounts, "ima", "verify", "--sigfile", "-r", *argv,
                            status=1).out.splitlines()
        return [line.split(":")[0] for line in lines]

    assert listed("r") == ["r/a", "r/bound", "r/mnt/c", "r/z/b"]
    assert listed("--one-file-system", "r") == ["r/a", "r/z/b"]
    assert listed("--one-file-system", "r", "r/mnt") == [
        "r/a", "r/z/b", "r/mnt/c"]


@needs_root
def test_the_layers_of_an_overlay_are_one_filesystem():
    if "overlay" not in Path("/proc/filesystems").read_text():
        pytest.skip("no overlayfs")
    mounts = """mkdir a b r; mount -t tmpfs none a; mount -t tmpfs none b
                touch a/one b/two
                mount -t overlay -o lowerdir=a:b,xino=off none r"""
    assert "2 files: 2 not signed" in with_mounts(
        mounts, "ima", "verify", "--sigfile", "--one-file-system", "-r", "r",
        status=1).err


def test_a_closed_directory_hides_no_other():
    for name in "r/a", "r/closed/b", "r/z":
        write(name, b"")
    sign("--sigfile", "-r", "r")
    os.chmod("r/closed", 0)
    no_override = ["setpriv", "--bounding-set=-all"] * (not os.geteuid())
    result = run(*no_override, KGOST, "ima", "verify", "--trust", ours().cert,
                 "--sigfile", "-r", "r", status=2)
    os.chmod("r/closed", 0o700)
    assert result.out == "r/a: OK\nr/z: OK\n"
    assert "cannot read r/closed" in result.err
    assert "2 good; some paths were left out" in result.err


@pytest.fixture
def mixed_tree():
    """A file of each sort that an audit can meet."""
    for name in "good changed damaged foreign stranger unsigned".split():
        program(f"r/{name}")
    sign("--sigfile", "r/good", "r/changed", "r/damaged", "r/foreign")
    sign("--sigfile", "r/stranger", by=ours("cryptopro-b"))
    flip_last_byte("r/changed")
    good = Path("r/good.sig").read_bytes()
    write("r/damaged.sig", good[:-1])
    write("r/foreign.sig", b"\3\2\4" + good[3:])


def test_an_audit_counts_verdicts_and_signers(mixed_tree):
    new = ours("tc26-512-c")
    sign("--sigfile", program("r/new"), program("r/newer"), by=new)
    tree = "--sigfile", "--trust", new.cert, "-r", "r"
    loud, quiet = verify(*tree, status=2), verify("-q", *tree, status=2)
    assert loud.err == quiet.err
    assert loud.err.splitlines()[-3:] == [
        "kgost: 8 files: 3 good, 1 not signed, 1 with a wrong signature, "
        "1 not trusted, 2 not checked",
        *(f"kgost: {count} signed by 'Ours' (key identifier ending in "
          f"{key_id(name)})" for count, name in [(1, "r/good"), (2, "r/new")])]
    assert quiet.out.splitlines() == [
        line for line in loud.out.splitlines() if "FAILED" in line] != []

    lines = verify("-q", "--json", *tree, status=2).out.splitlines()
    assert [json.loads(line)["valid"] for line in lines] == [False] * 5
    silent = verify("-q", "--sigfile", "r/new", "r/newer", by=new)
    assert not silent.out + silent.err
    assert "signer 1: CN=Ours" in verify("-v", "--sigfile", "r/good").out


def test_missing_never_replaces_a_signature(mixed_tree):
    write("r/hashed.sig", b"\4\x12" + bytes(32))
    program("r/hashed")
    before = snapshot()
    assert sign("--sigfile", "--missing", "-r", "r").err == (
        "kgost: 7 files: 2 signed, 5 already signed (not checked)\n")
    assert changed_since(before) == ["hashed.sig", "unsigned.sig"]
    verify("--sigfile", "r/unsigned", "r/hashed")
    assert "not both" in sign("--missing", "--old-cert", ours().cert, "r/good",
                              status=2).err


@pytest.mark.parametrize("curve", ["cryptopro-a", "tc26-512-a"])
def test_rotation_signs_only_what_verifies(mixed_tree, curve):
    new = ours(curve)
    sign("--sigfile", program("r/done"), program("r/done-changed"), by=new)
    flip_last_byte("r/done-changed")
    rotate = "--sigfile", "--old-cert", ours().cert, "-r", "r"
    before = snapshot()

    *lines, summary = sign(*rotate, by=new, status=1).err.splitlines()
    assert summary == ("kgost: 8 files: 1 signed, "
                       "1 already good under the new key, 6 failed")
    for line, (name, reason) in zip(lines, [
            ("changed", "does not match"), ("damaged", "truncated"),
            ("done-changed", "does not match"), ("foreign", "not Streebog"),
            ("stranger", "neither the old key"), ("unsigned", "not signed")],
            strict=True):
        assert line.startswith(f"kgost: r/{name}: ") and reason in line
    after = snapshot()
    assert changed_since(before) == ["good.sig"]
    verify("--sigfile", "r/good", by=new)

    assert "2 already good" in sign(*rotate, by=new, status=1).err
    assert snapshot() == after
    assert "none.crt" in refused("ima", "sign", *new.options, "--sigfile",
                                 "--old-cert", "none.crt", "r/unsigned")


@pytest.mark.parametrize("old, new", [
    ("tc26-256-a", "cryptopro-a"), ("tc26-256-a", "tc26-512-a"),
    ("tc26-512-a", "tc26-256-a")])
def test_rotation_reads_a_file_once(old, new):
    if not os.path.exists("/proc/self/io"):
        pytest.skip("the kernel does not count reads")
    size = 2 << 20
    sign("--sigfile", write("a", os.urandom(size)), by=ours(old))
    counts = run("sh", "-ec", '"$@"; cat /proc/$$/io', "sh", KGOST, "ima",
                 "sign", *ours(new).options, "--old-cert", ours(old).cert,
                 "--sigfile", "a").out
    assert size < int(re.search(r"rchar: (\d+)", counts)[1]) < 1.5 * size
    verify("--sigfile", "a", by=ours(new))


@pytest.mark.parametrize("store", [
    ["--xattr-user"], pytest.param([], marks=needs_root)], ids=str)
def test_hard_links_and_times_are_kept(store):
    names = [program("r/0"), *(f"r/{n}" for n in range(1, 40))]
    for name in names[1:]:
        os.link("r/0", name)
    os.utime("r/0", (1000, 2000))
    inode = os.stat("r/0").st_ino
    new = ours("tc26-512-a")
    for by, options in [(ours(), ["--missing"]), (ours(), []),
                        (new, ["--old-cert", ours().cert])]:
        assert sign(*store, *options, "-j", 4, "-r", "r", by=by).err == (
            "kgost: 40 files: 40 signed\n")
        verify(*store, "-r", "r", by=by)
    for st in map(os.stat, names):
        assert (st.st_ino, st.st_nlink, st.st_mtime) == (inode, 40, 2000)


def test_rotation_leaves_an_expired_key():
    old = ours()._replace(cert="old.crt")
    kgost("cert", "self", "--key", old.key, "--subject", "CN=Old", "--profile",
          "ima", "--not-before", "2020-01-01", "--days", 1, "-o", old.cert)
    sign("--sigfile", program("a"), by=old)
    sign("--sigfile", "--old-cert", old.cert, "a", by=ours("cryptopro-a"))
    verify("--sigfile", "a", by=ours("cryptopro-a"))
