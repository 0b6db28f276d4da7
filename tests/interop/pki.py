# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Certificates and CRLs that no tool would make, encoded here.

OpenSSL makes the keys and the signatures, so nothing of kgost's is involved.
"""

import base64
import functools
import hashlib
import json
import os
import tempfile
from pathlib import Path

from support import kgost, openssl

SEQUENCE, SET, OCTETS, BITS, UTF8 = 0x30, 0x31, 0x04, 0x03, 0x0C
NULL = b"\x05\x00"
TRUE = b"\x01\x01\xff"
USAGES = ["digitalSignature", "nonRepudiation", "keyEncipherment",
          "dataEncipherment", "keyAgreement", "keyCertSign", "cRLSign",
          "encipherOnly", "decipherOnly"]
# What `openssl genpkey` calls a key: its digest, and its signature's OID.
ALGORITHMS = {
    "gost2001": ("md_gost94", "1.2.643.2.2.3"),
    "gost2012_256": ("md_gost12_256", "1.2.643.7.1.1.3.2"),
    "gost2012_512": ("md_gost12_512", "1.2.643.7.1.1.3.3"),
}


def tlv(tag, *parts):
    body = b"".join(parts)
    if len(body) < 128:
        return bytes([tag, len(body)]) + body
    size = len(body).to_bytes((len(body).bit_length() + 7) // 8, "big")
    return bytes([tag, 0x80 | len(size)]) + size + body


def seq(*parts):
    return tlv(SEQUENCE, *parts)


def integer(value):
    return tlv(2, value.to_bytes(value.bit_length() // 8 + 1, "big"))


@functools.cache
def oid(dotted):
    first, second, *rest = map(int, dotted.split("."))
    body = b""
    for arc in [40 * first + second, *rest]:
        digits = [arc & 0x7F]
        while arc := arc >> 7:
            digits.insert(0, 0x80 | arc & 0x7F)
        body += bytes(digits)
    return tlv(6, body)


def year(number):
    """The first second of a year."""
    return tlv(0x17, b"%02d0101000000Z" % (number % 100))


def bounds(data):
    """Where the contents of the first element start and end."""
    if data[1] < 128:
        return 2, 2 + data[1]
    start = 2 + (data[1] & 0x7F)
    return start, start + int.from_bytes(data[2:start], "big")


def contents(element):
    return element[slice(*bounds(element))]


def members(element):
    rest, found = contents(element), []
    while rest:
        end = bounds(rest)[1]
        found.append(rest[:end])
        rest = rest[end:]
    return found


def replaced(element, path, change):
    """`element`, with `change` applied to the member at `path`."""
    if not path:
        return change(element)
    fields = members(element)
    fields[path[0]] = replaced(fields[path[0]], path[1:], change)
    return tlv(element[0], *fields)


def read_der(path):
    data = Path(path).read_bytes()
    if b"-----BEGIN" not in data:
        return data
    return base64.b64decode(data.split(b"-----")[2])


def pem(der, label="CERTIFICATE"):
    return (f"-----BEGIN {label}-----\n{base64.encodebytes(der).decode()}"
            f"-----END {label}-----\n").encode()


def save(path, *objects):
    """One object as DER, or several as PEM."""
    Path(path).write_bytes(objects[0] if len(objects) == 1
                           else b"".join(map(pem, objects)))
    return path


def name(text, tag=UTF8):
    value = text.encode() if isinstance(text, str) else text
    return seq(tlv(SET, seq(oid("2.5.4.3"), tlv(tag, value))))


def extension(dotted, value, critical=False):
    return seq(oid(dotted), TRUE if critical else b"", tlv(OCTETS, value))


def basic(ca=True, limit=None):
    return extension("2.5.29.19", seq(
        TRUE if ca else b"", b"" if limit is None else integer(limit)), True)


def usage(*names):
    bits = sum(0x8000 >> USAGES.index(each) for each in names)
    return extension("2.5.29.15", tlv(BITS, b"\7", bits.to_bytes(2, "big")),
                     True)


def point(url):
    return tlv(0xA0, tlv(0xA0, tlv(0x86, url.encode())))


def entry(serial, when=2021, reason=None, more=b""):
    if reason is not None:
        more += extension("2.5.29.21", bytes([10, 1, reason]))
    return seq(integer(serial), year(when), seq(more) if more else b"")


class Key:
    def __init__(self, algorithm, paramset, private=None):
        self.digest, signature = ALGORITHMS[algorithm]
        self.algorithm = seq(oid(signature))
        self.pem = private or openssl(
            "genpkey", "-algorithm", algorithm,
            "-pkeyopt", f"paramset:{paramset}").stdout
        self.spki = openssl("pkey", "-pubout", "-outform", "DER",
                            stdin=self.pem).stdout
        self.id = hashlib.sha1(self.spki).digest()

    def sign(self, tbs, algorithm=None):
        with tempfile.NamedTemporaryFile() as file:
            os.write(file.fileno(), self.pem)
            signature = openssl("dgst", f"-{self.digest}", "-sign", file.name,
                                stdin=tbs).stdout
        return seq(tbs, algorithm or self.algorithm,
                   tlv(BITS, b"\0", signature))


@functools.cache
def key(label, algorithm="gost2012_256", paramset="A"):
    """The same key for the same label, as making one takes two processes."""
    return Key(algorithm, paramset)


class Party:
    """A name, a key and a certificate, which is self-signed by default."""

    def __init__(self, subject, issuer=None, *extensions, own=None, serial=7,
                 years=(2020, 2049), spki=None, algorithm=None, ids=True):
        self.name = name(subject) if isinstance(subject, str) else subject
        self.key = own or key(subject)
        issuer = issuer or self
        if ids:
            extensions += (extension("2.5.29.14", tlv(OCTETS, self.key.id)),
                           issuer.authority())
        self.der = issuer.key.sign(seq(
            tlv(0xA0, integer(2)), integer(serial),
            algorithm or issuer.key.algorithm, issuer.name,
            seq(*map(year, years)), self.name, spki or self.key.spki,
            tlv(0xA3, seq(*extensions)) if extensions else b""), algorithm)

    def authority(self):
        return extension("2.5.29.35", seq(tlv(0x80, self.key.id)))

    def crl(self, entries=(), *extensions, years=(2021, 2049), ids=True):
        if ids:
            extensions += (self.authority(),)
        return self.key.sign(seq(
            integer(1), self.key.algorithm, self.name, *map(year, years),
            seq(*entries) if entries else b"",
            tlv(0xA0, seq(*extensions)) if extensions else b""))


def indefinite(element):
    """The same value in BER, with every constructed length indefinite."""
    if not element[0] & 0x20:
        return element
    return (element[:1] + b"\x80" + b"".join(map(indefinite, members(element)))
            + b"\0\0")


def root(*extensions, **options):
    return Party("Root", None, *(extensions or [basic()]), **options)


def verify(cert, anchors, *argv, certs=(), crls=(), status=0):
    """Runs `cert verify` in 2030, and returns all that it says."""
    for option, ders in (("--trust", [each.der for each in anchors]),
                         ("--cert", [each.der for each in certs]),
                         ("--crl", crls)):
        if ders:
            argv += (option, save(option.strip("-"), *ders))
    if "--at" not in argv:
        argv += ("--at", "2030-01-01")
    result = kgost("cert", "verify", *argv, save("leaf", cert.der),
                   status=status)
    return result.out + result.err


def refusal(*argv, **options):
    said = verify(*argv, status=1, **options)
    assert said.startswith("leaf: FAILED: ")
    return said


def key_file(label, *how):
    Path(f"{label}.key").write_bytes(key(label, *how).pem)
    return f"{label}.key"


def self_signed(label, *argv, how=(), **options):
    """Has kgost make LABEL.crt, and returns its result."""
    if "--subject" not in argv:
        argv += ("--subject", f"CN={label}")
    return kgost("cert", "self", "--key", key_file(label, *how), *argv,
                 "-o", f"{label}.crt", **options)


def shown(path):
    return json.loads(kgost("show", "--json", path).out)
