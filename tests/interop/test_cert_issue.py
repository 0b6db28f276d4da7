# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Making certificates and requests, and what the peers say of them."""

import hashlib
from pathlib import Path

import pytest

import pki
from pki import contents, key_file, members, read_der, self_signed, shown
from support import CURVES, java, kgost, openssl, run

KINDS = {**CURVES, "2001": ("gost2001", "A")}
# GnuTLS lacks the rest.
CERTTOOL = ["cryptopro-a", "tc26-512-a", "2001"]
CA = "--key", "ca.key", "--cert", "ca.crt", "--legacy"


def small_ca(how):
    """Makes ca.crt, my.csr, my.crt, an empty CRL and one that lists my.crt."""
    self_signed("ca", "--profile", "ca", "--legacy", how=how)
    kgost("cert", "request", "--key", key_file("my", *how), "--legacy",
          "--subject", "CN=Ёжик, C=RU", "--alt-name", "dns:a.example",
          "-o", "my.csr")
    kgost("cert", "issue", *CA, "my.csr", "-o", "my.crt")
    kgost("crl", "issue", *CA, "-o", "empty.crl")
    kgost("crl", "issue", *CA, "--revoke", "my.crt", "-o", "full.crl")


@pytest.mark.parametrize("kind", KINDS)
def test_openssl_accepts_what_we_issue(kind):
    small_ca(KINDS[kind])
    assert "verify OK" in openssl("req", "-in", "my.csr", "-verify").err
    argv = ("verify", "-x509_strict", "-check_ss_sig", "-CAfile", "ca.crt",
            "-crl_check", "-CRLfile")
    openssl(*argv, "empty.crl", "my.crt")
    assert "certificate revoked" in openssl(*argv, "full.crl", "my.crt",
                                            status=2).err


@pytest.mark.parametrize("kind", CERTTOOL)
def test_certtool_accepts_what_we_issue(kind):
    small_ca(KINDS[kind])
    argv = "certtool", "--verify-allow-broken", "--load-ca-certificate"
    run(*argv, "ca.crt", "--verify", "--infile", "my.crt")
    if kind == "2001":
        return  # It refuses every request and CRL with 34.11-94 as insecure.
    assert "Self signature: verified" in run(
        "certtool", "--crq-info", "--infile", "my.csr").out
    run(*argv, "ca.crt", "--verify-crl", "--infile", "full.crl")
    assert "revoked" in run(*argv, "ca.crt", "--verify", "--infile", "my.crt",
                            "--load-crl", "full.crl", status=1).out


@pytest.mark.parametrize("kind", KINDS)
def test_we_accept_what_openssl_issues(kind):
    openssl("req", "-x509", "-key", key_file("ca", *KINDS[kind]),
            "-subj", "/CN=CA", "-out", "ca.crt")
    openssl("req", "-new", "-key", key_file("my", *KINDS[kind]),
            "-subj", "/CN=Leaf", "-out", "my.csr")
    openssl("x509", "-req", "-in", "my.csr", "-CA", "ca.crt",
            "-CAkey", "ca.key", "-out", "theirs.crt")
    kgost("cert", "issue", *CA, "my.csr", "-o", "ours.crt")
    kgost("verify", "--trust", "ca.crt", "ca.crt", "theirs.crt", "ours.crt")
    kgost("verify", "--no-chain", "my.csr")


def mixed_chain():
    """A chain with a key of each generation and size. Returns its labels."""
    kgost("key", "gen", "--curve", "gost94-cryptopro-a", "--legacy",
          "-o", "94.key")
    kgost("key", "gen", "--curve", "gost94-cryptopro-b", "--legacy",
          "-o", "94b.key")
    key_file("512", "gost2012_512", "A")
    key_file("2001", "gost2001", "A")
    key_file("256")
    labels = ["94", "256", "94b", "2001", "512"]
    common = "--legacy", "--der", "--profile", "ca"
    kgost("cert", "self", "--key", "94.key", "--subject", "CN=94", *common,
          "-o", "94.crt")
    for above, label in zip(labels, labels[1:]):
        ca = "--key", f"{above}.key", "--cert", f"{above}.crt"
        kgost("cert", "request", "--key", f"{label}.key", *common,
              "--subject", f"CN={label}", "-o", f"{label}.csr")
        kgost("cert", "issue", *ca, *common, f"{label}.csr",
              "-o", f"{label}.crt")
        kgost("crl", "issue", *ca, *common[:2], "--revoke-serial", 1,
              "-o", f"{above}.crl")
    return labels


