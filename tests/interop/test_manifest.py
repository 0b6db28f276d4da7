# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The manifest's format, and ima apply. tests/guest has the kernel's view."""

import os
import resource
import shutil
from pathlib import Path

import pytest
from ima_support import needs_root
from manifests import (LIBRARY, PAYLOAD, apply, build, check, first, make,
                       parse, payload, put, second, signature, sizes, use)
from signing import Signer, disk_of, refused
from support import BUILD, ROOT, kgost, openssl, run

STORED = Path(__file__).with_name("manifest_v1")


def refusal(data):
    return refused("ima", "check", "--trust", first().cert, "--manifest",
                   put("bad.manifest", data), put("a", b"a"))


def test_version_1_keeps_its_bytes():
    stored = Signer(STORED / "signer.key", STORED / "signer.crt")
    known = bytes.fromhex((STORED / "manifest.hex").read_text())
    files = put("a", b"#!/bin/sh\n"), put("b", b"")
    make("--deterministic", *files, by=stored, to="new.manifest")
    assert Path("new.manifest").read_bytes() == known
    put("m.manifest", known)
    apply(*files, by=stored)
    kgost("ima", "verify", "--xattr-user", "--trust", stored.cert, *files)


@pytest.mark.parametrize("by, bits", [(first, 256), (second, 512)])
def test_the_format_is_as_documented(by, bits):
    make("-r", payload("root"), by=by())
    apply("-r", "root", by=by())
    ima, entries = parse(Path("m.manifest").read_bytes())
    size, digest, value = entries[-1]
    tool = "root/usr/bin/tool"
    assert (size, digest) == (3000, openssl(
        "dgst", f"-md_gost12_{bits}", "-binary", tool).stdout)
    assert signature(tool) == ima + value
    assert sizes() == PAYLOAD


def test_damage_anywhere_is_named():
    make(put("a", b"a"))
    data = Path("m.manifest").read_bytes()
    for at in (*range(0, 40, 3), *range(40, len(data), 13), len(data) - 1):
        changed = data[:at] + bytes([data[at] ^ 1]) + data[at + 1:]
        assert "damaged" in refusal(changed)
        assert "damaged" in refusal(data[:at])
    assert "damaged" in refusal(data + b"\0")


def test_what_a_right_checksum_does_not_excuse():
    make(put("a", b"a"), put("b", b"b"))
    ima, entries = parse(Path("m.manifest").read_bytes())
    assert "version 2" in refusal(build(ima, entries, version=2))
    assert "kind of IMA signature" in refusal(
        build(b"\3\4" + ima[2:], entries))
    assert "out of order" in refusal(build(ima, entries[::-1]))
    assert "out of order" in refusal(build(ima, entries[:1] * 2))
    assert "number of entries" in refusal(build(ima, entries, count=3))
    assert "limit" in refusal(build(ima, entries, count=4000001))
    os.truncate("m.manifest", 1 << 40)
    assert "too large" in check("a", status=2).err
    os.mkfifo("pipe")
    assert "regular file" in check("a", manifest="pipe", status=2).err


def forge(to):
    """Copies m.manifest, with the last byte of each signature changed."""
    ima, entries = parse(Path("m.manifest").read_bytes())
    return put(to, build(ima, [(size, digest, value[:-1] + bytes(
        [value[-1] ^ 1])) for size, digest, value in entries]))


def test_a_forged_manifest_attaches_and_replaces_nothing():
    make(put("a", b"a"))
    make("a", by=second(), to="stranger")
    for manifest, why in [(forge("forged"), "not match"),
                          ("stranger", "unknown key")]:
        assert why in check("a", manifest=manifest, status=1).out
        assert why in apply("a", manifest=manifest, status=1).err
        assert not signature("a")
    apply("a")
    good = signature("a")
    make("a", to="again")
    for manifest in "forged", "stranger", "again":
        assert "1 already good" in apply("a", manifest=manifest).err
        assert signature("a") == good


def test_any_good_signature_among_hundreds_of_manifests_serves():
    make(put("a", b"a"))
    Path("d").mkdir()
    make("a", put("b", b"b"), by=second(), to="d/other-hash.manifest")
    forged = forge("forged")
    for number in range(1100):
        os.link(forged, f"d/{number}.manifest")
    put("d/README", b"not a manifest")
    put("d/.partial.manifest", b"KGOST")
    check("a", manifest="d", status=1)
    os.replace("m.manifest", "d/500.manifest")

    def usual_limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (1024, 2048))

    apply("a", manifest="d", preexec_fn=usual_limit)
    apply("--trust", second().cert, "b", manifest="d")
    assert [len(signature(name)) for name in "ab"] == [73, 137]
    for number in range(1100, 4096):
        os.link(forged, f"d/{number}.manifest")
    assert "more than 4096" in check("a", manifest="d", status=2).err


def test_apply_reports_programs_and_passes_over_data():
    make("-r", payload("root"))
    put("root/usr/bin/tool", os.urandom(3000))
    put("root/new.so", LIBRARY, 0o644)
    lines = apply("-r", "root", "-j", 1, status=1).err.splitlines()
    assert lines == [
        "kgost: root/new.so: no manifest has its content",
        "kgost: root/usr/bin/tool: no manifest has its content",
        "kgost: 6 files: 2 signed, 1 already good, 1 skipped as data, "
        "2 failed"]
    make("-r", "root")
    assert not apply("-q", "-r", "root").err
    assert "share/data" in apply("--all", "-r", "root", status=1).err
    check("--all", "-r", "root", status=1)
    make("--all", "-r", "root")
    apply("-r", "root")
    assert signature("root/usr/share/data")


