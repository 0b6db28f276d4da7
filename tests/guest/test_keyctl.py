# SPDX-License-Identifier: GPL-2.0 OR MIT
"""keyctl's public-key operations, on certificates and on key blobs."""

import examples
import gcrypt
import pytest
from example_values import RFC_4491
from kcapi import RANDOM, printf
from keyblob import GENERATION_94, GENERATION_2001, GENERATION_2012, blob
from modules import LOAD
from names import CURVES
from pki import members
from signers import openssl, tampered

CRYPTOPRO_A = CURVES["cryptopro-a"]
GROUPS_94 = [f"1.2.643.2.2.{arcs}" for arcs in
             ("32.0", "32.2", "32.3", "32.4", "32.5", "33.1", "33.2", "33.3")]
SECRET = RANDOM[:31] + b"\1"
REJECTED = "Key was rejected by service"


class Key:
    def __init__(self, guest, payload, info=""):
        self.guest, self.info = guest, info
        guest.write("payload", payload)
        self.id = guest.check("keyctl padd asymmetric '' "
                              "%:test <payload").strip()

    def run(self, operation, data, *args):
        return self.guest.run(f"{printf(data)} >data; keyctl pkey_{operation} "
                              f"{self.id} 0 data {' '.join(args)}")

    def query(self):
        lines = self.guest.check(f"keyctl pkey_query {self.id} 0 {self.info}")
        return dict(line.split("=") for line in lines.split())

    def sign(self, digest):
        return self.run("sign", digest, self.info)

    def verify(self, digest, signature):
        """What went wrong, or nothing."""
        self.guest.write("signature", signature)
        result = self.run("verify", digest, "signature", self.info)
        assert bool(result.status) == bool(result.stderr)
        return result.stderr

    def public_blob(self):
        return self.run("encrypt", b"", "enc=public").data


@pytest.fixture(scope="module", autouse=True)
def keyring(booted):
    booted.check(f"{LOAD} pkcs8_key_parser; keyctl newring test @u")
    yield
    booted.check("keyctl clear %:test; keyctl unlink %:test @u")


def check_verifies(key, digest, signature):
    assert key.verify(digest, signature) == ""
    assert REJECTED in key.verify(tampered(digest, 3), signature)
    assert REJECTED in key.verify(digest, tampered(signature, 40))
    assert key.verify(digest, signature[:-1])


