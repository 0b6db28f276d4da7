# SPDX-License-Identifier: GPL-2.0 OR MIT
"""One verdict: from `kgost verify`, a kind's own command, and a C program."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import installed
import pytest
import samples
from samples import FOR_KERNEL, KINDS, STATES, TEXT, TRUST
from support import SHARED, kgost, needs_shared, run

LETTERS = {"--trust": "-t", "--cert": "-c", "--crl": "-r", "--at": "-a",
           "--no-chain": "-n"}
OWN_COMMAND = {
    "certificate": "cert", "request": "cert", "crl": "crl",
    "signed_data": "cms", "digested_data": "cms", "authenticated_data": "cms",
    "module": "module", "compressed": "module", "xml": "xml", "mail": "smime",
}


def lines(*argv, **options):
    return list(map(json.loads, kgost(*argv, "--json", **options)
                    .out.splitlines()))


def verdict(*argv, **options):
    """The exit status, and the failure or "valid" of each line."""
    result = kgost(*argv, "--json", status=None, **options)
    found = list(map(json.loads, result.out.splitlines()))
    assert all(line["valid"] == ("failure" not in line) for line in found)
    return result.status, [line.get("failure", "valid") for line in found]


def from_c(*argv):
    result = run(installed.program(installed.example("verify")),
                 *(LETTERS.get(word, word) for word in argv), status=None)
    return result.status, result.out.split()


@pytest.fixture
def here():
    samples.copy_here()


@pytest.mark.parametrize("kind", KINDS)
def test_all_three_give_the_right_verdict(here, kind):
    name, own = KINDS[kind]
    for state in STATES:
        failure, path = samples.expected(kind, state), f"{state}/{name}"
        right = (1, [failure]) if failure else (0, ["valid"])
        assert verdict("verify", *TRUST, path) == right, state
        assert verdict(*own, *TRUST, path) == right, state
        assert from_c(*TRUST, path) == right, state


def test_the_file_and_its_signature_get_the_same_verdict(here):
    for state in STATES:
        for name in "doc.txt", "program":
            path = f"{state}/{name}"
            right = verdict("verify", *TRUST, f"{path}.sig")
            assert verdict("verify", *TRUST, path) == right
            assert from_c(*TRUST, path) == from_c(*TRUST, f"{path}.sig")


def test_other_failures(here):
    good = "--key", "good.key", "--cert", "certs/good"
    Path("plain.xml").write_text("<a/>")
    Path("plain.eml").write_text("Content-Type: text/plain\n\ntext\n")
    Path("cut.p7m").write_bytes(Path("good/message.p7m").read_bytes()[:-1])
    shutil.copy("good/doc.txt.sig", "alone.sig")
    forged = bytearray(kgost("cms", "sign", *good, "good/doc.txt").stdout)
    forged[-1] ^= 1
    Path("forged.p7m").write_bytes(forged)
    kgost("cms", "digest", "-o", "digest.p7d", stdin=TEXT)
    kgost("cms", "authenticate", "--to", "certs/good", "-o", "mac", stdin=TEXT)
    kgost("smime", "encrypt", "--to", "certs/good", *good, "-o", "secret.eml",
          stdin=TEXT)
    kgost("cert", "request", *good[:2], "--subject", "CN=x", "-o", "my.csr")
    kgost("cms", "sign", *samples.CA, "-o", "by-ca.p7m", stdin=TEXT)
    kgost("crl", "issue", *samples.CA, "--this-update", "2001-01-01",
          "--next-update", "2002-01-01", "-o", "old.crl")
    kgost("cert", "issue", *samples.CA, "--alt-name", "email:a@example.org",
          "my.csr", "-o", "mailer.crt")
    kgost("smime", "sign", *good[:3], "mailer.crt", "--from", "b@example.org",
          "-o", "spoofed.eml", stdin=TEXT)
    pkcs7 = Path("good/doc.txt.sig").read_bytes()  # It has signed attributes.
    Path("refused.ko").write_bytes(
        Path("plain.ko").read_bytes() + pkcs7 + b"\0\0\2\0\0\0\0\0"
        + len(pkcs7).to_bytes(4, "big") + b"~Module signature appended~\n")
    old = "--trust", "ca.crt", "--crl", "old.crl"
    for own, path, trust, status, failure in [
        ("xml", "plain.xml", TRUST, 1, "unsigned"),
        ("smime", "plain.eml", TRUST, 1, "unsigned"),
        ("module", "plain.ko", TRUST, 1, "unsigned"),
        ("cms", "digest.p7d", TRUST, 1, "unsigned"),
        ("cms", "forged.p7m", TRUST, 1, "bad_signature"),
        ("cms", "by-ca.p7m", TRUST, 1, "wrong_usage"),
        ("cms", "good/message.p7m", old, 1, "revocation_unknown"),
        ("crl", "old.crl", TRUST, 1, "expired"),
        ("crl", "ca.crl", TRUST, 0, "valid"),
        ("cert", "my.csr", TRUST, 1, "untrusted"),
        ("smime", "spoofed.eml", TRUST, 1, "wrong_sender"),
        ("module", "refused.ko", TRUST, 1, "kernel_refuses"),
        ("cms", "cut.p7m", TRUST, 2, "malformed"),
        ("cms", "alone.sig", TRUST, 2, "missing_content"),
        ("cms", "mac", TRUST, 2, "missing_key"),
        ("smime", "secret.eml", TRUST, 2, "missing_key"),
        ("cms", "good.key", TRUST, 2, "wrong_kind"),
        ("cms", "absent", TRUST, 2, "io"),
        ("ima", "absent", TRUST, 2, "io"),
    ]:
        right = status, [failure]
        assert verdict("verify", *trust, path) == right, path
        assert verdict(own, "verify", *trust, path) == right, path
        assert from_c(*trust, path) == right, path


@pytest.mark.parametrize("suffix", ["sig", "p7s", "sgn", "sign", "signed"])
@pytest.mark.parametrize("source", ["message.p7m", "doc.txt.sig"])
def test_every_signature_suffix_vouches_for_its_file(here, suffix, source):
    signature = shutil.copy(f"good/{source}", f"doc.{suffix}")
    for text, right in [(TEXT, (0, ["valid"])),
                        (TEXT[:-1] + b" ", (1, ["content_changed"]))]:
        Path("doc").write_bytes(text)
        assert verdict("verify", *TRUST, signature) == right
        assert verdict("verify", *TRUST, "doc") == right
        assert verdict("cms", "verify", *TRUST, signature) == right
        assert from_c(*TRUST, signature) == right


def test_an_encoding_suffix_does_not_hide_a_signature(here):
    shutil.copy("good/message.p7m", "doc.sig.pem")
    Path("doc").write_text("changed")
    assert verdict("verify", *TRUST, "doc.sig.pem") == (1, ["content_changed"])


def test_unpacking_does_not_compare_with_the_file_beside(here):
    shutil.copy("good/message.p7m", "doc.sig")
    Path("doc").write_text("an outdated copy")
    kgost("cms", "verify", *TRUST, "doc.sig", "-o", "doc")
    assert Path("doc").read_bytes() == TEXT


def test_a_good_signature_does_not_hide_a_bad_one(here):
    shutil.copy("revoked/doc.txt.sig", "good/doc.txt.p7s")
    assert verdict("verify", *TRUST, "good/doc.txt") == (
        1, ["valid", "revoked"])


@pytest.mark.parametrize("kind", FOR_KERNEL)
def test_the_kernels_kinds_ignore_dates_and_name_their_signer(here, kind):
    name, own = KINDS[kind]
    for command in ["verify"], own:
        good, expired, early = lines(
            *command, *TRUST, *(f"{state}/{name}" for state in
                                ("good", "expired", "early")))
        assert "note" not in good
        assert "'expired' expired at 2002-01-01" in expired["note"]
        assert "'early' is not valid until 2098" in early["note"]
        signer, = good["signers"]
        assert signer["certificate"]["subject"] == "CN=good"
        assert signer["signature_valid"] and signer["trusted"]
        assert "expired at" in kgost(*command, *TRUST, f"expired/{name}").out
        assert "signer 1: CN=good" in kgost(*command, *TRUST, "-v",
                                            f"good/{name}").out
        assert verdict(*command, *TRUST[:4], "--at", "2003-01-01",
                       f"expired/{name}") == (1, ["expired"])


@pytest.mark.parametrize("kind", FOR_KERNEL)
def test_an_expired_ca_is_noted_too(here, kind):
    name, own = KINDS[kind]
    kgost("cert", "self", "--key", "ca.key", "--subject", "CN=CA", "--profile",
          "ca", *samples.SIGNERS["expired"], "-o", "old.crt")
    line, = lines(*own, "--trust", "old.crt", "--cert", "certs",
                  f"good/{name}")
    assert line["note"].startswith("'CA' expired")


def test_an_ima_attribute_gets_the_verdict_of_ima_verify(here):
    own = "ima", "verify", "--xattr-user"
    signature = Path("expired/program.sig").read_bytes()
    Path("file").write_bytes(TEXT)
    for value, right in [
        (signature, (0, ["valid"])),
        (signature[:-1] + bytes([signature[-1] ^ 1]), (1, ["bad_signature"])),
        (signature[:-1], (2, ["malformed"])),
    ]:
        try:
            os.setxattr("file", "user.ima", value)
        except OSError:
            pytest.skip("this filesystem has no user attributes")
        assert verdict("verify", *TRUST, "file") == right
        assert verdict(*own, *TRUST, "file") == right


def test_trust_from_a_pipe_serves_every_file(here):
    files = [f"good/{KINDS[kind][0]}" for kind in ("xml", "mail", "attached")]
    assert verdict("verify", "--trust", "/dev/stdin", *files * 2,
                   stdin=Path("ca.crt").read_bytes()) == (0, ["valid"] * 6)


def test_many_files_are_reported_in_their_order(here):
    cases = [(kind, state) for kind in KINDS for state in STATES] * 5
    paths = [f"{state}/{KINDS[kind][0]}" for kind, state in cases]
    found = lines("verify", "-j8", *TRUST, *paths, status=1)
    assert [(line["file"], line.get("failure")) for line in found] == [
        (path, samples.expected(*case)) for path, case in zip(paths, cases)]


def test_a_batch_is_whole_past_its_first_round(here):
    paths = ["good/program"] * 4096 + ["changed/program", "good/program"]
    for command in ["verify"], KINDS["ima"][1]:
        assert verdict(*command, *TRUST, *paths) == (
            1, ["valid"] * 4096 + ["bad_signature", "valid"])


def test_xml_takes_content_in_both_commands(here):
    kgost("xml", "sign", "--key", "good.key", "--cert", "certs/good",
          "--detached", "good/doc.txt", "-o", "detached.xml")
    for command in ["verify"], ["xml", "verify"]:
        check = *command, *TRUST, "detached.xml"
        assert verdict(*check) == (2, ["missing_content"])
        assert verdict(*check, "--content", "good/doc.txt") == (0, ["valid"])
        assert verdict(*check, "--content", "changed/doc.txt") == (
            1, ["content_changed"])
        assert verdict(*command, *TRUST, "good/order.xml", "--content",
                       "good/doc.txt") == (1, ["not_covered"])


def compare(path, trust):
    """Returns the verdict on `path`, on which all three must agree."""
    general = verdict("verify", *trust, path)
    assert from_c(*trust, path) == general, path
    shown = kgost("show", "--json", path, status=None).out.splitlines()
    kinds = {json.loads(line)["kind"] for line in shown}
    if len(kinds) != 1 or not kinds <= OWN_COMMAND.keys():
        return general
    own = OWN_COMMAND[kinds.pop()], "verify", *trust
    if verdict(*own, path) != general:
        # They may differ over the file's name and what lies beside it, and a
        # stream has neither.
        assert general == (2, ["wrong_kind"]) or list(
            path.parent.glob(f"{path.name}.*")), path
        data = path.read_bytes()
        assert verdict(*own, "-", stdin=data) == verdict(
            "verify", *trust, "-", stdin=data), path
    return general


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("folder, anchors", [
    ("compat/store", ["compat/store/ca.crt"]),
    ("cases", ["cases/pki/root.crt", "cases/verdicts/root.crt"]),
    ("data/standards", ["data/standards/tc26-cms"]),
    ("data/real", ["data/real/ca-russia/roots"]),
    ("data/pkits-gost",
     ["data/pkits-gost/certs/TrustAnchorRootCertificate.crt"]),
])
def test_all_three_agree_on_outside_files(folder, anchors):
    files = sorted(p for p in (SHARED / folder).rglob("*") if p.is_file()
                   # This one costs half a minute of key derivation.
                   and p.name != "derkey-pbkdf2.xml")
    trusts = [["--no-chain"],
              [word for anchor in anchors
               for word in ("--trust", SHARED / anchor)]]
    from_c("-")
    with ThreadPoolExecutor(2) as pool:
        statuses = {status for trust in trusts for status, _ in
                    pool.map(compare, files, [trust] * len(files))}
    assert {0, 1} <= statuses <= {0, 1, 2}


def test_xml_verify_names_the_driver_that_hashed(here):
    said = kgost("xml", "verify", "-v", *TRUST, "good/order.xml",
                 env={"KGOST_SIMD": "portable"}).err
    assert said == "kgost: streebog256: builtin-portable\n"
