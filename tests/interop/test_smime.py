# SPDX-License-Identifier: GPL-2.0 OR MIT
"""S/MIME, against OpenSSL for the CMS and Python for the MIME."""

import base64
import email
import email.policy
import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from cms_support import (authority, body, cms, person, report, sample, shown,
                         trust, write)
from support import BUILD, KGOST, ROOT, kgost, openssl, run
from test_cms_limits import refused

TEXT = "Привет!\nFrom here on, \n.\nthe end"
MAIL = (b"From: Alice <alice@example.org>\nTo: bob@example.org\nSubject: Hi\n"
        b"Content-Type: text/plain; charset=windows-1251\n"
        b"Content-Transfer-Encoding: 8bit\n\n" + TEXT.encode("cp1251") + b"\n")


def smime(*argv, **options):
    return kgost("smime", *argv, **options)


def signed(*flags, stdin=MAIL, who=None):
    return smime("sign", *(who or person()).signs, *flags, stdin=stdin).stdout


def read(mail):
    return email.message_from_bytes(mail, policy=email.policy.default)


def text_of(mail):
    return read(mail).get_body().get_content().replace("\r\n", "\n")


def engine_verify(mail):
    return openssl("cms", "-verify", "-CAfile", authority().cert,
                   stdin=mail).stdout


@pytest.mark.parametrize("kind, micalg", [
    ("tc26-256-a", "gostr3411-2012-256"), ("tc26-512-a", "gostr3411-2012-512"),
    ("2001", "gostr3411-94"), ("94", "gostr3411-94")])
def test_micalg(kind, micalg):
    mail = signed(who=person("Alice", kind))
    outer = read(mail)
    assert outer.get_content_type() == "multipart/signed"
    assert outer.get_param("micalg") == micalg
    assert outer.get_param("protocol") == "application/pkcs7-signature"
    assert outer["Subject"] == "Hi" and mail.isascii()
    entity = smime("verify", *trust(), "-o", "-", stdin=mail).stdout
    assert text_of(entity) == TEXT + "\n"
    assert kind == "94" or engine_verify(mail) == entity


@pytest.mark.parametrize("kind, count", [("2001", 4), ("tc26-256-a", 8)])
def test_capabilities(kind, count):
    signature = read(signed(who=person("Alice", kind))).get_payload(1)
    listed = body(signature.get_content())[1][-1, 0, 3].attribute(
        "1.2.840.113549.1.9.15")[0].value
    assert len(listed) == count
    # RFC 4490, 7.2
    assert {"300806062a8503020209", "300806062a8503020215"} < {
        repr(one) for one in listed}


@pytest.mark.parametrize("flags", [(), ("--opaque",)])
@pytest.mark.parametrize("text", [TEXT, "", "a", "a \n", "x" * 2000 + "\n\n"])
def test_text_is_signed_as_it_is(flags, text):
    mail = signed(*flags, stdin=text.encode())
    assert text_of(engine_verify(mail)) == text
    assert b" \r\n" not in mail and mail.isascii()
    assert max(map(len, mail.splitlines())) < 998


def test_however_the_text_was_saved():
    for saved in (TEXT.encode("utf-8-sig"), TEXT.replace("\n", "\r").encode(),
                  TEXT.replace("\n", "\r\n").encode("utf-16")):
        assert text_of(engine_verify(signed(stdin=saved))) == TEXT
    made = smime("sign", *person().signs, stdin=TEXT.encode("cp1251"))
    assert "UTF-8" in made.err
    assert read(engine_verify(made.stdout)).get_content() == TEXT.encode(
        "cp1251")


def test_however_the_mail_was_saved():
    crlf = signed()
    lf = crlf.replace(b"\r\n", b"\n")
    mixed = [b"".join(line + ends[n % 2] for n, line in
                      enumerate(crlf.splitlines()))
             for ends in [(b"\n", b"\r\n"), (b"\r\n", b"\n")]]
    mixed.append(lf.replace(b"\n--", b"\r\n--"))
    for saved in (lf, *mixed,
                  b"From alice Mon Jan  1 00:00:00 2024\n" + lf + b"\n",
                  b"\r\n" + crlf, crlf.replace(b"\r", b"\r\r"),
                  crlf.replace(b"\n", b""), crlf.decode().encode("utf-16"),
                  crlf.decode().encode("utf-8-sig"),
                  crlf.replace(b"application/pkcs7", b"Application/X-PKCS7")):
        assert smime("verify", *trust(), "-o", "-",
                     stdin=saved).stdout == engine_verify(crlf)
    assert "OK" in kgost("verify", *trust(), write("письмо.eml", lf)).out
    assert engine_verify(signed(stdin=MAIL.replace(b"\n", b"\r\n"))) == (
        engine_verify(crlf))


