# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Volumes of dm-crypt, whose drivers load on demand."""

from hashlib import sha256

import kcapi
import pytest
from kcapi import RANDOM
from modules import UNLOAD, loaded

SIZE = 256 * 1024
KEY = RANDOM[-64:]
# No udev is there to wait for.
CRYPTSETUP = "DM_DISABLE_UDEV=1 cryptsetup"
OPEN = (f"{CRYPTSETUP} open --type plain --cipher kuznyechik-xts-plain64 "
        "--key-size 512 --key-file volume.key disk secret")
CLOSE = f"{CRYPTSETUP} close secret"


def test_written_closed_and_read_back(guest):
    guest.write("volume.key", KEY)
    read_back = guest.check(f"""{UNLOAD}
        modprobe -a dm-crypt loop
        head -c {SIZE} /dev/zero >disk
        {OPEN}
        head -c {SIZE} /data/random >/dev/mapper/secret
        {CLOSE}
        {OPEN}
        sha256sum </dev/mapper/secret
        grep ^kgost_cipher /proc/modules
        {CLOSE}""").split()
    digest, _, _, _, users, *_ = read_back
    assert digest == sha256(RANDOM[:SIZE]).hexdigest()
    # One of the users is kgost_block, if that is loaded.
    assert int(users) > ("kgost_block" in loaded(guest))
    assert guest.drivers()["xts(kuznyechik)"]["driver"] == (
        "xts-kuznyechik-kgost")

    sector = guest.run("dd if=disk bs=512 count=1").data
    assert [sector.hex()] == kcapi.requests(guest, "xts(kuznyechik)", KEY,
                                            bytes(16), "0=512")


@pytest.mark.guests("6.1")
def test_what_the_kernels_cfb_template_encrypted_still_opens(guest):
    """The DKMS package of 0.1.0 lacked kgost_cipher, so the template ran."""
    def open_as(mode, cipher="gost28147-cpa"):
        return (f"echo '0 {SIZE // 512} crypt capi:{mode}({cipher})-plain64 "
                f"{KEY[:32].hex()} 0 /dev/loop7 0 1 sector_size:4096' | "
                "DM_DISABLE_UDEV=1 dmsetup create secret")

    def read_as(mode):
        return guest.check(f"""{open_as(mode)}
            sha256sum </dev/mapper/secret
            {CLOSE}""").split()[0]

    name, plain = "cfb(gost28147-cpa)", sha256(RANDOM[:SIZE]).hexdigest()
    guest.write("volume.key", KEY[:32])
    # Only this longer name still reaches the template.
    guest.check(f"""{UNLOAD}
        modprobe -a dm-crypt loop
        insmod /template/cfb.ko
        head -c {SIZE} /dev/zero >disk
        losetup /dev/loop7 disk
        {open_as("cfb", "gost28147-cpa-kgost")}
        head -c {SIZE} /data/random >/dev/mapper/secret
        {CLOSE}
        grep -q 'driver.*: cfb(gost28147-cpa-kgost)' /proc/crypto""")

    assert read_as("cfb-unmeshed") == plain
    assert read_as("cfb") != plain
    assert guest.drivers()[name]["driver"] == "cfb-gost28147-cpa-kgost"
    guest.check("rmmod cfb; losetup -d /dev/loop7")
    for backend in "builtin", "kernel":
        assert guest.run(
            f"head -c 4096 disk | kgost cipher decrypt --backend {backend} "
            f"-a '{name}' --no-meshing --secret-file volume.key "
            f"--iv {bytes(8).hex()}").data == RANDOM[:4096]
