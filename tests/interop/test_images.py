# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Images that an ordinary user signs and packs under fakeroot."""

import os
import shutil
import tarfile
import tempfile
from pathlib import Path

import pytest
from ima_support import ours, program, sign, verify
from keyfiles import write
from signing import refused
from support import KGOST, compile_module, run

EPOCH = 1700000000
NOBODY = 65534
TREE = """
mkdir -p tree/bin tree/lib tree/etc
cp /bin/true /bin/false tree/bin; ln tree/bin/true tree/bin/link
cp m.ko tree/lib; echo text >tree/etc/data
"""
SIGN = "./kgost ima sign --key key --cert crt --programs -r tree"
PROGRAMS = ["bin/false", "bin/link", "bin/true"]


@pytest.fixture
def fakeroot(monkeypatch):
    """Moves to a folder of an ordinary user, and runs scripts as that user."""
    user = {} if os.geteuid() else {"user": NOBODY, "group": NOBODY,
                                    "extra_groups": []}
    path = f"{os.environ['PATH']}:/usr/sbin"

    def script(text, **env):
        return run("fakeroot", "sh", "-ec", text, env={"PATH": path, **env},
                   **user)

    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        monkeypatch.chdir(folder)
        for name, source in [("kgost", KGOST), ("key", ours().key),
                             ("crt", ours().cert)]:
            shutil.copy(source, name)
        compile_module("m.ko")
        for name in [".", *os.listdir()] if user else []:
            os.chown(name, NOBODY, NOBODY)
        yield script


def test_two_builds_are_the_same_only_if_deterministic(fakeroot):
    def build(module, ima):
        fakeroot(f"""{TREE}
            ./kgost module sign --key key --cert crt {module} tree/lib/m.ko
            {SIGN} {ima}
            mksquashfs tree image -noappend; rm -r tree""",
                 SOURCE_DATE_EPOCH=str(EPOCH))
        return Path("image").read_bytes()

    same = "--deterministic"
    assert build(same, "") != build(same, "")
    assert build("", same) != build("", same)
    assert build(same, f"{same} -j 1") == build(same, f"{same} -j 3")
    assert fakeroot("""unsquashfs -d out image >/dev/null; cd out
        ../kgost ima verify --trust ../crt --programs -r bin etc lib
        ../kgost module verify --trust ../crt lib""").out == "".join(
            f"{name}: OK\n" for name in [*PROGRAMS, "lib/m.ko"])
    assert os.path.samefile("out/bin/true", "out/bin/link")


def from_tar(name):
    with tarfile.open("image.tar") as tar:
        member = tar.getmember(f"./{name}")
        if member.islnk():
            member = tar.getmember(member.linkname)
        return tar.extractfile(member).read(), member.pax_headers[
            "SCHILY.xattr.security.ima"].encode(errors="surrogateescape")


def from_ext4(name):
    debugfs = shutil.which("debugfs", path="/usr/sbin:/sbin")
    run(debugfs, "-R", f"ea_get -f value {name} security.ima", "image.ext4")
    return (run(debugfs, "-R", f"cat {name}", "image.ext4").stdout,
            Path("value").read_bytes())


@pytest.mark.parametrize("pack, read", [
    ("tar --xattrs --xattrs-include='*' -C tree -cf image.tar .", from_tar),
    ("mke2fs -t ext4 -d tree image.ext4 4M", from_ext4)], ids=["tar", "ext4"])
def test_signatures_survive_into_an_image(fakeroot, pack, read):
    fakeroot(f"{TREE}{SIGN}\n{pack}")
    assert not os.listxattr("tree/bin/true")
    for name in PROGRAMS:
        data, signature = read(name)
        write("copy.sig", signature)
        verify("--sigfile", write("copy", data))


def test_a_sigfile_honours_source_date_epoch():
    def times(epoch):
        sign("--sigfile", "-r", "tree", env={"SOURCE_DATE_EPOCH": str(epoch)})
        return {os.stat(name).st_mtime
                for name in ("tree/a.sig", "tree/d/b.sig", "tree", "tree/d")}

    for name in "tree/a", "tree/d/b":
        os.utime(program(name), (5, 5))
    assert times(EPOCH) == {EPOCH}
    assert times(0) == {0}
    for ignored in "", 2**40:
        assert all(EPOCH < time < 2**40 for time in times(ignored))
    assert os.stat("tree/a").st_mtime == 5
    assert "SOURCE_DATE_EPOCH" in refused(
        "ima", "sign", *ours().options, "--sigfile", "tree/a",
        env={"SOURCE_DATE_EPOCH": "yesterday"})
