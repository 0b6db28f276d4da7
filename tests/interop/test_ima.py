# SPDX-License-Identifier: GPL-2.0 OR MIT
"""ima sign, verify and policy. tests/guest has the kernel's view."""

import json
import os
from pathlib import Path

import pytest
from ima_support import needs_root, ours, sign, verify
from keyfiles import write
from pki import read_der
from signing import disk_of, refused, signer
from support import CURVES, ENGINE, kgost, openssl, run


def evmctl(command, *argv, **options):
    return run("evmctl", command, "--engine", "gost", *argv, env=ENGINE,
               **options)


def check_both_ways(by, bits, *store):
    der = write("cert.der", read_der(by.cert))
    path = write("a", os.urandom(5000))
    sign(*store, path, by=by)
    evmctl("ima_verify", *store, "--key", der, path)
    write(path, b"changed")
    evmctl("ima_verify", *store, "--key", der, path, status=1)
    assert "a: FAILED" in verify(*store, path, by=by, status=1).out

    evmctl("ima_sign", *store, *["-n"] * ("--sigfile" in store), "--hashalgo",
           f"streebog{bits}", "--key", by.key, path)
    assert verify(*store, path, by=by).out == "a: OK\n"


@pytest.mark.parametrize("maker", ["kgost", "openssl"])
@pytest.mark.parametrize("curve", CURVES)
def test_signatures_pass_between_kgost_and_evmctl(curve, maker):
    check_both_ways(signer(curve, maker, "ima"), CURVES[curve][0][-3:],
                    "--sigfile")


@pytest.mark.parametrize("store", [
    ["--xattr-user"], pytest.param([], marks=needs_root)], ids=str)
def test_signatures_in_attributes(store):
    check_both_ways(ours(), 256, *store)
    assert os.listxattr("a") == ["user.ima" if store else "security.ima"]
    assert "OK" in kgost("verify", "--trust", ours().cert, "a").out
    shown = json.loads(kgost("show", "--json", "a").out)
    assert shown["ima_signature"]["hash"] == "streebog256"


@pytest.mark.parametrize("curve, number", [("tc26-256-a", 18),
                                           ("tc26-512-c", 19)])
def test_version_3_signs_the_files_identifier(curve, number):
    """It is a signature of version 2, of the type, the hash and the digest."""
    by, bits = ours(curve), CURVES[curve][0][-3:]
    sign("--sigfile", "--sig-version", 3, write("a", b"text"), by=by)
    signature = Path("a.sig").read_bytes()
    assert signature[:3] == bytes([3, 3, number])
    assert json.loads(kgost("show", "--json", "a.sig").out)[
        "ima_signature"]["version"] == 3
    kgost("verify", "--trust", by.cert, "a.sig")

    digest = run("nettle-hash", "--raw", "-a", f"streebog{bits}",
                 stdin=b"text").stdout
    write("identifier", bytes([3, number]) + digest)
    write("identifier.sig", b"\3\2" + signature[2:])
    verify("--sigfile", "identifier", by=by)

    write("a.sig", b"\3\2" + signature[2:])
    verify("--sigfile", "a", by=by, status=1)
    write("a.sig", signature)
    verify("--sigfile", write("a", b"texT"), by=by, status=1)
    assert "2 to 3" in refused("ima", "sign", *by.options, "--sig-version", 4,
                               "a")


def test_a_tree_with_two_signers():
    large = ours("tc26-512-c")
    names = sorted(f"d/{n % 3}/{n}" for n in range(40))
    for number, name in enumerate(names):
        write(name, os.urandom(number * 997))
    os.symlink("../outside", "d/link")
    write("outside", b"")
    assert "-r" in refused("ima", "sign", *ours().options, "d")
    for _ in range(2):
        sign("-r", "-j", 3, "--sigfile", "d")
    sign("--sigfile", *names[::4], by=large)
    assert len(list(Path().rglob("*.sig"))) == len(names)

    write(names[5], b"changed")
    os.remove(f"{names[6]}.sig")
    lines = verify("-r", "-j", 3, "--sigfile", "--trust", large.cert, "d",
                   status=1).out.splitlines()
    assert [line.split(": ")[:2] for line in lines] == [
        [name, "FAILED" if name in names[5:7] else "OK"] for name in names]
    assert "unknown key" in verify("--sigfile", names[0], status=1).out


