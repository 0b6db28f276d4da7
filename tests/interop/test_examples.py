# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The worked examples of RFC 4490, 4491 and 9215, and of the XMLDSig draft."""

import examples
import pytest
from example_values import RFC_4490, RFC_4491, RFC_9215, XMLDSIG
from examples import SAMPLE, private_key
from pki import members, read_der, save
from support import BUILD, DATA, kgost, needs_shared, run

XML = {"b1-2012-256-keyvalue": ("2012-256", examples.key_value),
       "b2-2012-512-keyvalue": ("2012-512", examples.key_value),
       "b3-2001-keyvalue": ("2001", examples.key_value),
       "b5-2012-256-derkey": ("2012-256", examples.der_key_value)}


def xml_example(name):
    key, key_info = XML[name]
    return examples.xmldsig(key, key_info(key))


def last_bit_changed(der):
    return save("changed", der[:-1] + bytes([der[-1] ^ 1]))


@pytest.mark.parametrize("key", RFC_4491)
def test_the_certificates_of_rfc_4491(key):
    der = examples.rfc_4491(key)
    argv = "cert", "verify", "--trust", save("cert", der)
    kgost(*argv, "--at", "2010-01-01", "cert")
    assert "expired at 2015" in kgost(*argv, "cert", status=1).out
    kgost(*argv, "--at", "2010-01-01", last_bit_changed(der), status=1)


@pytest.mark.parametrize("key", RFC_9215)
@pytest.mark.parametrize("kind", ["cert", "crl", "csr"])
def test_the_objects_of_rfc_9215(key, kind):
    objects = examples.rfc_9215(key)
    checks = ["--no-chain"] if kind == "csr" else [
        "--trust", save("root", objects["cert"]), "--at", "2014-01-01T12:00"]
    kgost("verify", *checks, save("whole", objects[kind]))
    kgost("verify", *checks, last_bit_changed(objects[kind]), status=1)


@pytest.mark.parametrize("key, values", [*RFC_9215.items(), *XMLDSIG.items()],
                         ids=[*RFC_9215, *XMLDSIG])
def test_a_private_key_gives_the_published_public_key(key, values):
    public = kgost("key", "public", "--der", "--key",
                   save("key", private_key(key))).stdout
    assert members(public)[1].endswith(values.public)


def test_the_signed_message_of_rfc_4490():
    der = examples.rfc_4490("signed")
    argv = ("cms", "verify", "--at", "2010-01-01", "-o", "-", "--trust",
            save("cert", examples.rfc_4491("2001")))
    assert kgost(*argv, save("whole", der)).stdout == SAMPLE
    kgost(*argv, last_bit_changed(der), status=1)


@pytest.mark.parametrize("kind", ["keyagree", "keytrans"])
def test_the_envelopes_of_rfc_4490(kind):
    der, mac = examples.rfc_4490(kind), RFC_4490[kind].mac
    argv = "cms", "decrypt", "--key", save("key", private_key("2001"))
    assert kgost(*argv, save("whole", der)).stdout == SAMPLE
    changed = save("changed", der.replace(mac, mac[:-1] + b"\0"))
    assert not kgost(*argv, changed, status=2).stdout


@pytest.mark.parametrize("name", XML)
def test_the_drafts_d_and_k_reproduce_its_documents(name):
    document, (key, _) = xml_example(name), XML[name]
    verify = "xml", "verify", "--no-chain", "-"
    kgost(*verify, stdin=document)
    kgost(*verify, stdin=document.replace(b">Data<", b">Date<"), status=1)

    sign = "xml", "sign", "--legacy", "--key", save("k", private_key(key)), "-"
    options = {"stdin": examples.blanked(document),
               "env": {"NONCE": XMLDSIG[key].nonce[::-1].hex()}}
    assert run(BUILD / "kgost-with-nonce", *sign, **options).stdout == document
    # The program that is shipped takes no nonce.
    assert kgost(*sign, **options).stdout != document


def test_the_drafts_signature_with_a_certificate():
    """This is B.4, with a certificate that is made here for the same key."""
    cert = kgost("cert", "self", "--key", save("k", private_key("2012-256")),
                 "--subject", "CN=Example", "--der").stdout
    document = examples.xmldsig("2012-256", examples.element(
        "X509Data", examples.element("X509Certificate", examples.text(cert))))
    kgost("xml", "verify", "--trust", save("cert", cert), "-", stdin=document)


@needs_shared
def test_these_are_the_standards_own_bytes():
    ours = {
        **{f"rfc4490/{kind}.der": examples.rfc_4490(kind)
           for kind in RFC_4490},
        **{f"rfc4491/gost{key}.cert.pem": examples.rfc_4491(key)
           for key in RFC_4491},
        **{f"rfc9215/{key}.{kind}.pem": der for key in RFC_9215
           for kind, der in examples.rfc_9215(key).items()},
        **{f"xmldsig/{name}.xml": xml_example(name) for name in XML}}
    assert ours == {path: read_der(DATA / "standards" / path) for path in ours}