@pytest.mark.parametrize("flags", [
    (), ("-text",), ("-crlfeol",), ("-nodetach",), ("-stream",), ("-binary",),
    ("-binary", "-crlfeol")])
@pytest.mark.parametrize("tool", ["cms", "smime"])
def test_signed_by_openssl(tool, flags):
    content = b"no header\nat all\r" if "-binary" in flags else b"one\r\ntwo"
    mail = openssl(tool, "-sign", "-signer", person().cert, "-inkey",
                   person().key, *flags, stdin=content).stdout
    entity = smime("verify", *trust(), "-o", "-", stdin=mail).stdout
    assert entity.endswith(content)
    assert "-text" in flags or entity == content


@pytest.mark.parametrize("ours, theirs", [
    ((), "-kuznyechik-ctr-acpkm-omac"),
    (("--cipher", "gost28147"), "-gost89")])
def test_encrypted(ours, theirs):
    bob = person("Bob")
    mail = smime("encrypt", *bob.to, *ours, stdin=MAIL).stdout
    assert read(mail).get_param("smime-type") == "enveloped-data"
    assert text_of(openssl("cms", "-decrypt", "-inkey", bob.key,
                           stdin=mail).stdout) == TEXT + "\n"
    again = smime("decrypt", "--key", bob.key, stdin=mail).stdout
    assert (read(again)["Subject"], text_of(again)) == ("Hi", TEXT + "\n")
    assert smime("decrypt", "--key", bob.key, stdin=openssl(
        "cms", "-encrypt", theirs, "-binary", bob.cert,
        stdin=b"\0bare\n").stdout).stdout == b"\0bare\n"
    assert shown(mail)["recipients"][0]["id"] in smime(
        "decrypt", "--key", person().key, stdin=mail, status=2).err


def test_signed_inside_encrypted():
    bob, cipher = person("Bob"), ("--cipher", "gost28147")
    key = ("--key", bob.key)
    ours = [smime("encrypt", *bob.to, *cipher, *person().signs[:4],
                  stdin=MAIL).stdout,
            smime("encrypt", *bob.to, *cipher, stdin=signed()).stdout]
    for mail in ours:
        assert text_of(engine_verify(openssl(
            "cms", "-decrypt", "-inkey", bob.key, stdin=mail).stdout)) == (
                TEXT + "\n")
    theirs = openssl("cms", "-encrypt", "-gost89", bob.cert, stdin=openssl(
        "cms", "-sign", "-text", "-signer", person().cert, "-inkey",
        person().key, stdin=b"text").stdout).stdout
    for mail in *ours, theirs:
        assert "signed by Alice" in smime("verify", *trust(), *key,
                                          stdin=mail).out
        inner = smime("decrypt", *key, stdin=mail)
        assert "not checked" in inner.err
        smime("verify", *trust(), stdin=inner.stdout)
        assert "smime decrypt" in smime("verify", stdin=mail, status=2).err
    smime("verify", *trust(), *key, status=1,
          stdin=smime("encrypt", *bob.to, stdin=MAIL).stdout)


def test_attachments():
    files = {"Договор 1.pdf": Path(sample(5000)).read_bytes(),
             "lines.txt": b"a\nb \r\n", "inner.eml": MAIL, "empty": b""}
    attach = [word for name, content in files.items()
              for word in ("--attach", write(name, content))]
    mail = signed(*attach)
    assert {part.get_filename(): part.get_payload(decode=True) for part in
            read(engine_verify(mail)).iter_attachments()} == files
    smime("verify", *trust(), "--extract", "a", stdin=mail)
    smime("decrypt", "--key", person().key, "--extract", "b", stdin=smime(
        "encrypt", *person().to, *attach, stdin=MAIL).stdout)
    for folder in Path("a"), Path("b"):
        assert sorted(os.listdir(folder)) == sorted([*files, "message.txt"])
        assert {name: (folder / name).read_bytes() for name in files} == files


def test_extracted_names_are_safe():
    names = ["../up", "/abs/up", "..\\\\up", ".profile", "..", "a\x1bb",
             "я" * 200 + ".pdf"]
    mail = signed(stdin=(
        "Content-Type: multipart/mixed; boundary=b\n\n" + "".join(
            f'--b\nContent-Disposition: attachment; filename="{name}"\n\nx\n'
            for name in names) + "--b--\n").encode())
    os.mkdir("out")
    write("out/up", b"mine")
    smime("verify", *trust(), "--extract", "out", stdin=mail)
    assert os.listdir() == ["out"] and Path("out/up").read_bytes() == b"mine"
    found = os.listdir("out")
    assert len(found) == len(names) + 1
    assert all(name[0] != "." and name.isprintable() for name in found)