@pytest.mark.parametrize("form", ["certificate", "blob"])
@pytest.mark.parametrize("curve", CURVES)
def test_verifies_what_openssl_signed(guest, trusted, curve, form):
    signer = trusted[f"openssl-{curve}"]
    payload = (signer.certificate.read_bytes() if form == "certificate" else
               blob(CURVES[curve], GENERATION_2012, signer.numbers()[1]))
    key = Key(guest, payload, f"enc=raw hash=streebog{signer.bits}")
    digest = RANDOM[:signer.bits // 8]
    check_verifies(key, digest, openssl("pkeyutl", "-sign", "-inkey",
                                        signer.key, data=digest))


@pytest.mark.parametrize("curve", CURVES)
def test_signs_what_openssl_verifies(guest, trusted, curve, tmp_path):
    signer = trusted[f"openssl-{curve}"]
    private, public = signer.numbers()
    group = CURVES[curve], GENERATION_2012
    key = Key(guest, blob(*group, private, True, b"id"),
              f"hash=streebog{signer.bits}")
    assert key.public_blob() == blob(*group, public, False, b"id")

    digest = RANDOM[:len(private)]
    signature = key.sign(digest).data
    assert signature != key.sign(digest).data
    (tmp_path / "sig").write_bytes(signature)
    assert b"Successfully" in openssl(
        "pkeyutl", "-verify", "-inkey", signer.key, "-sigfile",
        tmp_path / "sig", data=digest)


@pytest.mark.parametrize("name, generation", [("94", GENERATION_94),
                                              ("2001", GENERATION_2001)])
def test_verifies_the_examples_of_rfc_4491(guest, name, generation):
    values, (_, oid, _) = RFC_4491[name], examples.KEYS[name]
    signed = members(examples.rfc_4491(name))[0]
    key = Key(guest, blob(oid, generation, values.public), "hash=gost94")
    check_verifies(key, gcrypt.digest("gost94", signed), values.signature)


@pytest.mark.parametrize("oid, generation", [
    (CRYPTOPRO_A, GENERATION_2001), *((o, GENERATION_94) for o in GROUPS_94)])
def test_older_keys_sign(guest, oid, generation):
    private = Key(guest, blob(oid, generation, SECRET, True, b"a"))
    signature = private.sign(SECRET).data
    check_verifies(Key(guest, private.public_blob()), SECRET, signature)


def test_query_and_what_a_key_will_not_do(guest):
    private = Key(guest, blob(CRYPTOPRO_A, GENERATION_2012, SECRET, True,
                              b"\xca\xfe"))
    facts = {"key_size": "256", "max_data_size": "32", "max_sig_size": "64",
             "verify": "y", "sign": "y", "decrypt": "n"}
    assert private.query().items() >= facts.items()
    assert guest.check(
        "keyctl search %:test asymmetric id:cafe").strip() == private.id
    assert guest.run(f"keyctl pipe {private.id}").status
    assert private.sign(SECRET[:31]).status
    assert private.run("decrypt", b"", "enc=public").status
    for info in "hash=gost94", "hash=streebog512", "enc=pkcs1":
        assert "Invalid argument" in private.run("sign", SECRET, info).stderr

    public = Key(guest, private.public_blob())
    assert public.query()["sign"] == "n"
    assert "not supported" in public.sign(SECRET).stderr


GOOD = blob(CRYPTOPRO_A, GENERATION_2012, SECRET, True)
MALFORMED = {
    "no magic": (b"X" + GOOD[1:], "Bad message"),
    "short header": (GOOD[:7], "Invalid argument"),
    "truncated": (GOOD[:-1], "Invalid argument"),
    "too long": (GOOD + b"\0", "Invalid argument"),
    "version": (GOOD[:5] + b"\2" + GOOD[6:], "Package not installed"),
    "lengths": (GOOD[:8] + b"\xff\xff" + GOOD[10:], "Invalid argument"),
    "group": (blob("1.2.3", GENERATION_2012, SECRET, True),
              "Package not installed"),
    "generation": (blob(CRYPTOPRO_A, GENERATION_94, SECRET, True),
                   "Invalid argument"),
    "zero": (GOOD[:-32] + bytes(32), "Invalid argument"),
    "above q": (GOOD[:-32] + b"\xff" * 32, "Invalid argument"),
    "off the curve": (blob(CRYPTOPRO_A, GENERATION_2012, RANDOM[:64]),
                      "Invalid argument"),
}


@pytest.mark.parametrize("fault", MALFORMED)
def test_a_malformed_blob_is_refused(guest, fault):
    payload, error = MALFORMED[fault]
    guest.write("payload", payload)
    assert error in guest.run("keyctl padd asymmetric x @t <payload").stderr


@pytest.mark.parametrize("fault", ["point", "curve", "digest", "length"])
def test_a_certificate_with_a_bad_key_is_unusable(guest, trusted, fault):
    der = trusted["openssl-cryptopro-a"].certificate.read_bytes()
    key = der.index(b"\0\4\x40")
    offset = {"point": key + 9, "length": key + 2, "digest": key - 3,
              "curve": der.index(bytes.fromhex("2a850302022301")) + 3}[fault]
    guest.write("payload", tampered(der, offset))
    # The kernel takes in a key on a curve that it does not know.
    assert guest.run("key=$(keyctl padd asymmetric x %:test <payload) && "
                     "keyctl pkey_query $key 0 hash=streebog256").status
