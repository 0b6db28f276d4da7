# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Whom IMA and modules trust: the default directories, CAs and their CRLs."""

import json
import os
import shutil
from pathlib import Path

import pytest
from ima_support import ours, program, sign, with_mounts
from keyfiles import write
from pki import read_der
from signing import Signer, signer
from support import compile_module, kgost

IMA = "ima", "verify", "--sigfile"


def install(folder, *certs):
    os.makedirs(f"etc/kgost/{folder}", exist_ok=True)
    for cert in certs:
        shutil.copy(cert, f"etc/kgost/{folder}")


def installed(*argv, **options):
    """Runs kgost with ./etc as its /etc."""
    return with_mounts("mount --bind etc /etc", *argv, **options)


def ca():
    return signer("tc26-512-a", profile="ca")


def issue(name, by=None, profile="ima"):
    made = Signer(f"{name}.key", f"{name}.crt")
    kgost("key", "gen", "-o", made.key)
    kgost("cert", "request", "--key", made.key, "--subject", f"CN={name}",
          "-o", "csr")
    kgost("cert", "issue", *(by or ca()).options, "--profile", profile, "csr",
          "-o", made.cert)
    return made


def crl(name, *options, by=None):
    kgost("crl", "issue", *(by or ca()).options, *options, "-o", name)
    return name


def test_both_default_directories_are_trusted():
    other = ours("cryptopro-a")
    sign("--sigfile", program("a"))
    sign("--sigfile", program("b"), by=other)
    install("ima")
    assert not installed(*IMA, "a", status=1).err
    install("ima", ours().cert)
    install("trust", other.cert)
    for command in IMA, ["verify"]:
        installed(*command, "a", "b")
        assert "not a trust anchor" in installed(
            *command, "--trust", other.cert, "a", status=1).out
    installed("verify", "a.sig")


def test_imas_certificates_vouch_for_no_document():
    install("ima", ours().cert)
    for name in "cms.txt", "ima.pdf":
        os.chmod(write(name, b"Pay 100 roubles."), 0o755)
    kgost("cms", "sign", *ours().options, "--detached", "cms.txt",
          "-o", "cms.txt.sig")
    write("order.xml", b"<order/>")
    kgost("xml", "sign", *ours().options, "order.xml", "-o", "signed.xml")
    kgost("module", "sign", *ours().options, compile_module("m.ko"))
    sign("--sigfile", "ima.pdf", "order.xml")
    files = ["cms.txt", "ima.pdf", "ima.pdf.sig", "order.xml", "signed.xml",
             "m.ko", ours().cert]

    kgost("verify", "--trust", ours().cert, *files)
    lines = installed("verify", "--json", *files, status=1).out.splitlines()
    assert [json.loads(line)["failure"] for line in lines] == (
        ["untrusted"] * len(files))
    installed(*IMA, "ima.pdf")
    os.chmod(write("script", b"#!/bin/sh\n"), 0o755)
    sign("--sigfile", "script")
    installed("verify", "script")


def test_a_fault_in_imas_directory_stops_no_other_anchor():
    install("trust", ours().cert)
    write("etc/kgost/ima/cut.crt", read_der(ours().cert)[:-9])
    sign("--sigfile", program("a"))
    assert "warning: /etc/kgost/ima: cut.crt" in installed(*IMA, "a").err
    assert not installed("verify", ours().cert).err


def test_a_trusted_ca_finds_its_signer_in_imas_directory():
    leaf = issue("leaf")
    sign("--sigfile", program("a"), by=leaf)
    install("ima", leaf.cert)
    revoking = crl("revoking.crl", "--revoke", leaf.cert)
    for command in IMA, ["verify"]:
        for trust in [], ["--trust", ca().cert]:
            installed(*command, *trust, "a")
            assert "was revoked" in installed(
                *command, *trust, "--crl", revoking, "a", status=1).out
        installed(*command, "--trust", ours().cert, "a", status=1)


@pytest.fixture(params=["ima", "module"])
def check(request):
    """Signs a file with leaf.key, and gives a function that verifies it."""
    leaf = issue("leaf", profile=request.param)
    if request.param == "ima":
        sign("--sigfile", program("a"), by=leaf)
        command = *IMA, "a"
    else:
        kgost("module", "sign", *leaf.options, compile_module("m.ko"))
        command = "module", "verify", "m.ko"
    return lambda *argv, status=0: kgost(*command, *argv, status=status).out


def test_under_a_ca_the_advice_is_to_give_the_certificate(check):
    advice = check("--trust", ca().cert, status=1)
    assert "give it with --cert" in advice and "--trust" not in advice
    check("--trust", ca().cert, "--cert", "leaf.crt")
    assert "with --trust" in check("--trust", ours().cert, status=1)


def test_a_crl_revokes_a_signer_that_is_an_anchor(check):
    revoking = crl("revoking.crl", "--revoke", "leaf.crt")
    held = crl("held.crl", "--revoke", "leaf.crt", "--reason",
               "certificateHold")
    lifted = crl("lifted.crl", "--from", held, "--revoke", "leaf.crt",
                 "--reason", "removeFromCRL")
    for trust in (["--trust", ca().cert, "--cert", "leaf.crt"],
                  ["--trust", ca().cert, "--trust", "leaf.crt"],
                  ["--trust", "leaf.crt", "--cert", ca().cert],
                  ["--trust", "leaf.crt"]):
        assert "'leaf' was revoked" in check(*trust, "--crl", revoking,
                                             status=1)
        check(*trust, "--crl", held, status=1)
        check(*trust, "--crl", held, "--crl", lifted)
        check(*trust, "--crl", revoking, "--at", "any", status=1)


def test_another_cas_crl_revokes_no_anchor(check):
    namesake = signer("tc26-256-a", profile="ca")
    serial = json.loads(kgost("show", "--json", "leaf.crt").out)["serial"]
    check("--trust", "leaf.crt", "--crl",
          crl("other.crl", "--revoke-serial", serial, by=namesake))


def test_a_forged_crl_is_reported_if_the_ca_is_at_hand(check):
    good = read_der(crl("empty.crl"))
    write("forged.crl", good[:-1] + bytes([good[-1] ^ 1]))
    assert "CRL" in check("--trust", "leaf.crt", "--cert", ca().cert,
                          "--crl", "forged.crl", status=1)


def test_a_crl_revokes_an_intermediate_ca_that_is_an_anchor():
    middle = issue("middle", profile="ca")
    leaf = issue("leaf", by=middle)
    sign("--sigfile", program("a"), by=leaf)
    command = (*IMA, "a", "--trust", middle.cert, "--cert", leaf.cert,
               "--crl", crl("middle.crl", by=middle))
    kgost(*command)
    assert "'middle' was revoked" in kgost(
        *command, "--crl", crl("root.crl", "--revoke", middle.cert),
        status=1).out


def test_rotation_under_a_ca():
    old, new, other = issue("old"), issue("new"), issue("other")
    sign("--sigfile", program("a"), by=old)
    sign("--sigfile", program("b"), by=other)
    write("chain.pem", Path(old.cert).read_bytes() + ca().cert.read_bytes())
    result = sign("--sigfile", "--old-cert", "chain.pem", "a", "b", by=new,
                  status=1)
    assert "b: signed by neither" in result.err
    kgost(*IMA, "--trust", ca().cert, "--cert", new.cert, "a",
          "--crl", crl("ca.crl", "--revoke", old.cert))
