# SPDX-License-Identifier: GPL-2.0 OR MIT
"""PKCS#12 with OpenSSL and certtool, and every key among the outside files."""

import json
import os
import re
from pathlib import Path

import keyfiles
import pytest
from pki import OCTETS, integer, members, oid, read_der, seq, tlv
from support import DATA, kgost, needs_shared, openssl, run

TC26 = "Пароль для PFX"
PASSWORDS = {
    "bc-java/gostPfx.p12": "1", "bc-java/gostPfxFoo123.p12": "foo123",
    "cryptopro-corefx": "", "gnutls": TC26, "tc26": TC26,
    "i-novus": "12345678", "xmlsec": "secret123",
}


def password_of(path):
    name = "/".join(path.parts[-2:])
    return PASSWORDS.get(name, PASSWORDS.get(path.parent.name, ""))


def unpack(path, password, **options):
    """Leaves the files key and certs. It fails unless a certificate fits."""
    return kgost("key", "convert", "--key", path, "--pass-env", "P", "--der",
                 "--cert-out", "certs", "-o", "key", env={"P": password},
                 **options)


def named(path):
    # pytest asks for the name of a placeholder if there are no files.
    return str(path).removeprefix(f"{DATA}/")


@pytest.fixture
def pair():
    keyfiles.write("k", keyfiles.pkcs8())
    kgost("cert", "self", "--key", "k", "--subject", "CN=Leaf", "-o", "c")
    kgost("key", "gen", "-o", "other")
    kgost("cert", "self", "--key", "other", "--subject", "CN=CA", "-o", "ca")


def pack(password, *options):
    kgost("key", "convert", "--key", "k", "--cert", "ca", "--cert", "c",
          "--new-pass-env", "P", "--iterations", 1000, *options,
          "-o", "out.p12", env={"P": password})


@needs_shared
@pytest.mark.parametrize("path", sorted(
    [*DATA.rglob("*.p12"), *DATA.rglob("*.pfx")]), ids=named)
def test_a_real_pfx_opens_and_its_certificate_confirms_the_key(path):
    unpack(path, password_of(path))
    spki = openssl("x509", "-in", "certs", "-pubkey", "-noout").stdout
    assert openssl("pkey", "-inform", "DER", "-in", "key",
                   "-pubout").stdout[-44:] == spki[-44:]


@needs_shared
@pytest.mark.parametrize("name", [
    "cryptopro-corefx/2012_256.pfx", "tc26/pfx2020-b.p12"])
def test_a_wrong_password_is_called_so(name):
    assert "wrong password" in unpack(DATA / "real" / name, "x", status=2).err
    assert not os.listdir()


@needs_shared
def test_a_cryptopro_export_signs_as_it_is():
    kgost("cms", "sign", "--key", DATA / "real/cryptopro-corefx/2012_512.pfx",
          "-", "-o", "signed", stdin=b"text")
    assert openssl("cms", "-verify", "-noverify", "-inform", "DER",
                   "-in", "signed").stdout == b"text"


def manifest_keys():
    manifest = DATA / "real/MANIFEST.tsv"
    for line in manifest.read_text().splitlines() if DATA.is_dir() else []:
        name, kind, *_ = *line.split("\t"), ""
        if kind.startswith("p8"):
            yield pytest.param(DATA / "real" / name, line, id=name)