def test_generations_mix_in_one_chain():
    labels = mixed_chain()
    result = kgost("cert", "verify", "-v", "--trust", "94.crt", "--cert", ".",
                   "--crl", ".", "512.crt")
    assert [line.split("=")[1] for line in result.out.splitlines()[1:]] == (
        labels[::-1])


@pytest.mark.slow
def test_bouncycastle_accepts_what_we_issue():
    labels = mixed_chain()
    checks = ["cert", "94.crt", "94.crt"]
    for above, label in zip(labels, labels[1:]):
        for kind, file in [("cert", f"{label}.crt"), ("crl", f"{above}.crl"),
                           ("request", f"{label}.csr")]:
            checks += kind, file, f"{above}.crt"
    # BouncyCastle 1.72 cannot read the 512-bit key in the last request, as it
    # has no digestParamSet (RFC 9215, 6). A wrong issuer takes its place.
    checks[-3:] = "cert", "256.crt", "94b.crt"
    result = java(Path(__file__).with_name("X509Peer.java"), *checks)
    assert result.out.split() == ["true"] * 12 + ["false"]


@pytest.mark.parametrize("profile, said", [
    ("general", ["CA:FALSE", "Digital Signature, Key Encipherment, Key Ag"]),
    ("sign", ["CA:FALSE", "  Digital Signature, Non Repudiation\n"]),
    ("encrypt", ["CA:FALSE", "  Key Encipherment, Key Agreement\n"]),
    ("module", ["CA:FALSE", "  Digital Signature\n", "Code Signing"]),
    ("ima", ["CA:FALSE", "  Digital Signature\n"]),
    ("ca", ["CA:TRUE", "  Certificate Sign, CRL Sign\n"]),
])
def test_profiles(profile, said):
    self_signed("my", "--profile", profile)
    text = openssl("x509", "-in", "my.crt", "-text").out
    assert all(each in text for each in said)
    # The kernel and evmctl both find a key by this identifier.
    bits = contents(members(pki.key("my").spki)[1])[1:]
    assert text.count(hashlib.sha1(bits).digest().hex(":").upper()) == 2


def test_dates_and_serial():
    self_signed("my", "--not-before", "2049-12-31T23:59:59Z", "--days", 1,
                "--serial", "0x80")
    serial, _, _, dates = members(members(read_der("my.crt"))[0])[1:5]
    assert serial == b"\2\2\0\x80"
    assert members(dates) == [b"\x17\x0d491231235959Z",
                              b"\x18\x0f20500101235959Z"]


def test_the_issuer_decides_what_a_key_may_do():
    self_signed("ca", "--profile", "ca", "--days", 10)
    kgost("cert", "request", "--key", key_file("my"), "--subject", "CN=my",
          "--profile", "ca", "--policy", "KA1", "--alt-name", "ip:10.0.0.1",
          "-o", "my.csr")
    kgost("cert", "issue", *CA, "my.csr", "-o", "my.crt")
    cert = shown("my.crt")
    found = cert["extensions"]
    assert found["basicConstraints"]["subject_type"] == "end entity"
    assert "certificatePolicies" not in found
    assert found["subjectAltName"]["ip"] == ["10.0.0.1"]
    assert cert["not_after"] == shown("ca.crt")["not_after"]


def test_a_bare_public_key_is_certified():
    self_signed("ca", "--profile", "ca")
    spki = pki.key("my").spki
    argv = "cert", "issue", *CA, "-o", "my.crt"
    assert "--subject" in kgost(*argv, pki.save("pub", spki), status=2).err
    kgost(*argv, "pub", "--subject", "CN=my")
    assert spki in read_der("my.crt")
    pki.save("pub", spki[:-1] + bytes([spki[-1] ^ 1]))
    assert "not an element" in kgost(*argv, "pub", "--subject", "CN=my",
                                     status=2).err


def test_an_issuer_must_be_able_to_issue():
    small_ca(())
    self_signed("last", "--profile", "ca", "--path-length", 0)
    forged = read_der("my.csr").replace(b"a.example", b"b.example")
    for key, cert, argv, status, said in [
        ("my.key", "ca.crt", ["my.csr"], 2, "does not match the certificate"),
        ("my.key", "my.crt", ["my.csr"], 2, "is not a CA"),
        ("last.key", "last.crt", ["my.csr", "--profile", "ca"], 2, "length"),
        ("ca.key", "ca.crt", ["my.crt"], 2, "a certificate, not a request"),
        ("ca.key", "ca.crt", [pki.save("forged", forged)], 1, "not match"),
    ]:
        assert said in kgost("cert", "issue", "--key", key, "--cert", cert,
                             *argv, "-o", "new.crt", status=status).err
    assert not Path("new.crt").exists()
    for own in "ca.key", "ca.crt":
        before = Path(own).read_bytes()
        kgost("cert", "issue", *CA, "my.csr", "-o", own, status=2)
        assert Path(own).read_bytes() == before


