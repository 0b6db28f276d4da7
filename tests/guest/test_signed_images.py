# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The kernel's view of deterministic signatures, images and rotation."""

import os

import guestlib
import pytest
from modules import LOAD

KEYS = """
for name in old new; do
    [ $name = old ] && curve=tc26-256-a || curve=tc26-512-c
    kgost key gen --curve $curve -o $name.key
    kgost cert self --key $name.key --subject CN=$name --profile ima \
        -o $name.crt
done
"""


@pytest.mark.guests("6.1")
def test_a_key_in_the_kernel_cannot_sign_deterministically(guest):
    guest.check(f"""{LOAD}
        {KEYS}
        echo text >unsigned-text
        kgost keyring add --keyring images --name old old.key""")
    result = guest.run("kgost ima sign --key keyring:old --cert old.crt "
                       "--deterministic --sigfile unsigned-text")
    guest.check("keyctl unlink %:images @u; test ! -e unsigned-text.sig")
    assert result.status == 2
    assert "cannot sign deterministically" in result.stderr


@pytest.mark.packages
def test_an_image_from_fakeroot_runs_under_a_policy(tmp_path, monkeypatch):
    root = guestlib.Root(tmp_path, guestlib.Kernel("6.1"))
    root.add_kgost()
    root.add_programs("cp")
    root.add_kernel_modules("loop", "squashfs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{guestlib.BUILD}:{os.environ['PATH']}")
    guestlib.run("fakeroot", "sh", "-ec", f"""{KEYS}
        mkdir tree; for name in good changed; do cp /bin/true tree/$name; done
        kgost ima sign --key old.key --cert old.crt --deterministic -r tree
        echo >>tree/changed; cp /bin/true tree/unsigned; chown -R 1000 tree
        mksquashfs tree image""")
    for name in "image", "old.crt", "new.crt", "new.key":
        root.add(f"/data/{name}", tmp_path / name)

    with guestlib.Guest(root) as guest:
        def runs(folder):
            return [name for name in ("good", "changed", "unsigned")
                    if not guest.run(f"{folder}/{name}").status]

        guest.check(f"""{LOAD}
            modprobe -a loop squashfs
            mkdir /image /copy; mount -t squashfs -o loop,ro /data/image /image
            kgost keyring add --keyring ima /data/old.crt /data/new.crt
            kgost ima policy --owner 1000 --load""")
        assert runs("/image") == ["good"]

        guest.check("cp -a /image/. /copy")
        assert runs("/copy") == ["good"]
        result = guest.run("kgost ima sign --key /data/new.key --cert "
                           "/data/new.crt --old-cert /data/old.crt -r /copy")
        assert result.status == 1 and "1 signed, 2 failed" in result.stderr
        guest.check("kgost ima verify --trust /data/new.crt /copy/good")
        assert runs("/copy") == ["good"]