def test_tampering():
    mail = signed(stdin=b"Pay 100.")
    boundary = b"--" + read(mail).get_boundary().encode()
    extra = boundary + b"\r\n\r\nPay 900.\r\n"
    for bad, status in [
            (mail.replace(b"Pay 100", b"Pay 900"), 1),
            (mail.replace(b"text/plain", b"text/html"), 1),
            (mail.replace(boundary, extra + boundary, 1), 2),
            (mail.replace(boundary + b"--", extra + boundary + b"--"), 2),
            (mail[:-20], 2), (MAIL, 1),
            (b"Content-Type: multipart/mixed; boundary=x\n\n--x\n" + mail
             + b"--x\n\nPay 900.\n--x--\n", 1)]:
        assert not smime("verify", *trust(), "-o", "-", "--extract", "out",
                         stdin=bad, status=status).stdout
        assert not os.listdir()


def test_a_signature_with_content_does_not_cover_the_part():
    outer = read(signed(stdin=b"Pay 900."))
    outer.get_payload(1).set_content(
        cms("sign", *person().signs, stdin=b"Pay 100.").stdout,
        "application", "pkcs7-signature")
    assert "differs" in smime("verify", *trust(), stdin=outer.as_bytes(),
                              status=1).out


def test_a_digest_is_no_signature():
    opaque, clear = read(signed("--opaque")), read(signed())
    for mail, part in (opaque, opaque), (clear, clear.get_payload(1)):
        part.set_content(cms("digest", stdin=b"x").stdout, "application",
                         part.get_content_subtype())
        assert smime("verify", "--no-chain", stdin=mail.as_bytes(),
                     status=None).status


def test_sender_must_be_the_signer():
    alice = person("Mailer", "tc26-256-a", "--alt-name",
                   "email:Alice@example.org")
    assert report(*trust(), command="smime", stdin=signed(who=alice))["valid"]
    forged = signed("--from", "alice@example.org <boss@example.org>",
                    who=alice)
    assert "signed by Alice@example.org" in smime(
        "verify", *trust(), stdin=forged, status=1).out


def test_header_text_stays_text():
    mail = signed("--subject", "Счёт №1", "--from", "Алиса <a@example.org>",
                  "--header", "To: b@example.org", stdin=b"x")
    assert mail.isascii() and shown(mail)["subject"] == "Счёт №1"
    assert [read(mail)[name] for name in ("Subject", "From", "To")] == [
        "Счёт №1", "Алиса <a@example.org>", "b@example.org"]
    for flags in [("--subject", "a\nBcc: e@example.org"),
                  ("--header", "To: a\r\nBcc: e"), ("--header", "a b: c"),
                  ("--header", "Content-Type: a/b")]:
        smime("sign", *person().signs, *flags, status=2)


def test_wrong_kind():
    assert "kgost cms verify" in smime(
        "verify", stdin=cms("sign", *person().signs).stdout, status=2).err
    assert "smime verify" in cms("verify", stdin=signed(), status=2).err
    assert "smime verify" in smime("decrypt", "--key", person().key,
                                   stdin=signed(), status=2).err


MIXED = b"Content-Type: multipart/mixed; boundary=b\n\n"
BINARY = b"Content-Type: a/b\nContent-Transfer-Encoding: binary\n\na\nb\0\r"
ENCLOSED = b"Content-Type: message/rfc822\n\n"


@pytest.mark.parametrize("mail, content", [
    (MIXED + b"--b\n\nnever closed", b"never closed"),
    (b"Subject: a\n\nlone\rreturn\r", b"lone\rreturn\r"),
    (b"Content-Transfer-Encoding: 7bit\n\nna\xefve", b"na\xefve"),
    (BINARY, b"a\nb\0\r"), (ENCLOSED + BINARY, b"a\nb\0\r"),
    (ENCLOSED + MAIL, (TEXT + "\n").replace("\n", "\r\n").encode("cp1251"))],
    ids=["unclosed", "CR", "false 7bit", "binary", "enclosed binary",
         "enclosed 8-bit"])
