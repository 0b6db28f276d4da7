# SPDX-License-Identifier: GPL-2.0 OR MIT
"""`module verify` and `module attach` accept what the kernel does."""

import lzma
import struct

import pytest
import signers
from pki import (OCTETS, SET, contents, indefinite, integer, oid, replaced,
                 seq, tlv)
from support import kgost

pytestmark = pytest.mark.guests("6.1", "6.12", "7.x")

SIGNER = "kgost-cryptopro-a"


@pytest.fixture(scope="module")
def parts(trusted, module_key, tmp_path_factory):
    """Certificates and a CRL for a signature to carry."""
    folder = tmp_path_factory.mktemp("parts")
    for line in ["key gen --legacy --gost2001 -o old.key",
                 "key gen --curve cryptopro-a -o ca.key",
                 "key public --key old.key -o old.pub",
                 "key public --key ca.key -o ca.pub",
                 *(f"cert self --legacy --key {name}.key --subject CN={name} "
                   f"--profile ca --der -o {name}" for name in ("old", "ca")),
                 *(f"cert issue --legacy --key {ca}.key --cert {ca} --subject "
                   f"CN=a {key}.pub --der -o {key}-by-{ca}"
                   for key, ca in [("old", "ca"), ("ca", "old"),
                                   ("ca", "ca")]),
                 "crl issue --key ca.key --cert ca --der -o crl"]:
        kgost(*line.split(), cwd=folder)
    return {"own": trusted[SIGNER].certificate.read_bytes(),
            "rsa": module_key.certificate.read_bytes(),
            **{path.name: path.read_bytes() for path in folder.iterdir()}}


def long_length(element):
    body = contents(element)
    return element[:1] + b"\x83" + len(body).to_bytes(3, "big") + body


def forms(der, parts):
    """Encodings of a signature: those that load, and those that do not."""
    def changed(change, *path):
        return replaced(der, (1, 0, *path), change)

    def carrying(tag, *items):
        return changed(lambda signers: tlv(tag, *items) + signers, 3)

    def padded(size):
        def with_attribute(length):
            return changed(lambda value: value + tlv(0xA1, seq(
                oid("1.2.3"), tlv(SET, tlv(OCTETS, bytes(length))))), 3, 0, 4)
        return with_attribute(size - len(with_attribute(1000)) + 1000)

    def dated(time):
        return carrying(0xA0, replaced(parts["ca-by-ca"], (0, 4, 0),
                                       lambda _: time))

    good = {
        "plain": der, "65,535 bytes": padded(65535),
        "an indefinite length": b"\x30\x80" + contents(der) + bytes(2),
        "no certificates": carrying(0xA0),
        "its own certificate": carrying(0xA0, parts["own"]),
        "a chain": carrying(0xA0, parts["ca-by-ca"], parts["ca"]),
        "an RSA certificate": carrying(0xA0, parts["rsa"]),
        "a date in 2050": dated(tlv(0x18, b"20500101000000Z")),
    }
    bad = {
        "65,536 bytes": padded(65536),
        "a CRL": carrying(0xA1, parts["crl"]),
        "a 2001 certificate": carrying(0xA0, parts["old"]),
        "a 2001 key": carrying(0xA0, parts["old-by-ca"]),
        "a 2001 issuer": carrying(0xA0, parts["own"], parts["ca-by-old"]),
        "a date in 1969": dated(tlv(0x17, b"690101000000Z")),
        "a long date in 2049": dated(tlv(0x18, b"20490101000000Z")),
        "no CRLs": carrying(0xA1),
        "an issuer in BER": changed(indefinite, 3, 0, 1, 0),
        "an issuer in capitals": der.replace(b"kgost-crypto", b"KGOST-CRYPTO"),
        "no digests": changed(lambda _: tlv(SET), 1),
        "a long length": long_length(der),
        "a long inner length": changed(long_length, 3, 0, 4),
        "version 3": changed(lambda _: integer(3), 0),
        "version 4": changed(lambda _: integer(4), 0),
        "a signer of version 3": changed(lambda _: integer(3), 3, 0, 0),
        "a value in pieces": changed(lambda value: tlv(0x24, value), 3, 0, 4),
    }
    return good, bad


def test_encodings_of_a_signature(guest, trusted, parts, tmp_path):
    signer, module = trusted[SIGNER], tmp_path / "dummy.ko"
    body = signers.unsigned_module(guest.kernel, "dummy")
    module.write_bytes(body)
    signer.sign("module", "--detached", module, "-o", tmp_path / "signature")
    good, bad = forms((tmp_path / "signature").read_bytes(), parts)

    verdicts = {}
    for name, der in {**good, **bad}.items():
        tail = der + struct.pack(">2xB5xI", 2, len(der)) + signers.MARKER
        guest.write("/tmp/tail", tail)
        loads = guest.run("""cat /signed/unsigned.ko tail >form.ko
            insmod form.ko && rmmod dummy""")
        module.write_bytes(body + tail)
        (tmp_path / "signature").write_bytes(der)
        verifies = kgost("module", "verify", "--trust", signer.certificate,
                         module, status=None)
        # Only the certificate can show how its issuer is spelt.
        cert = ["--cert", signer.certificate] * ("capitals" in name)
        attaches = kgost("module", "attach", "--signature",
                         tmp_path / "signature", *cert, module, status=None)
        verdicts[name] = [not each.status
                          for each in (loads, verifies, attaches)]
    assert verdicts == {name: [name in good] * 3 for name in verdicts}


@pytest.mark.guests("6.12", "7.x")
@pytest.mark.parametrize("packing, warning", [
    ("crc32", None), ("none", None), ("padded", None), ("crc64", "not CRC32"),
    ("two streams", "several streams")])
def test_where_the_kernel_unpacks(guest, trusted, packing, warning, tmp_path):
    def xz(data, check=lzma.CHECK_CRC32):
        return lzma.compress(data, check=check, preset=1)

    signer, module = trusted[SIGNER], tmp_path / "dummy.ko"
    body = signers.unsigned_module(guest.kernel, "dummy")
    module.write_bytes(body)
    signer.sign_module(module)
    data, packed = module.read_bytes(), tmp_path / "dummy.ko.xz"
    packed.write_bytes({
        "crc32": xz(data), "none": xz(data, lzma.CHECK_NONE),
        "padded": xz(data) + bytes(8) + xz(b""),
        "crc64": xz(data, lzma.CHECK_CRC64),
        "two streams": xz(body) + xz(data[len(body):])}[packing])

    def loads_and_says():
        guest.write("/tmp/dummy.ko.xz", packed.read_bytes())
        return (not guest.run("load_compressed dummy.ko.xz && rmmod dummy"
                              ).status,
                kgost("module", "verify", "--trust", signer.certificate,
                      packed).out)

    loads, said = loads_and_says()
    assert loads == (not warning) == ("will not load" not in said)
    assert not warning or warning in said
    # Signing packs the module again, in the kernel's way.
    signer.sign_module(packed)
    assert loads_and_says() == (True, f"{packed}: OK\n")