@needs_shared
@pytest.mark.parametrize("path, line", manifest_keys())
def test_a_real_key_is_the_one_expected(path, line):
    shown = json.loads(kgost("show", "--json", "--pass-env", "P", path,
                             env={"P": password_of(path)}).out)
    value = bytes.fromhex(shown["public_key"]["value"])
    if expected := re.search(r"pubX=(\w+)", line):
        x = int.from_bytes(value[:len(value) // 2], "little")
        assert f"{x:X}".startswith(expected[1].lstrip("0"))
    else:
        cert = str(path).replace("_Key.", "_Cert.").replace("-key.", "-cert.")
        assert value in read_der(cert)


@needs_shared
@pytest.mark.parametrize("path", sorted(DATA.rglob("*.priv.hex")), ids=named)
def test_the_standards_keys_have_the_published_values(path):
    key, = path.parent.glob(path.name.replace(".priv.hex", "?key.pem"))
    value = members(kgost("key", "convert", "--der", "--key", key).stdout)[2]
    assert value.endswith(bytes.fromhex(path.read_text())[::-1])
    cert = read_der(str(key).replace("key.pem", "cert.pem"))
    assert members(kgost("key", "public", "--der", "--key",
                         key).stdout)[1] in cert


@pytest.mark.parametrize("password", [TC26, ""])
@pytest.mark.parametrize("options", [
    [], ["-legacy"], ["-macalg", "sha512"], ["-nomac"],
    ["-keypbe", "NONE", "-certpbe", "NONE"],
    ["-keypbe", "gost89", "-certpbe", "gost89", "-macalg", "md_gost12_512"],
    ["-keypbe", "gost89", "-certpbe", "gost89", "-macalg", "md_gost94"],
], ids=" ".join)
def test_reads_what_openssl_exported(pair, options, password):
    kgost("key", "convert", "--key", "k", "-o", "k.pem")
    openssl("pkcs12", "-export", "-inkey", "k.pem", "-in", "c", "-certfile",
            "ca", "-iter", 10, *options, "-passout", f"pass:{password}",
            "-out", "p12")
    unpack("p12", password)
    assert Path("key").read_bytes() == keyfiles.pkcs8()
    assert Path("certs").read_text() == (Path("c").read_text() +
                                         Path("ca").read_text())


@pytest.mark.parametrize("password", [TC26, ""])
@pytest.mark.parametrize("cipher", ["gost28147", "aes-256-cbc"])
def test_openssl_and_certtool_read_what_we_export(pair, cipher, password):
    pack(password, "--cipher", cipher, "--name", "Ключ")
    assert os.stat("out.p12").st_mode & 0o777 == 0o600
    text = openssl("pkcs12", "-in", "out.p12", "-nodes",
                   "-passin", f"pass:{password}").out
    assert Path("c").read_text() in text and Path("ca").read_text() in text
    assert "friendlyName" in text and text.count("localKeyID") == 2
    assert kgost("key", "convert", "--der", "--key", "-",
                 stdin=text.encode()).stdout == keyfiles.pkcs8()
    info = run("certtool", "--p12-info", "--inder", "--infile", "out.p12",
               "--password", password, env={"LC_ALL": "C.UTF-8"})
    assert "Ключ" in info.out and info.out.count("BEGIN CERTIFICATE") == 2
    assert not info.err


def test_a_changed_pfx_is_refused(pair):
    pack("a", "--cipher", "kuznyechik-ctr-acpkm-omac")
    unpack("out.p12", "a")
    content = bytearray(Path("out.p12").read_bytes())
    content[len(content) // 2] ^= 1
    assert "damaged" in unpack(keyfiles.write("bad", content), "a",
                               status=2).err


def test_show_lists_the_certificates_once_it_has_the_password(pair):
    pack("a")
    assert json.loads(kgost("show", "--json", "out.p12").out)["locked"]
    shown = json.loads(kgost("show", "--json", "--pass-env", "P", "out.p12",
                             env={"P": "a"}).out)
    assert [c["subject"] for c in shown["certificates"]] == [
        "CN=Leaf", "CN=CA"]


def test_a_key_is_not_packed_with_anothers_certificate(pair):
    kgost("key", "convert", "--key", "k", "--cert", "ca", "--new-pass-env",
          "P", "-o", "out.pfx", env={"P": "a"}, status=2)
    assert not Path("out.pfx").exists()


def test_what_we_lack_is_named_and_limits_hold():
    def opened(*parts, status):
        return kgost("key", "public", "--key", "-", status=status,
                     stdin=keyfiles.pfx(*parts)).err

    key = keyfiles.data(seq(keyfiles.typed("1.2.840.113549.1.12.10.1.1",
                                           keyfiles.pkcs8())))
    opened(*[key] * 64, status=0)
    assert "limit" in opened(*[key] * 65, status=2)
    assert "no key" in opened(keyfiles.data(seq()), status=2)
    assert "EnvelopedData" in opened(
        keyfiles.typed("1.2.840.113549.1.7.3", seq()), status=2)


@pytest.mark.parametrize("scheme, counts, said", [
    (80, [10**7 + 1], "10000001 iterations are over the limit"),
    (80, [10**7] * 3, "30000000 iterations in all"),
    (81, [1], "1.2.840.113549.1.12.1.81")])
def test_a_slow_mac_does_not_delay_a_refusal(scheme, counts, said):
    bags = [keyfiles.typed("1.2.840.113549.1.12.10.1.2", seq(
        seq(oid(f"1.2.840.113549.1.12.1.{scheme}"),
            seq(tlv(OCTETS, bytes(16)), integer(count))),
        tlv(OCTETS, bytes(100)))) for count in counts]
    mac = seq(seq(seq(oid(keyfiles.STREEBOG_256)), tlv(OCTETS, bytes(32))),
              tlv(OCTETS, bytes(16)), integer(10**7))
    content = seq(*members(keyfiles.pfx(keyfiles.data(seq(*bags)))), mac)
    assert said in unpack(keyfiles.write("p12", content), "a", status=2,
                          timeout=5).err