def test_awkward_mail_arrives_whole(mail, content):
    mail = signed(stdin=mail)
    assert mail.isascii() and b"\0" not in mail
    for relayed in mail, mail.replace(b"\r\n", b"\n"):
        entity = smime("verify", *trust(), "-o", "-", stdin=relayed).stdout
        assert entity == engine_verify(relayed)
    *_, leaf = read(entity).walk()
    assert leaf.get_payload(decode=True) == content
    # The signature outlasts a second one, and an envelope.
    engine_verify(engine_verify(signed(stdin=mail)))
    smime("verify", *trust(), "--key", person().key,
          stdin=smime("encrypt", *person().to, stdin=mail).stdout)


def test_a_binary_part_under_an_old_signature_is_not_altered():
    mail = signed(stdin=BINARY).replace(b"base64", b"binary", 1)
    assert "--opaque" in smime("sign", *person().signs, stdin=mail,
                               status=2).err
    signed("--opaque", stdin=mail)


@pytest.mark.parametrize("mail", [
    lambda: MIXED + b"--b\n\n" * 10001,
    lambda: b"Subject: a\n" + b"a: b\n" * 300000 + b"\n",
    lambda: b"Subject: a\n" + b" b\n" * 30000 + b"\n",
    lambda: b"From: " + b"a:" * 20000 + b"\n\n",
    lambda: b"Content-Type: message/rfc822\n\n" * 50000,
    pytest.param(lambda: bytes(101 << 20), marks=pytest.mark.slow),
])
def test_limits(mail):
    refused("smime", "sign", *person().signs, stdin=mail())


def test_deep_and_wide_mail_within_the_limits():
    for mail in (MIXED + b"--b\n\nx\n" * 9000 + b"--b--\n",
                 b"Content-Type: message/rfc822\n\n" * 20000,
                 b"".join(MIXED.replace(b"=b", b"=%d" % n) + b"--%d\n" % n
                          for n in range(5000)),
                 b"Message-ID: <a@b>\nSubject: a\n\n" + b"word\n" * 300000):
        smime("verify", *trust(), stdin=signed(stdin=mail))


def test_failures_have_identifiers():
    alice = person("Mailer", "tc26-256-a", "--alt-name",
                   "email:Alice@example.org")
    for mail, status, failure in [
            (MAIL, 1, "unsigned"),
            (signed(stdin=b"Pay 100.").replace(b"Pay 1", b"Pay 9"), 1,
             "content_changed"),
            (signed("--from", "boss@example.org", who=alice), 1,
             "wrong_sender"),
            (smime("encrypt", *person().to).stdout, 2, "missing_key")]:
        assert report(*trust(), command="smime", stdin=mail,
                      status=status)["failure"] == failure


def test_raw_8_bit_header_is_windows_1251():
    mail = signed(stdin=("Subject: Счёт\nContent-Disposition: attachment; "
                         'filename="Счёт.txt"\n\nx').encode("cp1251"))
    assert shown(mail)["subject"] == "Счёт"
    smime("verify", *trust(), "--extract", "out", stdin=mail)
    assert os.listdir("out") == ["Счёт.txt"]


def test_many_mails_at_once():
    good = signed(stdin=b"Subject: =?x-CHARSET?q?=E1?=\n\nPay 100.")
    # GMime adds each new charset name to a table that all threads share.
    paths = [write(f"{n}.eml", good.replace(b"CHARSET", b"%d" % n).replace(
        b"Pay 1", b"Pay 9" if n % 7 == 3 else b"Pay 1")) for n in range(200)]
    lines = smime("verify", *trust(), "--json", "-j", 8, *paths,
                  status=1).out.splitlines()
    assert [json.loads(line)["valid"] for line in lines] == [
        n % 7 != 3 for n in range(200)]


def test_without_the_library():
    alone, mail = shutil.copy(KGOST, "."), write("a.eml", signed())
    # An empty file hides any copy that is installed on this system.
    write("libkgost-smime.so.0", b"")
    for argv in [("smime", "sign", *person().signs), ("smime", "verify"),
                 ("smime", "verify", "--extract", "out"),
                 ("smime", "encrypt", *person().to), ("smime", "describe"),
                 ("smime", "decrypt", "--key", person().key), ("show",),
                 ("verify",)]:
        assert "libkgost-smime0" in run(alone, *argv, mail, status=2).err
        run(alone, *argv, "--help")


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    """smime_api.c, linked with the libraries of the build tree."""
    path = tmp_path_factory.mktemp("smime") / "smime_api"
    libraries = [BUILD / "libkgost-smime.so.0", BUILD / "libkgost.so.0"]
    needed = run("readelf", "-d", libraries[0]).out
    sanitizers = [f"-fsanitize={name}" for name, library in [
        ("address", "libasan"), ("undefined", "libubsan"),
        ("thread", "libtsan")] if library in needed]
    run("cc", "-Wall", "-Wextra", "-Werror", *sanitizers, "-o", path,
        f"-I{ROOT}/userspace/include", Path(__file__).with_name("smime_api.c"),
        *libraries, f"-Wl,-rpath,{BUILD}")
    return path


