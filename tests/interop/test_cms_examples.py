# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Every CMS file of the standards and of other programs."""

import csv

import pytest

from cms_support import cms, report
from support import DATA, kgost, needs_shared

pytestmark = needs_shared

RFC4491 = "standards/rfc4491/gost2001"
SAMPLE = b"sample text\n"
CASES = {}


def case(path, expected, verb, **options):
    CASES[path] = (expected, verb, [
        word for name, value in options.items()
        for word in ("--" + name.replace("_", "-"), DATA / value)])


for path in ("standards/rfc4490/signed.der", "real/rfc/rfc4490-signed.der",
             "real/gnutls/rfc4490.p7b"):
    case(path, SAMPLE, "verify", cert=f"{RFC4491}.cert.pem")
for path in ("standards/rfc4490/keyagree.der", "real/rfc/rfc4490-env-a.der",
             "standards/rfc4490/keytrans.der", "real/rfc/rfc4490-env-b.der"):
    case(path, SAMPLE, "decrypt", key=f"{RFC4491}.key.pem")

TC26 = "standards/tc26-cms"
for folder in TC26, "real/gost-engine/tc26_cms":
    for name in "signed_a111", "signed_a121", "hashed_a311", "hashed_a321":
        case(f"{folder}/{name}.pem", f"{TC26}/{name[:6]}.plain", "verify")
    for name, bits in [("agree_a211", 512), ("agree_a221", 256),
                       ("trans_a231", 256), ("trans_a241", 512)]:
        case(f"{folder}/encrypted_key{name}.pem", f"{TC26}/enveloped.plain",
             "decrypt", key=f"{folder}/recipient{bits}_key.pem",
             cert=f"{folder}/sender256_cert.pem")
    for name in "magma_a411", "kuznyechik_a421":
        case(f"{folder}/encrypted_{name}.pem", f"{TC26}/encrypted.plain",
             "decrypt", secret_file=f"{TC26}/encrypted_data_key.hex")

OLD = "real/tc26/2014"
for bits in 256, 512:
    case(f"{OLD}-signed-{bits}.der", b"Test message", "verify",
         cert=f"{OLD}-cert-{bits}.der")
    for form in "ktri", "kari":
        case(f"{OLD}-env-{form}-{bits}.der",
             b"Test data to encrypt.\n" * 100 if (form, bits) == ("ktri", 256)
             else b"Test message", "decrypt", key=f"{OLD}-key-{bits}.der")
case(f"{OLD}-digested-512.der", (b"0123456789" * 7)[:63], "verify")
case(f"{OLD}-digested-256.der", "Се ветри, Стрибожи внуци, веютъ с моря "
     "стрелами на храбрыя плъкы Игоревы".encode("cp1251"), "verify")

BC = "real/bc-java"
case(f"{BC}/cryptopro-signed-2001.p7s", b"Some Data HERE!!", "verify")
case(f"{BC}/detached-2012.p7s", b"\1\2\3", "verify",
     content=f"{BC}/detached-2012.content")
for message, owner in [("2001_Rand", "2001_Rand"), ("2012_Reci", "2012_Reci"),
                       ("2001_Rand_Gen", "2001_Rand_Reci"),
                       ("2012_512_Reci", "2012_512_Reci"),
                       ("2012_KeyTrans", "2012_KeyTrans_Reci")]:
    case(f"{BC}/envelopes/gost{message}_Msg.der",
         b"Hello world!" if message == "2001_Rand" else b"Hello World!",
         "decrypt", key=f"{BC}/envelopes/gost{owner}_Key.der")


@pytest.mark.parametrize("path", CASES)
def test_example(path):
    expected, verb, options = CASES[path]
    if isinstance(expected, str):
        expected = (DATA / expected).read_bytes()
    flags = ["--no-chain"] * (verb == "verify")
    assert cms(verb, *flags, *options, DATA / path,
               "-o", "-").stdout == expected
    assert "content type: data" in kgost("show", DATA / path).out


def test_no_example_is_left_out():
    kinds = ("signed", "enveloped", "digested", "encryptedData")
    with open(DATA / "real/MANIFEST.tsv", errors="replace") as manifest:
        listed = {"real/" + row[0] for row in csv.reader(
            manifest, delimiter="\t", quoting=csv.QUOTE_NONE)
            if row[1].split("/")[0] in kinds}
    assert listed == {path for path in CASES if path.startswith("real/")}


def test_report_of_an_example():
    signer, = report("--no-chain", DATA / TC26 / "signed_a111.pem")["signers"]
    assert signer["time"] == "2019-03-20T19:55:22Z"
    assert signer["digest"] == "Streebog-512"
    assert (signer["signature_valid"], signer["trusted"]) == (True, None)
