# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The encrypted key that CryptoPro exports, put together step by step."""

import struct

import keyfiles
import pytest
from pki import BITS, OCTETS, contents, integer, members, oid, seq, tlv
from support import kgost

SALT, UKM, ITERATIONS = bytes(range(16)), b"eight by", 3
PASSWORD = "Пароль"


def keyed(command, algorithm, key, data, *options):
    return kgost(*command.split(), "-a", algorithm, "--secret-env", "K",
                 *options, env={"K": key.hex()}, stdin=data).stdout


def mac(algorithm, key, data):
    line = keyed("mac", algorithm, key, data).decode()
    return bytes.fromhex(line.split()[0])


def cfb(key, iv, data):
    return keyed("cipher encrypt", "cfb(gost28147-cpa)", key, data,
                 "--iv", iv.hex())


def from_password():
    key = PASSWORD.encode("utf-16-le")
    for number in range(1, ITERATIONS + 1):
        key = bytes.fromhex(kgost(
            "sum", "-a", "gost94",
            stdin=key + SALT + number.to_bytes(2, "big")).out.split()[0])
    return key


def rfc_7836(key):
    return mac("hmac(streebog256)", key,
               bytes.fromhex("0126bdb87800") + UKM + b"\1\0")


def rfc_4357(key):
    for byte in UKM:
        sums = [sum(word for bit, word in enumerate(struct.unpack("<8I", key))
                    if byte >> bit & 1 == wanted) % 2**32 for wanted in (1, 0)]
        key = cfb(key, struct.pack("<2I", *sums), key)
    return key


def exported(diversify):
    derived = from_password()
    kek, private = diversify(derived), keyfiles.little(keyfiles.SCALAR)
    algorithm = members(keyfiles.pkcs8())[1]
    with_iv = bytes(a ^ b for a, b in zip(private, UKM.ljust(32, b"\0")))
    encrypted = keyed("cipher encrypt", "ecb(gost28147-cpa)", kek, private)
    wrapped = seq(tlv(OCTETS, encrypted),
                  tlv(OCTETS, mac("gost28147imit-cpa", kek, with_iv)[:4]))
    blob = seq(seq(tlv(OCTETS, UKM), wrapped, tlv(
        0xA0, tlv(BITS, b"\5\xa0"), tlv(0xA0, contents(algorithm)))),
        tlv(OCTETS, bytes(4)))
    plain = seq(integer(0), algorithm, tlv(OCTETS, bytes(16), blob))
    return seq(seq(oid("1.2.840.113549.1.12.1.80"),
                   seq(tlv(OCTETS, SALT), integer(ITERATIONS))),
               tlv(OCTETS, cfb(derived, SALT[:8], plain)))


@pytest.mark.parametrize("diversify", [rfc_7836, rfc_4357])
def test_both_wraps_open(diversify):
    convert = ("key", "convert", "--der", "--pass-env", "P", "--key",
               keyfiles.write("key", exported(diversify)))
    assert kgost(*convert, env={"P": PASSWORD}).stdout == keyfiles.pkcs8()
    assert "password" in kgost(*convert, env={"P": "other"}, status=2).err


def test_a_wrong_mac_is_refused():
    assert not kgost("key", "convert", "--pass-env", "P", "--key",
                     keyfiles.write("key", exported(lambda key: key)),
                     env={"P": PASSWORD}, status=2).stdout
