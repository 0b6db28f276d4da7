# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Registration, loading on demand, unloading, and the self-tests."""

import re

import pytest
from guestlib import TOP
from modules import LOAD, UNLOAD, loaded
from names import MODULES, NAMES, driver_of
from signers import tampered

# Each needs one module, and nothing but the kernel asks for it.
USERS = {
    "kgost_hash": "kcapi-dgst -c streebog256 -i key",
    "kgost_mac": "kcapi-dgst -c 'cmac(magma)' --keyfd 3 -i key",
    "kgost_cipher": "requests -e 'ecb(magma)' key /dev/null 0=8 <key",
    "kgost_block": "kcapi-dgst -c 'cmac(gost28147)' --keyfd 3 -i key",
    "kgost_sig": "keyctl padd asymmetric '' @t <cert.der",
}


def test_each_name_is_ours_above_mainline_and_has_passed_testmgr(guest):
    guest.check(LOAD + " streebog_generic ecrdsa_generic")
    drivers = guest.drivers()
    for module, names in MODULES.items():
        for name in names:
            entry = drivers[name]
            assert entry["driver"] == driver_of(name)
            assert (entry["module"], entry["selftest"]) == (module, "passed")
    ours = {name for name, entry in drivers.items()
            if entry["module"].startswith("kgost")}
    assert ours == set(NAMES)


@pytest.mark.parametrize("module", [m for m in MODULES if MODULES[m]])
def test_each_name_and_driver_has_an_alias(guest, module):
    aliases = guest.check(f"modinfo -F alias {module}").split()
    for name in MODULES[module]:
        assert f"crypto-{name}" in aliases
        assert f"crypto-{driver_of(name)}" in aliases


@pytest.mark.parametrize("module", USERS)
def test_loads_on_demand_and_unloads(guest, trusted, module):
    guest.write("cert.der",
                trusted["kgost-tc26-256-a"].certificate.read_bytes())
    guest.write("key", bytes(32))
    guest.check(UNLOAD + "modprobe -r streebog_generic ecrdsa_generic")
    assert not loaded(guest) & set(MODULES)

    guest.check(USERS[module] + " 3<key")
    assert module in loaded(guest)

    guest.check(UNLOAD)
    assert "kgost" not in guest.check("cat /proc/modules /proc/crypto")


def test_runs_the_path_that_this_guest_is_for(guest, guest_name):
    path = guest.check(LOAD + "; cat /sys/module/kgost_core/parameters/simd")
    if guest_name.startswith("uml"):
        assert path.strip() == guest_name.removeprefix("uml-")
    else:
        avx2 = "avx2" in guest.check("cat /proc/cpuinfo").split()
        assert path.startswith("avx") == avx2


@pytest.mark.parametrize("path", ["portable", "avx2"])
def test_a_path_can_be_forced(guest, path):
    if path not in ["portable", *guest.check("cat /proc/cpuinfo").split()]:
        pytest.skip(f"this CPU lacks {path}")
    assert guest.check(f"""{UNLOAD}
        insmod $(modinfo -n kgost_core) simd={path}
        cat /sys/module/kgost_core/parameters/simd
        rmmod kgost_core""").strip() == path


def test_an_unknown_path_is_refused(guest):
    guest.check(UNLOAD)
    assert guest.run("insmod $(modinfo -n kgost_core) simd=mmx").status
    assert "simd=mmx: not auto" in guest.check("dmesg | tail -n 3")


@pytest.mark.guests("uml-portable")
def test_a_failed_self_test_stops_the_load(guest):
    answers = (TOP / "kmod/selftest/answers.h").read_text()
    digest = re.search(r'"ctr\(magma\)", (0x\w+)', answers)[1]
    module = (guest.root.modules / "updates/kgost_core.ko").read_bytes()
    offset = module.index(int(digest, 16).to_bytes(8, "little"))
    guest.write("byte", tampered(module, offset)[offset:offset + 1])
    guest.check(f"""{UNLOAD}
        cp $(modinfo -n kgost_core) broken.ko
        dd if=byte of=broken.ko bs=1 seek={offset} conv=notrunc""")
    assert guest.run("insmod broken.ko").status
    assert "self-test of ctr(magma) failed" in guest.check("dmesg | tail -n 3")


def test_the_boot_was_clean(guest):
    log = guest.check("dmesg")
    assert "Call Trace" not in log
    assert not re.search(r"alg: .*failed", log)