def with_last_byte_changed(mail):
    """Changes the last byte of the CMS in a mail."""
    outer = read(mail)
    part = outer.get_payload(1) if outer.is_multipart() else outer
    old = part.get_payload()
    der = part.get_payload(decode=True)
    new = base64.encodebytes(der[:-1] + bytes([der[-1] ^ 1]))
    mail = mail.replace(b"\r\n", b"\n")
    old = old.replace("\r\n", "\n").encode()
    assert old in mail
    return mail.replace(old, new)


@pytest.mark.parametrize("form", ["clear", "opaque"])
def test_c_program_signs(program, form):
    mail = run(program, "sign", person().key, person().cert, form,
               stdin=TEXT.encode()).stdout
    assert read(mail)["Subject"] == "Счёт"
    assert read(mail).is_multipart() == (form == "clear")
    entity = engine_verify(mail)
    assert text_of(entity) == TEXT
    assert [(part.get_filename(), part.get_content()) for part in
            read(entity).iter_attachments()] == [("a.pdf", b"%PDF")]
    assert openssl("cms", "-verify", "-CAfile", authority().cert, status=None,
                   stdin=with_last_byte_changed(mail)).status


def test_c_program_signs_and_encrypts(program):
    bob = person("Bob")
    mail = run(program, "sign", person().key, person().cert, "clear", bob.cert,
               stdin=TEXT.encode()).stdout
    assert text_of(engine_verify(openssl(
        "cms", "-decrypt", "-inkey", bob.key, stdin=mail).stdout)) == TEXT
    run(program, "verify", authority().cert, bob.key, stdin=mail)
    changed = with_last_byte_changed(mail)
    for argv in ("verify", authority().cert, bob.key), ("decrypt", bob.key):
        assert not run(program, *argv, stdin=changed, status=1).stdout


@pytest.mark.parametrize("flags", [(), ("-nodetach",)])
def test_c_program_verifies(program, flags):
    verify = (program, "verify", authority().cert)
    mail = openssl("cms", "-sign", "-text", "-signer", person().cert, "-inkey",
                   person().key, *flags, stdin=b"Pay 100").stdout
    good = run(*verify, stdin=mail)
    assert (good.stdout, good.err) == (engine_verify(mail), "CN=Alice\n")
    bad = run(*verify, stdin=with_last_byte_changed(mail), status=1)
    assert (bad.stdout, bad.err) == (b"", "bad_signature\n")
    if not flags:
        bad = run(*verify, stdin=mail.replace(b"Pay 100", b"Pay 101"),
                  status=1)
        assert (bad.stdout, bad.err) == (b"", "content_changed\n")
    # The verifier would accept this CMS, but it is not a mail.
    assert run(*verify, stdin=cms("sign", *person().signs).stdout,
               status=1).err == "wrong_kind\n"


def test_c_program_decrypts(program):
    bob = person("Bob")
    mail = openssl("cms", "-encrypt", "-text", "-gost89", "-subject", "Hi",
                   bob.cert, stdin=b"text").stdout
    result = run(program, "decrypt", bob.key, stdin=mail)
    assert result.err == "Hi: 1 recipient\n"
    assert text_of(result.stdout) == "text"
    assert Path("parts/message.txt").read_text() == "text"
    assert run(program, "decrypt", bob.key, stdin=signed(),
               status=1).err.endswith("wrong_kind\n")


def test_c_program_calls_in_any_order(program):
    run(program, "orders", person().key, person().cert)


def test_gmime_defaults_are_left_alone():
    if "san.so" in run("readelf", "-d", BUILD / "libkgost-smime.so.0").out:
        pytest.skip("Python cannot load a library that has a sanitizer")
    run(sys.executable, "-c", """if True:
        import ctypes, sys
        library = ctypes.CDLL(sys.argv[1])
        charsets = library.g_mime_parser_options_get_fallback_charsets
        charsets.restype = ctypes.POINTER(ctypes.c_char_p)
        def defaults():
            return (charsets(None)[:2],
                    library.g_mime_format_options_get_newline_format(None))
        library.g_mime_init()
        before, mail = defaults(), b"Subject: a\\n\\nb"
        assert not library.kgost_smime_extract(
            mail, ctypes.c_size_t(len(mail)), b"out", None)
        assert defaults() == before
    """, BUILD / "libkgost-smime.so.0")
