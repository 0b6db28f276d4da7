# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The same bytes as gost-crypto-dkms, and the kernel's templates over it."""

import kcapi
import pytest
from guestlib.peer import MODULES as PEER
from kcapi import KEY, RANDOM
from modules import LOAD
from names import SBOXES, block_size_of, driver_of

pytestmark = pytest.mark.guests("6.1", "6.12", "uml-avx512", "uml-portable",
                                "debug")

SHARED = [sbox for sbox in SBOXES if sbox != "test"]
BLOCK_CIPHERS = ["magma", "kuznyechik", *(f"gost28147-{s}" for s in SHARED)]

# Our name, and the peer's driver.
DIGESTS = {
    **{name: f"{name}-generic"
       for name in ("gosthash94", "streebog256", "streebog512")},
    **{f"gost28147imit-{s}": f"gost28147imit-{s}-generic" for s in SHARED},
    **{f"cmac({name})": f"cmac({name}-generic)" for name in BLOCK_CIPHERS[:2]},
    "hmac(gosthash94)": "hmac(gosthash94-generic)",
}
CIPHERS = {
    **{f"{mode}(gost28147-{s})": f"{mode}-gost28147-{s}-generic"
       for mode in ("cfb", "cnt") for s in SHARED},
    **{f"{mode}({name})": f"{mode}({name}-generic)"
       for mode in ("ecb", "cbc") for name in BLOCK_CIPHERS},
    **{f"ctr({name})": f"ctr({name}-generic)" for name in BLOCK_CIPHERS[:2]},
}


@pytest.fixture(scope="module", autouse=True)
def both_are_loaded(booted):
    booted.check(f"""{LOAD} streebog_generic
        for module in {" ".join(PEER)}; do insmod /peer/$module.ko; done""")
    yield
    booted.check("rmmod " + " ".join(reversed(PEER)))


def test_ours_outrank_the_peers(guest):
    drivers = guest.drivers()
    for name in [*DIGESTS, *CIPHERS, *BLOCK_CIPHERS]:
        assert drivers[name]["driver"] == driver_of(name)


@pytest.mark.parametrize("name", DIGESTS)
def test_digest(guest, name):
    key = KEY if "mac" in name or "imit" in name else b""
    for data in RANDOM[:8], RANDOM[:70_001]:
        assert (kcapi.digest(guest, driver_of(name), data, key) ==
                kcapi.digest(guest, DIGESTS[name], data, key))


def test_the_empty_gost94_digest_is_the_standards_not_the_peers(guest):
    assert kcapi.digest(guest, "gosthash94", b"").hex().startswith("3f25bc1f")
    assert kcapi.digest(guest, "gosthash94-generic",
                        b"").hex().startswith("981e5f3c")


@pytest.mark.parametrize("way", ["-e", "-d"])
@pytest.mark.parametrize("name", CIPHERS)
def test_cipher(guest, name, way):
    iv = b"" if name.startswith("ecb") else RANDOM[:block_size_of(name)]
    data = RANDOM[:80_000 if name[:3] in ("ecb", "cbc") else 80_003]
    assert (kcapi.crypt_sha256(guest, driver_of(name), KEY, iv, data, way) ==
            kcapi.crypt_sha256(guest, CIPHERS[name], KEY, iv, data, way))


@pytest.mark.parametrize("way", ["-e", "-d"])
def test_xts_with_and_without_stealing(guest, way):
    lengths = [16, 17, 31, 512, 4099, 8191]
    ours, theirs = (
        kcapi.requests(guest, driver, RANDOM[-64:], KEY[:16],
                       " ".join(f"0={length}" for length in lengths), way)
        for driver in ("xts-kuznyechik-kgost", "xts(ecb(kuznyechik-generic))"))
    assert ours == theirs
    assert [len(line) // 2 for line in ours] == lengths


@pytest.mark.parametrize("name", BLOCK_CIPHERS)
def test_bare_block_cipher(guest, name):
    for way in "-e", "-d":
        ours, theirs = (kcapi.crypt(guest, f"ecb({name}-{maker})", KEY, b"",
                                    RANDOM[:48], way)
                        for maker in ("kgost", "generic"))
        assert ours == theirs and len(ours) == 48
