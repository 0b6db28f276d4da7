# SPDX-License-Identifier: GPL-2.0 OR MIT
"""No template of the kernel's, and no other driver, takes one of our names."""

import contextlib
import json

import kcapi
import pytest
from guestlib.peer import MODULES as PEER
from kcapi import KEY, RANDOM
from modules import LOAD, UNLOAD, loaded
from names import MODULES, driver_of

pytestmark = pytest.mark.guests("6.1", "6.12", "7.x")

CFB = "cfb(gost28147-cpa)"
# A request that makes an instance of a template, and the name that it takes.
CIPHERS = {
    "ecb(magma-kgost)": "ecb(magma)",
    "cbc(gost28147-cpa-kgost)": "cbc(gost28147-cpa)",
    "ctr(kuznyechik-kgost)": "ctr(kuznyechik)",
    "xts(ecb-kuznyechik-kgost)": "xts(kuznyechik)",
}
MACS = {
    "cmac(magma-kgost)": "cmac(magma)",
    "hmac(gost94-kgost)": "hmac(gost94)",
}


def findings(guest):
    lines = guest.check("kgost doctor --json").splitlines()
    return {found["check"]: found for found in map(json.loads, lines)}


def encrypt(guest, driver, name):
    key = RANDOM[-64:] if name.startswith("xts") else KEY
    iv = RANDOM[:0 if "ecb" in name else 16 if "kuznyechik" in name else 8]
    ciphertext, = kcapi.requests(guest, driver, key, iv, "0=2048")
    assert len(ciphertext) == 2 * 2048
    return ciphertext


@contextlib.contextmanager
def without(guest, *modules):
    """As if the modules were not installed."""
    folder = "/lib/modules/$(uname -r)"
    guest.check(f"""{UNLOAD}
        mkdir /hidden; cp {folder}/modules.dep /hidden
        for module in {" ".join(modules)}; do
            mv {folder}/updates/$module.ko /hidden
            sed -i "/$module/d" {folder}/modules.dep
        done""")
    try:
        yield
    finally:
        guest.check(f"""mv /hidden/*.ko {folder}/updates
            mv /hidden/modules.dep {folder}; rmdir /hidden""")


def test_a_template_that_comes_first_does_not_keep_the_name(guest):
    guest.check(UNLOAD)
    # In 7.x, the hmac template takes only hashes that export a bare state.
    macs = {request: name for request, name in MACS.items()
            if guest.kernel.name != "7.x" or "hmac" not in name}
    for request, name in macs.items():
        theirs = kcapi.digest(guest, request, RANDOM[:2049], KEY)
        assert {"kgost_cipher", "kgost_mac"} <= loaded(guest)
        assert kcapi.digest(guest, name, RANDOM[:2049], KEY) == theirs
    for request, name in CIPHERS.items():
        assert encrypt(guest, request, name) == encrypt(guest, name, name)

    drivers, listing = guest.drivers(), guest.check("cat /proc/crypto")
    for request, name in {**CIPHERS, **macs}.items():
        assert f": {request}\n" in listing
        assert drivers[name]["driver"] == driver_of(name)
    found = findings(guest)
    assert found["kgost_cipher"]["ok"] and found["kgost_mac"]["ok"]
    for module in "kgost_cipher", "kgost_mac":
        assert "in use by: kgost_block" in guest.run(f"rmmod {module}").stderr


@pytest.mark.guests("6.1")
def test_the_cfb_template_never_answers_to_our_name(guest):
    guest.check(UNLOAD + "insmod /template/cfb.ko")
    try:
        unmeshed = encrypt(guest, "cfb(gost28147-cpa-kgost)", CFB)
        meshed = encrypt(guest, CFB, CFB)
        assert meshed != unmeshed
        assert meshed == encrypt(guest, driver_of(CFB), CFB)

        with without(guest, "kgost_cipher"):
            assert guest.run("modprobe kgost_block").status
            assert "kgost_block" not in loaded(guest)
            assert guest.run(f"requests -e '{CFB}' key iv 0=8 <key").status
            assert CFB not in guest.drivers()
    finally:
        guest.check("rmmod cfb")


@pytest.mark.guests("6.1", "6.12")
def test_another_driver_is_refused_where_its_bytes_differ(guest):
    guest.write("key", KEY)
    cipher = ("kgost cipher encrypt --secret-file key --iv 0011223344556677 "
              "-a '%s' --backend %s <key")
    with without(guest, "kgost_block", "kgost_cipher"):
        guest.check(f"for module in {' '.join(PEER)}; do "
                    "insmod /peer/$module.ko; done")
        try:
            for name in CFB, "cnt(gost28147-cpa)":
                result = guest.run(cipher % (name, "kernel"))
                assert (result.status, result.data) == (2, b"")
                assert "generic, which can give other bytes" in result.stderr
            ours, theirs = (guest.run(cipher % ("cbc(magma)", backend))
                            for backend in ("builtin", "kernel"))
            assert not theirs.status and theirs.data == ours.data

            found = findings(guest)["kgost_cipher"]
            assert "names have another driver" in found["state"]
            assert found["next"] == "apt install kgost-dkms"
        finally:
            guest.check("rmmod " + " ".join(reversed(PEER)))


def test_doctor_checks_every_name(guest):
    with without(guest, "kgost_mac"):
        guest.check("modprobe streebog_generic")
        found = findings(guest)
    assert not found["kgost_mac"]["ok"]
    assert "8 of 8 names have no driver" in found["kgost_mac"]["state"]
    assert "streebog256-generic for" in found["kgost_hash"]["state"]
    assert found["kgost_hash"]["next"] == "modprobe kgost_hash"
    assert found["kgost_cipher"]["state"] == "loads on demand"

    guest.check(LOAD)
    found = findings(guest)
    for module, names in MODULES.items():
        if names:
            assert found[module]["ok"]
            assert found[module]["state"] == (
                f"answers to all {len(names)} names")
