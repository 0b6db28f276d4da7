# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The requirements of RFC 4491 and RFC 9215, as docs/conformance.md lists."""

from pathlib import Path

import pytest

import pki
from pki import (BITS, NULL, OCTETS, Party, basic, contents, key, members, oid,
                 read_der, refusal, root, seq, shown, tlv, usage, verify)
from support import kgost, openssl

KEY_94, KEY_2001 = "1.2.643.2.2.20", "1.2.643.2.2.19"
KEY_256, KEY_512 = "1.2.643.7.1.1.1.1", "1.2.643.7.1.1.1.2"
HASH_94, HASH_256 = "1.2.643.2.2.30.1", "1.2.643.7.1.1.2.2"
OLD = "gost2001", "A"


def with_parameters(own, *parameters):
    algorithm, bits = members(own.spki)
    return seq(seq(members(algorithm)[0], *parameters), bits)


def made(*key_options):
    """A self-signed certificate on a new key of kgost's, in its parts."""
    Path("my.key").unlink(missing_ok=True)
    kgost("key", "gen", "--legacy", *key_options, "-o", "my.key")
    return made_on("my.key")


def made_on(key_file):
    return members(kgost("cert", "self", "--key", key_file, "--legacy",
                         "--subject", "CN=my", "--der").stdout)


@pytest.mark.parametrize("curve, signature, algorithm, size", [
    ("gost94-cryptopro-a", "1.2.643.2.2.4", KEY_94, 128),
    (None, "1.2.643.2.2.3", KEY_2001, 64),
    ("cryptopro-a", "1.2.643.7.1.1.3.2", KEY_256, 64),
    ("tc26-512-a", "1.2.643.7.1.1.3.3", KEY_512, 128),
])
def test_identifiers_and_encodings(curve, signature, algorithm, size):
    tbs, outer, value = (made("--curve", curve) if curve
                         else made_on(pki.key_file("old", *OLD)))
    assert outer == members(tbs)[2] == seq(oid(signature))
    assert contents(value)[0] == 0
    assert len(contents(value)) == 1 + (128 if algorithm == KEY_512 else 64)
    identifier, bits = members(members(tbs)[6])
    assert members(identifier)[0] == oid(algorithm)
    assert bits == tlv(BITS, b"\0", tlv(OCTETS, bits[-size:]))
    if algorithm in (KEY_94, KEY_2001):
        assert members(members(identifier)[1])[1:] == [oid(HASH_94)]


@pytest.mark.parametrize("how", [OLD, ("gost2012_256", "A"),
                                 ("gost2012_512", "A")])
def test_the_key_is_little_endian_x_then_y(how):
    tbs = made_on(pki.key_file("my", *how))[0]
    text = openssl("pkey", "-in", "my.key", "-text_pub", "-noout").out
    size = 64 if "512" in how[0] else 32
    point = b"".join(int(line.split(":")[1], 16).to_bytes(size, "little")
                     for line in text.split() if line[:2] in ("X:", "Y:"))
    assert members(tbs)[6].endswith(tlv(OCTETS, point))


@pytest.mark.parametrize("curve, parameters", [
    ("test-256", ["1.2.643.2.2.35.0", HASH_256]),
    ("cryptopro-a", ["1.2.643.2.2.35.1", HASH_256]),
    ("cryptopro-b", ["1.2.643.2.2.35.2", HASH_256]),
    ("cryptopro-c", ["1.2.643.2.2.35.3", HASH_256]),
    ("cryptopro-xcha", ["1.2.643.2.2.36.0", HASH_256]),
    ("cryptopro-xchb", ["1.2.643.2.2.36.1", HASH_256]),
    *((f"tc26-256-{letter}", [f"1.2.643.7.1.2.1.1.{number}"])
      for number, letter in enumerate("abcd", 1)),
    *((f"tc26-512-{letter}", [f"1.2.643.7.1.2.1.2.{number}"])
      for number, letter in enumerate("abc", 1)),
    ("test-512", ["1.2.643.7.1.2.1.2.0"]),
])
def test_digest_param_set_curve_by_curve(curve, parameters):
    identifier = members(members(made("--curve", curve)[0])[6])[0]
    assert members(identifier)[1] == seq(*map(oid, parameters))


def test_a_request_with_a_stray_digest_param_set_is_mended():
    own = key("my", "gost2012_256", "TCB")
    curve = oid("1.2.643.7.1.2.1.1.2")
    request = own.sign(seq(pki.integer(0), pki.name("my"), with_parameters(
        own, seq(curve, oid(HASH_256))), tlv(0xA0)))
    pki.self_signed("ca", "--profile", "ca")
    cert = kgost("cert", "issue", "--key", "ca.key", "--cert", "ca.crt",
                 "--der", pki.save("my.csr", request)).stdout
    assert with_parameters(own, seq(curve)) in cert