def test_a_signer_under_a_trusted_ca():
    ca = signer("tc26-512-a", profile="ca")
    kgost("cert", "request", "--key", ours().key, "--subject", "CN=Files",
          "-o", "csr")
    kgost("cert", "issue", *ca.options, "--profile", "ima", "csr", "-o", "crt")
    sign("--sigfile", write("a", b"text"), by=ours()._replace(cert="crt"))
    verify("--sigfile", "--cert", "crt", "a", by=ca)
    verify("--sigfile", "--cert", "crt", "a", by=ours("tc26-512-c"), status=1)
    kgost("cert", "issue", *ca.options, "--profile", "encrypt", "csr",
          "-o", "crt")
    assert "digitalSignature" in verify("--sigfile", "--cert", "crt", "a",
                                        by=ca, status=1).out
    sign("--sigfile", "a", by=ca)
    verify("--sigfile", "a", by=ca)


def test_a_damaged_signature():
    sign("--sigfile", write("a", b"text"))
    good = Path("a.sig").read_bytes()
    for damaged, reason in [
            (good[:-1], "truncated"), (good[:5], "truncated"),
            (b"", "truncated"), (good + b"\0", "wrong length"),
            (b"\3\1" + good[2:], "version 1"),
            (b"\3\2\4" + good[3:], "not Streebog"), (b"text", "format")]:
        write("a.sig", damaged)
        assert reason in refused("ima", "verify", "--trust", ours().cert,
                                 "--sigfile", "a")
    for wrong in b"\4\x12" + bytes(32), good[:-1] + bytes([good[-1] ^ 1]):
        write("a.sig", wrong)
        verify("--sigfile", "a", status=1)


def test_what_cannot_be_signed():
    def reason(*argv, by=None, **options):
        return refused("ima", "sign", *(by or ours()).options, *argv,
                       **options)

    write("a", b"text")
    os.mkfifo("pipe")
    openssl("req", "-x509", "-key", ours().key, "-subj", "/CN=a", "-addext",
            "subjectKeyIdentifier=none", "-out", "bare.crt")
    assert "regular" in reason("pipe")
    assert "No such file" in reason("none")
    assert "standard input" in reason("-")
    assert "no extended attributes" in reason("--xattr-user",
                                              "/proc/self/cmdline")
    assert "match" in reason("a", by=ours()._replace(cert=signer().cert))
    assert "key identifier" in reason("a", by=ours()._replace(cert="bare.crt"))
    assert "cannot write" in reason("--sigfile", "a", preexec_fn=disk_of(10))
    assert not os.listxattr("a")


def test_verify_and_show_take_a_sigfile():
    sign("--sigfile", write("a", b"text"))
    for path in "a", "a.sig":
        assert "OK" in kgost("verify", "--trust", ours().cert, path).out
    assert Path("a.sig").read_bytes()[3:7].hex() in kgost("show", "a.sig").out
    kgost("verify", "--trust", ours().cert, "--content", write("b", b""),
          "a.sig", status=1)


def test_policy():
    demand = "appraise_type=imasig appraise_algos=streebog256,streebog512"
    assert kgost("ima", "policy").out.splitlines() == [
        f"appraise func=BPRM_CHECK {demand}",
        f"appraise func=MMAP_CHECK mask=MAY_EXEC {demand}"]
    assert kgost("ima", "policy", "--appraise", "modules", "--owner", 0,
                 "--except", "tmpfs,0xef53", "--measure").out.splitlines() == [
        "dont_appraise fsmagic=0x01021994", "dont_appraise fsmagic=0xef53",
        f"appraise func=MODULE_CHECK fowner=0 {demand}",
        "measure func=MODULE_CHECK fowner=0 template=ima-sig"]


@pytest.mark.parametrize("option", ["appraise", "except", "fsuuid", "owner"])
def test_no_rule_can_be_smuggled_into_a_policy(option):
    for value in "0x1\ndont_appraise", "":
        refused("ima", "policy", f"--{option}", value, "-o", "policy")


def test_doctor_gives_a_next_step_for_whatever_is_missing():
    findings = [*map(json.loads, kgost("doctor", "--json").out.splitlines())]
    assert {"ecrdsa", "af_alg", "module_signatures", "ima"} <= {
        each["check"] for each in findings}
    assert findings[0]["state"].startswith(os.uname().release)
    assert kgost("doctor").out.count("next: ") == sum(
        not each["ok"] for each in findings)
