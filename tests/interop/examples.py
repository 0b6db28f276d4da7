# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The standards' worked examples, put together from their numbers."""

import base64
import re

from example_values import RFC_4490, RFC_4491, RFC_9215, XMLDSIG
from keyfiles import pkcs8
from pki import (BITS, NULL, OCTETS, SET, UTF8, basic, contents, integer, name,
                 oid, seq, tlv)

PRINTABLE, IA5, UTC, GENERALIZED = 0x13, 0x16, 0x17, 0x18
CRYPTOPRO, TC26 = "1.2.643.2.2", "1.2.643.7.1"
GOST_94, STREEBOG_256 = f"{CRYPTOPRO}.30.1", f"{TC26}.1.2.2"
DATA, SBOX = oid("1.2.840.113549.1.7.1"), oid(f"{CRYPTOPRO}.31.1")
SAMPLE = b"sample text\n"
DSIG = "http://www.w3.org/2000/09/xmldsig#"
CPXMLSEC = "urn:ietf:params:xml:ns:cpxmlsec"

# The algorithm of each key, and then its parameters.
KEYS = {
    "94": [f"{CRYPTOPRO}.20", f"{CRYPTOPRO}.32.2", GOST_94],
    "2001": [f"{CRYPTOPRO}.19", f"{CRYPTOPRO}.36.0", GOST_94],
    "d1-256-test": [f"{TC26}.1.1.1", f"{CRYPTOPRO}.35.0", STREEBOG_256],
    "d2-256-tc26a": [f"{TC26}.1.1.1", f"{TC26}.2.1.1.1"],
    "d3-512-test": [f"{TC26}.1.1.2", f"{TC26}.2.1.2.0"],
    "2012-256": [f"{TC26}.1.1.1", f"{CRYPTOPRO}.36.0", STREEBOG_256],
    "2012-512": [f"{TC26}.1.1.2", f"{TC26}.2.1.2.2", f"{TC26}.1.2.3"],
}


def key_algorithm(key):
    algorithm, *parameters = map(oid, KEYS[key])
    return seq(algorithm, seq(*parameters))


def public_key(key, value):
    return seq(key_algorithm(key), tlv(BITS, b"\0", tlv(OCTETS, value)))


def private_key(key):
    value = {**RFC_4491, **RFC_9215, **XMLDSIG}[key].private
    return pkcs8(value[::-1], algorithm=KEYS[key][0], parameters=KEYS[key][1:])


def signed(fields, algorithm, signature):
    return seq(seq(*fields), algorithm, tlv(BITS, b"\0", signature))


def rfc_4491_name(key):
    return seq(*(tlv(SET, seq(oid(kind), tlv(tag, text.encode())))
                 for kind, tag, text in [
                     ("2.5.4.3", UTF8, f"GostR3410-{key} example"),
                     ("2.5.4.10", UTF8, "CryptoPro"),
                     ("2.5.4.6", PRINTABLE, "RU"),
                     ("1.2.840.113549.1.9.1", IA5,
                      f"GostR3410-{key}@example.com")]))


def rfc_4491(key):
    values, subject = RFC_4491[key], rfc_4491_name(key)
    arc, time = {"94": (4, b"123250Z"), "2001": (3, b"141820Z")}[key]
    algorithm = seq(oid(f"{CRYPTOPRO}.{arc}"))
    return signed([tlv(2, values.serial), algorithm, subject,
                   seq(tlv(UTC, b"050816", time), tlv(UTC, b"150816", time)),
                   subject, public_key(key, values.public)],
                  algorithm, values.signature)


def rfc_9215(key):
    """The certificate, the CRL and the request."""
    values, wide = RFC_9215[key], "512" in key
    algorithm = seq(oid(f"{TC26}.1.3.{2 + wide}"))
    subject = name("Example", PRINTABLE)
    public = public_key(key, values.public)
    validity = seq(tlv(UTC, b"010101000000Z"),
                   tlv(GENERALIZED, b"20501231000000Z"))
    return {
        "cert": signed([tlv(0xA0, integer(2)), integer(10 + wide), algorithm,
                        subject, validity, subject, public,
                        tlv(0xA3, seq(basic()))],
                       algorithm, values.certificate),
        "crl": signed([integer(1), algorithm, subject,
                       tlv(UTC, b"140101000000Z"), tlv(UTC, b"140102000000Z")],
                      algorithm, values.crl),
        "csr": signed([integer(0), subject, public, tlv(0xA0)], algorithm,
                      values.request),
    }