@pytest.mark.parametrize("curve", ["test-256", "test-512"])
def test_test_curves_need_legacy(curve):
    made("--curve", curve)
    subject = "--key", "my.key", "--subject", "CN=my"
    kgost("cert", "request", *subject, "--legacy", "-o", "my.csr")
    pki.self_signed("ca", "--profile", "ca")
    for argv in [("self", *subject), ("request", *subject),
                 ("issue", "--key", "ca.key", "--cert", "ca.crt", "my.csr")]:
        assert "a test curve" in kgost("cert", *argv, status=2).err


def test_new_names_of_curves_are_for_2012_keys_only():
    own = key("old", *OLD)
    top = root(own=own, spki=with_parameters(
        own, seq(oid("1.2.643.7.1.2.1.1.2"), oid(HASH_94))))
    assert "publicKeyParamSet" in verify(top, [top], status=2)


def test_signature_parameters_are_null_at_most():
    bare = contents(key("Root").algorithm)
    top = root(algorithm=seq(bare, NULL))
    verify(top, [top])
    top = root(algorithm=seq(bare, oid(HASH_256)))
    assert "has parameters" in refusal(top, [top])


def test_the_hash_follows_from_the_algorithm():
    """Neither the signature's OID nor digestParamSet can choose another."""
    own = key("old", *OLD)
    top = root(own=own, algorithm=key("Root").algorithm)
    assert "another kind" in refusal(top, [top])
    top = root(own=own, spki=with_parameters(
        own, seq(oid("1.2.643.2.2.35.1"), oid("1.2.643.2.2.30.0"))))
    verify(Party("Leaf", top), [top])


def test_parameters_have_the_stated_structure():
    own, curve = key("old", *OLD), oid("1.2.643.2.2.35.1")
    for cipher in "1.2.643.2.2.31.1", "1.2.643.2.2.31.2":
        top = root(own=own, spki=with_parameters(
            own, seq(curve, oid(HASH_94), oid(cipher))))
        verify(top, [top])
    for parameters in curve, seq(), seq(curve, pki.integer(1)):
        top = root(own=own, spki=with_parameters(own, parameters))
        assert "at byte" in verify(top, [top], status=2)


def test_a_key_of_the_wrong_size_is_malformed():
    algorithm, bits = members(key("Root").spki)
    for value in tlv(OCTETS, bits[-64:], b"\0"), bits[-64:]:
        top = root(spki=seq(algorithm, tlv(BITS, b"\0", value)))
        assert "subjectPublicKey" in verify(top, [top], status=2)


@pytest.mark.parametrize("absent", [b"", NULL])
@pytest.mark.parametrize("how", [("gost2001", "B"), ("gost2012_256", "B")])
def test_parameters_are_inherited(how, absent):
    def heir(label, issuer):
        own = key(label, *how)
        return Party(label, issuer, basic(), own=own,
                     spki=with_parameters(own, absent))

    top = root(own=key("Root", *how))
    first = heir("CA", top)
    second = heir("Other", first)
    leaf = Party("Leaf", second)
    verify(leaf, [top], certs=[first, second], crls=[second.crl()])
    kgost("crl", "verify", "--trust", "trust", "--cert", "cert", "crl")
    verify(leaf, [], "--no-chain", certs=[top, first, second])
    assert "curve" not in shown(pki.save("ca", first.der))["public_key"]
    leaf.der = leaf.der.replace(b"Leaf", b"Leak")
    assert "does not match" in refusal(leaf, [top], certs=[first, second])


def test_parameters_that_nobody_has_reject_the_certificate():
    own = key("old", *OLD)
    bare = with_parameters(own)
    top = root(own=own, spki=bare)
    for cert in top, Party("Leaf", top):
        assert "without parameters" in refusal(cert, [top])
        assert "without parameters" in refusal(cert, [top], "--no-chain")
    # Those of another algorithm do not count: RFC 5280, 6.1.4 (e).
    top = root()
    ca = Party("CA", top, basic(), own=own, spki=bare)
    assert "without parameters" in refusal(ca, [top])
    assert "without parameters" in refusal(Party("Leaf", ca), [top],
                                           certs=[ca])


