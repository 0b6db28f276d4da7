# SPDX-License-Identifier: GPL-2.0 OR MIT
"""kgost cipher and kgost mac."""

import os
import random
from pathlib import Path

import pytest
from support import kgost, openssl

KEY = bytes(range(128, 160))
DATA = random.Random(1).randbytes(300000)
SECRET = ("--secret-file", "key")


@pytest.fixture(autouse=True)
def key(in_empty_folder):
    Path("key").write_bytes(KEY)


@pytest.mark.parametrize("name, theirs, iv_size", [
    ("cfb(gost28147-tc26z)", "gost89", 8),
    ("cnt(gost28147-cpa)", "gost89-cnt", 8),
    ("cnt(gost28147-tc26z)", "gost89-cnt-12", 8),
    ("ctr(magma)", "magma-ctr", 4),
    ("cbc(magma)", "magma-cbc", 8),
    ("ctr(kuznyechik)", "kuznyechik-ctr", 8),
    ("cbc(kuznyechik)", "kuznyechik-cbc", 16),
    ("ctr-acpkm(kuznyechik)", "kuznyechik-ctr-acpkm", 8),
])
def test_cipher_matches_openssl(name, theirs, iv_size):
    iv = bytes(range(iv_size)).hex()
    sealed = openssl("enc", f"-{theirs}", "-nopad", "-K", KEY.hex(),
                     "-iv", iv, stdin=DATA).stdout
    options = "-a", name, *SECRET, "--iv", iv
    assert kgost("cipher", "encrypt", *options, stdin=DATA).stdout == sealed
    assert kgost("cipher", "decrypt", *options, stdin=sealed).stdout == DATA


@pytest.mark.parametrize("name, theirs", [
    ("hmac(streebog512)", ["-md_gost12_512", "-mac", "hmac"]),
    ("hmac(gost94)", ["-md_gost94", "-mac", "hmac"]),
    ("gost28147imit-cpa", ["-mac", "gost-mac"]),
    ("cmac(magma)", ["-mac", "magma-mac"]),
    ("cmac(kuznyechik)", ["-mac", "kuznyechik-mac"]),
])
def test_mac_matches_openssl(name, theirs):
    mac = openssl("dgst", *theirs, "-macopt", f"hexkey:{KEY.hex()}",
                  stdin=DATA).out.split()[-1]
    command = "mac", "-a", name, *SECRET
    assert kgost(*command, stdin=DATA).out == f"{mac}  -\n"
    assert kgost(*command, "-c", mac, stdin=DATA).out == "-: OK\n"
    kgost(*command, "-c", mac, stdin=DATA + b"!", status=1)
    kgost(*command, "-c", mac[:-2], stdin=DATA, status=2)


def test_no_meshing_keeps_the_first_key():
    options = "-a", "cfb(gost28147-tc26z)", *SECRET, "--iv"
    iv, unmeshed = bytes(8), b""
    # OpenSSL changes the key only after 1,024 bytes, so give it no more.
    for start in range(0, 3000, 1000):
        unmeshed += openssl("enc", "-gost89", "-K", KEY.hex(), "-iv",
                            (iv + unmeshed)[-8:].hex(),
                            stdin=DATA[start:start + 1000]).stdout
    for verb, source, result in [("encrypt", DATA[:3000], unmeshed),
                                 ("decrypt", unmeshed, DATA[:3000])]:
        command = "cipher", verb, *options, iv.hex()
        assert kgost(*command, "--no-meshing", stdin=source).stdout == result
        meshed = kgost(*command, stdin=source).stdout
        assert meshed[:1024] == result[:1024] and meshed != result
    assert "only for CFB" in kgost("cipher", "encrypt", "-a", "ctr(magma)",
                                   *SECRET, "--no-meshing", status=2).err


def test_key_may_be_hex():
    command = "mac", "-a", "cmac(magma)"
    wanted = kgost(*command, *SECRET).out
    Path("key").write_bytes(f"{KEY.hex().upper()}\r\n".encode("utf-16"))
    assert kgost(*command, *SECRET).out == wanted
    assert kgost(*command, "--secret-env", "K",
                 env={"K": KEY.hex()}).out == wanted


@pytest.mark.parametrize("name, iv, size, reason", [
    ("xts(kuznyechik)", "00" * 16, 16, "a key of 64 bytes, not 32"),
    ("cbc(magma)", "00", 8, "an IV of 8 bytes, not 1"),
    ("ctr(magma)", "00", 8, "an IV of 4 or 8 bytes, not 1"),
    ("ecb(magma)", "00", 8, "takes no IV"),
    ("cbc(magma)", "0g", 8, "not a hexadecimal digit"),
    ("cbc(magma)", "00" * 8, 200001, "a multiple of 8 bytes"),
    ("aes", "00", 8, "unknown cipher"),
])
def test_bad_request_leaves_nothing(name, iv, size, reason):
    result = kgost("cipher", "encrypt", "-a", name, *SECRET, "--iv", iv,
                   "-o", "out", stdin=DATA[:size], status=2)
    assert reason in result.err and result.err.count("\n") == 1
    assert os.listdir() == ["key"]