@pytest.mark.parametrize("subject, expected", [
    ("/C=RU/O=a, b/CN=x/y/", "C=RU|O=a, b|CN=x/y"),
    (' cn = Ёж , O=ООО "Я", Inc.', 'CN=Ёж|O=ООО "Я", Inc.'),
    (r"CN=a\, O=b\\, E=c@d, 1.2.3=\d0\96", "CN=a, O=b\\|emailAddress=c@d|"
     "1.2.3=Ж"),
    ("UID=b+CN=C++", "CN=C++ + UID=b"),
    ("CN=#1e020416, O=#1", "CN=Ж|O=#1"),
])
def test_subjects(subject, expected):
    self_signed("my", "--subject", subject)
    name = members(members(read_der("my.crt"))[0])[5]
    text = openssl("x509", "-in", "my.crt", "-noout", "-subject",
                   "-nameopt", "utf8,sep_multiline,sname").out
    assert "|".join(map(str.strip, text.splitlines()[1:])) == expected
    self_signed("my", "--subject", shown("my.crt")["subject"])
    assert "#1e" in subject or name in read_der("my.crt")


@pytest.mark.parametrize("argv, said", [
    (["--subject", "just words"], "is not a name"),
    (["--subject", "CN=a, XX=b"], "no attribute 'XX'"),
    (["--subject", "CN="], "is empty"),
    (["--subject", "C=Russia"], "two Latin letters"),
    (["--subject", "2.5.4.06=Russia"], "two Latin letters"),
    (["--subject", "INN=7710474375"], "go in INNLE"),
    (["--subject", "SNILS=123-456-789"], "11 digits"),
    (["--subject", "CN=Ёж".encode("cp1251")], "not UTF-8"),
    (["--subject", "CN=a, " * 256 + "CN=a"], "256 attributes"),
    (["--profile", "server"], "choose from"),
    (["--path-length", 1], "needs the profile ca"),
    (["--serial", "00"], "above 0"),
    (["--serial", "80" * 20], "20 bytes"),
    (["--not-after", "2001-01-01"], "before it starts"),
    (["--days", 2932896], "9999"),
    (["--alt-name", "a.example"], "must start with"),
    (["--alt-name", "dns:пример.рф"], "punycode"),
    (["--policy", "KC4"], "KC1 to KA1"),
    (["--subject-sign-tool", "я" * 201], "200 characters"),
    (["--issuer-ca-tool", "a"], "signTool is not given"),
])
def test_bad_options_are_named(argv, said):
    assert said in self_signed("my", *argv, status=2).err
    assert not Path("my.crt").exists()


def test_old_algorithms_need_legacy():
    how = "gost2001", "A"
    assert "--legacy" in self_signed("my", how=how, status=2).err
    assert "2012" in self_signed("my", "--legacy", "--profile", "module",
                                 how=how, status=2).err


def test_a_qualified_certificate():
    numbers = {"1.2.643.100.1": ("OGRN", "1027700132195"),
               "1.2.643.100.5": ("OGRNIP", "304500116000157"),
               "1.2.643.100.3": ("SNILS", "12345678901"),
               "1.2.643.3.131.1.1": ("INN", "123456789012"),
               "1.2.643.100.4": ("INNLE", "7707083893")}
    subject = "CN=Тест, " + ", ".join(map("=".join, numbers.values()))
    self_signed("my", "--subject", subject, "--policy", "KA1",
                "--subject-sign-tool", "я" * 200, "--issuer-sign-tool", "СКЗИ",
                "--issuer-ca-tool", "УЦ", "--issuer-sign-tool-cert", "№ 1",
                "--issuer-ca-tool-cert", "№ 2",
                "--identification", "remote-passport")
    der = read_der("my.crt")
    for dotted, (_, digits) in numbers.items():
        assert pki.oid(dotted) + pki.tlv(0x12, digits.encode()) in der
    assert pki.extension("2.5.29.32", pki.seq(*(
        pki.seq(pki.oid(f"1.2.643.100.113.{n}")) for n in range(1, 7)))) in der
    assert pki.extension("1.2.643.100.114", pki.integer(2)) in der
    text = openssl("x509", "-in", "my.crt", "-text").out
    assert "я" * 200 in text and "cAToolCert  : № 2" in text
    ours = kgost("show", "my.crt").out
    for line in [f"subject: {subject}", "KC1, KC2, KC3, KB1, KB2, KA1",
                 "sign tool: СКЗИ", "ca tool: УЦ", "sign tool cert: № 1",
                 "kind: remote-passport"]:
        assert line in ours