def test_parameters_of_a_94_key_are_inherited():
    for label in "ca", "my":
        kgost("key", "gen", "--legacy", "--curve", "gost94-cryptopro-a",
              "-o", f"{label}.key")
    subject = "--legacy", "--der", "--profile", "ca", "--subject"
    kgost("cert", "self", "--key", "my.key", *subject, "CN=my", "-o", "my.crt")
    kgost("crl", "issue", "--key", "my.key", "--cert", "my.crt", "--legacy",
          "-o", "my.crl")
    fields = members(members(read_der("my.crt"))[0])
    fields[6] = seq(seq(oid(KEY_94)), members(fields[6])[1])
    fields[3] = pki.name("ca")
    # OpenSSL lacks such keys, but CMS without attributes signs bare bytes.
    kgost("cert", "self", "--key", "ca.key", *subject, "CN=ca", "-o", "ca.crt")
    signed = kgost("cms", "sign", "--key", "ca.key", "--cert", "ca.crt",
                   "--legacy", "--no-attributes", "--detached",
                   pki.save("tbs", seq(*fields))).stdout
    pki.save("heir", seq(seq(*fields), fields[2],
                         tlv(BITS, b"\0", signed[-64:])))
    kgost("verify", "--trust", "ca.crt", "--cert", "heir", "heir", "my.crl")
    kgost("verify", "--trust", "heir", "my.crl", status=1)


@pytest.mark.parametrize("dropped, unused", [(0, 7), (1, 0), (1, 1)])
def test_dropped_zero_bits_of_a_key_are_put_back(dropped, unused):
    algorithm = members(key("old", *OLD).spki)[0]
    # The public key of this scalar ends in a zero byte, after an even one.
    own = pki.Key(*OLD, pki.pem(seq(pki.integer(0), algorithm, tlv(
        OCTETS, (815).to_bytes(32, "little"))), "PRIVATE KEY"))
    assert own.spki[-1] == own.spki[-2] % 2 == 0
    octets = tlv(OCTETS, own.spki[-64:])[:66 - dropped]
    top = root(own=own, spki=seq(algorithm,
                                 tlv(BITS, bytes([unused]), octets)))
    verify(Party("Leaf", top), [top])


def test_a_key_off_its_curve_is_refused():
    top, spki = root(), key("Leaf").spki
    leaf = Party("Leaf", top, spki=spki[:-9] + bytes(9))
    assert "not an element" in refusal(leaf, [top])


def test_encipher_only_and_decipher_only_exclude_each_other():
    top = root()
    names = "keyAgreement", "encipherOnly", "decipherOnly"
    verify(Party("Leaf", top, usage(*names[::2])), [top])
    assert "both" in refusal(Party("Leaf", top, usage(*names)), [top])
    argv = [part for each in names for part in ("--key-usage", each)]
    assert "exclude" in pki.self_signed("my", *argv, status=2).err
    pki.self_signed("my", *argv[:2], *argv[4:])
    assert "Key Agreement, Decipher Only" in openssl(
        "x509", "-in", "my.crt", "-text").out


@pytest.mark.parametrize("argv, said", [
    (["--key-usage", "dataEncipherment"], "may not have dataEncipherment"),
    (["--key-usage", "keyAgreement", "--profile", "ca"], "may only sign"),
    (["--key-usage", "keyCertSign"], "needs the profile ca"),
    (["--key-usage", "encipherOnly"], "need keyAgreement"),
])
def test_key_usages_of_old_keys(argv, said):
    assert said in pki.self_signed("old", "--legacy", *argv, how=OLD,
                                   status=2).err


def test_key_agreement_needs_its_flag():
    top = root()
    assert "lacks keyAgreement" in refusal(
        Party("Leaf", top, usage("keyEncipherment")), [top],
        "--purpose", "agree")
    for profile in "encrypt", "general":
        pki.self_signed("my", "--profile", profile)
        kgost("cert", "verify", "--purpose", "agree", "--trust", "my.crt",
              "my.crt")


@pytest.mark.parametrize("argv", [["--profile", "sign"], ["--policy", "KC1"]])
def test_a_key_for_legal_signatures_only_signs(argv):
    pki.self_signed("my", *argv)
    assert pki.extension("2.5.29.15", tlv(BITS, b"\6\xc0"), True) in (
        read_der("my.crt"))


@pytest.mark.parametrize("how, digest", [
    (("gost2012_256", "A"), HASH_256),
    (("gost2012_512", "A"), "1.2.643.7.1.1.2.3"),
])
def test_a_hash_algorithm_has_no_parameters(how, digest):
    pki.self_signed("my", how=how)
    signed = kgost("cms", "sign", "--key", "my.key", "--cert", "my.crt",
                   "my.crt").stdout
    assert seq(oid(digest)) in signed and oid(digest) + NULL not in signed
