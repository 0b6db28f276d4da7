# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Fields and faults that come only in what other software has written."""

import examples
import pytest
from cms_support import cms, person
from cms_support import shown as shown_message
from keyfiles import write
from pki import (BITS, TRUE, basic, entry, extension, integer, members, name,
                 oid, replaced, save, seq, shown, tlv)
from support import kgost
from xml_support import (ENVELOPED, changed, keys_fixture,  # noqa: F401
                         reference, sign, template, xml)

EXAMPLE = examples.rfc_9215("d2-256-tc26a")
YEAR_2060 = tlv(0x18, b"20600101000000Z")


def altered(kind, path, value):
    """The example with another field, and so with a wrong signature."""
    return save(kind, replaced(EXAMPLE[kind], path, lambda _: value))


def crl_with(*fields):
    return altered("crl", (0, 4), YEAR_2060 + b"".join(fields))


def test_extensions_of_a_certificate():
    found = shown(altered("cert", (0, 7, 0), seq(
        basic(limit=3),
        extension("2.5.29.17", seq(tlv(0xA4, name("Other")))),
        extension("2.5.29.16", seq(tlv(0x81, b"20600101000000Z"))))))[
            "extensions"]
    assert found["basicConstraints"]["path_length"] == "3"
    assert found["subjectAltName"]["directory"] == ["CN=Other"]
    assert found["privateKeyUsagePeriod"]["not_after"].startswith("2060-")
    assert "not_before" not in found["privateKeyUsagePeriod"]


def test_fields_of_a_crl():
    point = tlv(0xA0, tlv(0xA0, tlv(0x86, b"http://ca/crl")))
    found = shown(crl_with(
        seq(entry(1, more=extension("2.5.29.29", seq(tlv(0xA4, name("B")))))),
        tlv(0xA0, seq(
            extension("2.5.29.20", integer(1 << 70)),
            extension("2.5.29.18", seq(tlv(0x82, b"ca.example"))),
            extension("2.5.29.28", seq(point, b"\x81" + TRUE[1:]), True)))))
    assert found["next_update"].startswith("2060-")
    assert len(found["revoked"]) == 1
    found = found["extensions"]
    assert found["cRLNumber"]["number_hex"] == "40" + "00" * 8
    assert found["issuerAltName"]["dns"] == ["ca.example"]
    assert found["issuingDistributionPoint"]["uri"] == ["http://ca/crl"]
    assert found["issuingDistributionPoint"]["scope"] == [
        "onlyContainsUserCerts"]


@pytest.mark.parametrize("kind, path, value, words", [
    ("cert", (0, 1), tlv(2), "serialNumber"),
    ("cert", (0, 2), seq(oid("1.2.3")), "differs from signatureAlgorithm"),
    ("csr", (0, 2), seq(), "request"),
    ("csr", (1,), seq(oid("1.2.3")), "1.2.3, which is not supported"),
    ("crl", (0, 4), YEAR_2060 + seq(seq(integer(1))), "CRL")])
def test_a_bad_field_is_named(kind, path, value, words):
    assert words in kgost("verify", "--no-chain", altered(kind, path, value),
                          status=2).err


def test_a_public_key_that_is_not_on_its_curve():
    point = tlv(BITS, b"\0", tlv(4, bytes([1]) * 64))
    assert "not an element of its group" in kgost(
        "verify", "--no-chain", altered("csr", (0, 2, 1), point), status=1).out


def test_a_name_with_an_overlong_character():
    subject = shown(altered("csr", (0, 1), name(b"a\xc0\xafb")))["subject"]
    assert subject == "CN=aÀ¯b"


def test_a_digest_is_shown():
    message = cms("digest", "-", stdin=b"text").stdout
    assert shown_message(message)["digest"] == "Streebog-256"


def test_a_missing_originator_is_named():
    alice, bob = person("Alice"), person("Bob")
    cms("encrypt", *bob.to, *alice.signs[:4], "--no-certs", "-",
        "-o", "sealed", stdin=b"text")
    decrypt = "decrypt", "--key", bob.key, "sealed"
    serial = shown(alice.cert)["serial"]
    assert f"sender's certificate (serial {serial}" in cms(*decrypt,
                                                           status=2).err
    assert cms(*decrypt, "--cert", alice.cert).stdout == b"text"


def test_an_xml_signature_is_shown(keys):
    blank = template(reference("", ENVELOPED),
                     rest="<KeyInfo><X509Data/><KeyValue/></KeyInfo>")
    document = f"<a>{blank}</a>".encode()
    found = shown(write("a.xml", sign(document, *keys.alice)))
    assert (found["encoding"], found["root"]) == ("UTF-8", "/a")
    signature, = found["signatures"]
    assert signature["references"][0]["uri"] == ""
    assert len(signature["key_info"]) == 2
    assert "CN=alice" in kgost("show", "a.xml").out
    assert shown(write("b.xml", document))["signatures"][0]["template"]


def test_indenting_after_signing_is_named_as_the_likely_cause():
    document = examples.xmldsig("2012-256", examples.key_value("2012-256"))
    assert "whitespace" in xml(
        "verify", changed(document, b"   <Transforms", b"<Transforms"),
        "--no-chain", status=1).out


def test_a_certificate_with_no_gost_key_is_passed_over():
    foreign = replaced(EXAMPLE["cert"], (0, 6), lambda key: seq(
        seq(oid("1.2.840.113549.1.1.1")), members(key)[1]))
    key_info = examples.element("X509Data", examples.element(
        "X509Certificate", examples.text(foreign)))
    xml("verify", examples.xmldsig(
        "2012-256", key_info + examples.key_value("2012-256")), "--no-chain")