def rfc_4490(kind):
    values = RFC_4490[kind]
    party = seq(rfc_4491_name("2001"), tlv(2, RFC_4491["2001"].serial))
    if kind == "signed":
        digest = seq(oid(f"{CRYPTOPRO}.9"), NULL)
        signer = seq(integer(1), party, digest,
                     seq(oid(KEYS["2001"][0]), NULL),
                     tlv(OCTETS, values.signature))
        return seq(oid("1.2.840.113549.1.7.2"), tlv(0xA0, seq(
            integer(1), tlv(SET, digest),
            seq(DATA, tlv(0xA0, tlv(OCTETS, SAMPLE))), tlv(SET, signer))))

    wrapped = seq(tlv(OCTETS, values.wrapped), tlv(OCTETS, values.mac))
    ephemeral = contents(public_key("2001", values.public))
    ukm = tlv(OCTETS, values.ukm)
    if kind == "keyagree":
        version, recipient = 2, tlv(
            0xA1, integer(3), tlv(0xA0, tlv(0xA1, ephemeral)), tlv(0xA1, ukm),
            seq(oid(f"{CRYPTOPRO}.96"),
                seq(oid(f"{CRYPTOPRO}.13.0"), seq(SBOX))),
            seq(seq(party, tlv(OCTETS, wrapped))))
    else:
        version, recipient = 0, seq(
            integer(0), party, key_algorithm("2001"), tlv(OCTETS, seq(
                wrapped, tlv(0xA0, SBOX, tlv(0xA0, ephemeral), ukm))))
    cipher = seq(oid(f"{CRYPTOPRO}.21"), seq(tlv(OCTETS, values.iv), SBOX))
    return seq(oid("1.2.840.113549.1.7.3"), tlv(0xA0, seq(
        integer(version), tlv(SET, recipient),
        seq(DATA, cipher, tlv(0x80, values.ciphertext)))))


def text(data):
    return base64.b64encode(data).decode()


def element(tag, *children, **attributes):
    """The lines of an element, laid out as the draft's signatures need."""
    start = " ".join([tag, *(f'{k}="{v}"' for k, v in attributes.items())])
    if not children:
        return [f"<{start} />"]
    if isinstance(children[0], str):
        return [f"<{start}>{children[0]}</{tag}>"]
    return [f"<{start}>", *(f"   {line}" for c in children for line in c),
            f"</{tag}>"]


def key_value(key):
    tag = "GOSTR34102001" if key == "2001" else f"GOSTR3410{key}-"
    return element("KeyValue", element(
        f"{tag}KeyValue", element("NamedCurve", URI=f"urn:oid:{KEYS[key][1]}"),
        element("PublicKey", text(XMLDSIG[key].public)), xmlns=CPXMLSEC))


def der_key_value(key):
    return element("DEREncodedKeyValue",
                   text(public_key(key, XMLDSIG[key].public)),
                   xmlns="http://www.w3.org/2009/xmldsig11#")


def xmldsig(key, key_info):
    values, prefix = XMLDSIG[key], f"{CPXMLSEC}:algorithms:"
    c14n = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
    digest = "gostr3411" + ("" if key == "2001" else key)
    signed_info = element(
        "SignedInfo", element("CanonicalizationMethod", Algorithm=c14n),
        element("SignatureMethod",
                Algorithm=f"{prefix}gostr3410{key[:4]}-{digest}"),
        element("Reference",
                element("Transforms", element("Transform", Algorithm=c14n)),
                element("DigestMethod", Algorithm=prefix + digest),
                element("DigestValue", text(values.digest)), URI="#ToSign"))
    lines = element(
        "root", element("DataToSign", "Data", Id="ToSign"),
        element("Signature", signed_info,
                element("SignatureValue", text(values.signature)),
                element("KeyInfo", key_info), xmlns=DSIG))
    return ('\ufeff<?xml version="1.0" encoding="utf-8"?>' +
            "\r\n".join(lines)).encode()


def blanked(document):
    """The template of a signed document."""
    return re.sub(
        rb"(<(DigestValue|SignatureValue|DEREncodedKeyValue)\b[^>]*>)[^<]+",
        rb"\1", document)