def test_a_machine_with_no_key_rotates():
    make(put("a", b"a"), put("b", b"b"))
    apply("a", "b")
    make("a", "b", by=second())
    assert "2 already good" in apply("--trust", second().cert, "a", "b").err
    old = signature(put("b", b"changed"))
    assert "1 with a replaced" in apply("a", "b", by=second(), status=1).err
    kgost("ima", "verify", "--xattr-user", "--trust", second().cert, "a")
    assert signature("b") == old


@pytest.mark.parametrize("old", [b"", b"\4\4" + bytes(32), b"\3\2", b"x" * 99])
def test_an_attribute_that_is_no_signature_is_replaced(old):
    make(put("a", b"a"))
    os.setxattr("a", "user.ima", old)
    apply("a")
    kgost("ima", "verify", "--xattr-user", "--trust", first().cert, "a")


def test_a_signature_beside_the_file():
    make(put("other", b"other"))
    kgost("ima", "sign", "--sigfile", *first().options, put("d/a", b"a"),
          put("d/b", b"b"))
    put("d/b", b"changed")
    put("d/text", b"text", 0o644)
    put("d/text.sig", b"a signature of another kind", 0o644)
    said = apply("-q", "-r", "d", status=1).err
    assert said == "kgost: d/b: in d/b.sig: the signature does not match\n"
    assert signature("d/a") == Path("d/a.sig").read_bytes()
    assert not signature("d/b")


def test_a_signer_under_a_ca_whatever_the_date():
    for name in "ca", "leaf":
        kgost("key", "gen", "-o", f"{name}.key")
    kgost("cert", "self", "--key", "ca.key", "--subject", "CN=CA", "--profile",
          "ca", "-o", "ca.crt")
    kgost("cert", "request", "--key", "leaf.key", "--subject", "CN=Leaf",
          "-o", "leaf.csr")
    kgost("cert", "issue", "--key", "ca.key", "--cert", "ca.crt", "--profile",
          "ima", "--not-before", "2001-01-01", "--days", 1, "leaf.csr",
          "-o", "leaf.crt")
    ca = Signer("ca.key", "ca.crt")
    make(put("a", b"a"), by=Signer("leaf.key", "leaf.crt"))
    check("a", by=ca, status=1)
    check("--cert", "leaf.crt", "a", by=ca)
    kgost("crl", "issue", *ca.options, "--revoke", "leaf.crt", "-o", "ca.crl")
    assert "revoked" in check("--cert", "leaf.crt", "--crl", "ca.crl", "a",
                              by=ca, status=1).out


def test_loaded_keys_wants_the_kernels_keyring():
    make(put("a", b"a"))
    assert "keyring lacks" in check("--loaded-keys", "a", status=1).out
    apply("--loaded-keys", "a", status=1)
    assert not signature("a")


@needs_root
def test_the_kernels_attribute():
    make(put("a", b"a"))
    use("apply", "a")
    assert os.listxattr("a") == ["security.ima"]
    kgost("ima", "verify", "--trust", first().cert, "a")


def test_a_failure_leaves_the_old_manifest():
    make("-r", payload("root"))
    command = "ima", "manifest", *first().options, "-o", "m.manifest", "-r"
    assert "absent" in refused(*command, "root", "absent")
    assert "cannot write" in refused(*command, "root", preexec_fn=disk_of(99))
    key = shutil.copy(first().key, "key")
    assert "would replace" in refused(
        "ima", "manifest", "--key", key, "--cert", first().cert,
        "-r", "root", "-o", key)


def test_threads_do_not_change_a_deterministic_manifest():
    for number in range(300):
        put(f"d/{number}", bytes(number % 200))
    for jobs in 1, 4:
        make("--deterministic", "-j", jobs, "-r", "d", to=f"{jobs}")
    assert Path("1").read_bytes() == Path("4").read_bytes()
    assert sizes("4") == list(range(200))
    check("-r", "d", manifest="4")


@pytest.mark.slow
def test_attaching_opens_nothing_and_survives_a_truncated_manifest():
    run("cc", "-D_GNU_SOURCE", f"-I{ROOT}", f"-I{ROOT}/userspace/include",
        Path(__file__).with_name("manifest_watcher.c"), BUILD / "libkgost.a",
        "-lkcapi", "-lkeyutils", "-lnettle", "-llzma", "-lzstd", "-lz",
        "-o", "watcher")
    make(put("a", b"a"), put("foreign", b"f"))
    kgost("ima", "sign", "--xattr-user", *second().options, "foreign")
    said = run("./watcher", first().cert, "m.manifest", put("scratch", b""),
               "a", "a", put("b", b"b"), "foreign",
               env={"KGOST_BACKEND": "kernel"}).out
    assert said.split() == ["attached", "good", "uncovered", "attached",
                            "uncovered"]
    assert len(signature("scratch")) == 73
