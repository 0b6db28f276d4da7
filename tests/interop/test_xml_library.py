# SPDX-License-Identifier: GPL-2.0 OR MIT
"""libkgost-xml from C, and inside a program that uses libxml2 and xmlsec."""

import shutil
from pathlib import Path

import pytest

from support import BUILD, KGOST, ROOT, kgost, run
from xml_support import (
    ENVELOPED, EXC_C14N, ORDER, SMEV, SOAP, changed, keys_fixture, reference,
    sign, template, xpath)

__all__ = ["keys_fixture"]

ENVELOPING, BASE64, DETACHED, SMEV3, WSS = (f"form={n}" for n in range(1, 6))
NOT_CHECKED, PASSED, FAILED = range(3)
SECRET = "a secret that has 32 characters."
ENVELOPE = f'<s:Envelope xmlns:s="{SOAP}"><s:Body>Urgent</s:Body></s:Envelope>'


def build(name, folder, *flags):
    """Builds against the build tree, with any sanitizers that it has."""
    symbols = run("nm", "-D", BUILD / "libkgost.so.0").out
    if "__asan_" in symbols:
        flags += ("-fsanitize=address,undefined",)
    run("cc", "-Wall", "-Wextra", "-Werror", "-pthread",
        f"-I{ROOT}/userspace/include", Path(__file__).with_name(f"{name}.c"),
        "-o", folder / name, BUILD / "libkgost-xml.so.0",
        BUILD / "libkgost.so.0", f"-Wl,-rpath,{BUILD}", *flags)
    return folder / name


@pytest.fixture(scope="module")
def calls(tmp_path_factory):
    return build("xml_calls", tmp_path_factory.mktemp("calls"))


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    flags = run("pkg-config", "--cflags", "xmlsec1").out.split()
    return build("xml_host", tmp_path_factory.mktemp("host"), *flags,
                 "-lxmlsec1", "-lxml2")


def alice(keys):
    return [f"cert={keys.alice[3]}", f"key={keys.alice[1]}"]


@pytest.mark.parametrize("text, settings, options", [
    (ORDER, [], []),
    (ORDER, [ENVELOPING], ["--enveloping"]),
    (ORDER, [SMEV3], ["--profile", "smev3"]),
    (ENVELOPE, ["actor=urn:a", WSS], ["--profile", "wss", "--actor", "urn:a"]),
    (ORDER, ["id=note", "parent=item"], ["--id", "note", "--into", "item"]),
    (ORDER, ["c14n=2", "uris=1", "digest=1", "key-info=5"],
     ["--c14n", "inclusive-1.1", "--uris", "xmldsig-more", "--digest",
      "streebog512", "--key-info", "x509", "--key-info", "der"]),
    (ORDER, [WSS, "parent=item", "parent", "form=0"], []),
    (f"<r>{ORDER}" + template(reference("#note"), attributes=' Id="t"')
     + "</r>", ["template=t"], ["--template", "t"]),
], ids=["enveloped", "enveloping", "smev3", "wss", "part", "algorithms",
        "settings undone", "template"])
def test_a_program_signs_as_the_command_does(calls, keys, text, settings,
                                             options):
    def without_value(signed):
        before, _, after = signed.split("SignatureValue>")
        return before + after

    Path("in").write_text(text)
    signed = run(calls, *settings, *alice(keys), "sign=in").out
    assert without_value(signed) == without_value(
        sign(text, *keys.alice, *options))
    Path("good").write_text(signed)
    Path("bad").write_text(changed(signed, "Urgent", "Urgenu"))
    kgost("xml", "verify", *keys.trust, "good")
    kgost("xml", "verify", *keys.trust, "bad", status=1)
    run(calls, f"trust={keys.ca}", "verify=good")
    assert run(calls, f"trust={keys.ca}", "verify=bad",
               status=1).err.startswith("content_changed")


def test_a_program_signs_any_bytes(calls, keys):
    data = bytes(range(256)) * 300
    Path("data").write_bytes(data)
    inside = run(calls, *alice(keys), BASE64, "sign=data").stdout
    assert kgost("xml", "verify", *keys.trust, "-", "-o", "-",
                 stdin=inside).stdout == data

    detached = run(calls, *alice(keys), DETACHED, "file=data", "sign").stdout
    verify = ["xml", "verify", *keys.trust, "--content", "data", "-"]
    kgost(*verify, stdin=detached)
    Path("data").write_bytes(data[:-1] + b"\0")
    kgost(*verify, stdin=detached, status=1)


def test_a_program_makes_an_hmac(calls):
    Path("in").write_text(ORDER)
    signed = run(calls, "secret=old", "hmac=1", f"secret={SECRET}", "sign=in")
    assert "hmac-gostr34112012-512" in signed.out
    kgost("xml", "verify", "--secret-env", "S", "-", stdin=signed.stdout,
          env={"S": SECRET.encode().hex()})


@pytest.mark.parametrize("settings, words", [
    (["secret=s"], "does not go with an HMAC"),
    (["hmac=0"], "does not go with an HMAC"),
    (["secret"], "is empty"),
    (["id"], "NULL"),
    (["actor=urn:a"], "takes no actor"),
    ([ENVELOPING, "id=note"], "takes no ids"),
    ([BASE64, "file=in"], "takes no files"),
    ([BASE64, "template=t"], "takes no template"),
    ([DETACHED], "needs a file"),
    ([DETACHED, "file=in"], "no input"),
    ([SMEV3, "c14n=1"], "takes no choice of canonicalisation"),
    ([SMEV3, "key-info=2"], "takes no choice of KeyInfo"),
    ([WSS, "parent=item"], "takes no parent"),
    (["sign"], "no input"),
    *(([f"{name}={value}"], "there is no") for value in (-1, 16)
      for name in ("form", "c14n", "uris", "digest", "hmac", "key-info")),
])
def test_senseless_settings_are_refused(calls, keys, settings, words):
    Path("in").write_text(ORDER)
    said = run(calls, *alice(keys), *settings, "sign=in", status=1)
    assert said.err.startswith("argument") and words in said.err
    assert not said.stdout


def test_a_signer_needs_a_private_key_and_its_own_certificate(calls, keys):
    kgost("key", "public", "--key", keys.alice[1], "-o", "public")
    for settings, words in [
        (["sign=public"], "a private key or a shared secret"),
        (["key=public"], "needs a private key"),
        ([f"cert={keys.bob[3]}", f"key={keys.alice[1]}"], "another key"),
    ]:
        assert words in run(calls, *settings, status=1).err


def test_each_failure_has_its_identifier_and_its_facts(calls, keys):
    signed = sign(ORDER, *keys.alice, "--id", "note")
    filtered = sign(f"<r>{ORDER}"
                    + template(reference("#note", xpath("true()"))) + "</r>",
                    *keys.alice)
    Path("data").write_text("data")
    stranger = keys.bob[3]
    for text, anchor, failure, facts in [
        (signed, keys.ca, "", [PASSED, PASSED, PASSED]),
        (signed, stranger, "untrusted", [PASSED, PASSED, FAILED]),
        (filtered, stranger, "untrusted", [PASSED, NOT_CHECKED, FAILED]),
        (changed(signed, 'Id="note"', ""), keys.ca, "content_changed",
         [PASSED, FAILED, PASSED]),
        (changed(signed, 'Id="goods"', 'Id="note"'), keys.ca,
         "content_changed", []),
        (changed(signed, "<ds:SignedInfo>", "<ds:SignedInfo> "), keys.ca,
         "bad_signature", [FAILED, PASSED, NOT_CHECKED]),
        (ORDER, keys.ca, "unsigned", []),
        (template(reference("")), keys.ca, "unsigned",
         [FAILED, NOT_CHECKED, NOT_CHECKED]),
        (sign(ORDER, *keys.alice, "--content", "data"), keys.ca,
         "missing_content", [PASSED, NOT_CHECKED, PASSED]),
        (sign(ORDER, *keys.alice, "--key-info", "none"), stranger,
         "missing_key", [NOT_CHECKED, PASSED, NOT_CHECKED]),
        (keys.ca.read_text(), keys.ca, "wrong_kind", []),
    ]:
        Path("in").write_text(text)
        said = run(calls, f"trust={anchor}", "verify=in", status=bool(failure))
        assert said.err.partition(":")[0] == failure
        assert [int(state) for state in said.out.split()] == facts
        assert "--" not in said.err and "kgost" not in said.err


@pytest.fixture(scope="module")
def documents(keys, tmp_path_factory):
    """Maps each file to its failure, whatever the host program has set up."""
    folder = tmp_path_factory.mktemp("documents")
    signed = sign("<a> <b Id='b'/> <c/> </a>", *keys.alice)
    smev = sign(f"<r>{ORDER}"
                + template(reference("#note", EXC_C14N, SMEV),
                           reference("", ENVELOPED, xpath("true()"))) + "</r>",
                *keys.alice)
    texts = [
        (signed, "none"),
        (smev, "none"),
        (changed(signed, "<c/>", " <c/>"), "content_changed"),
        ("<!DOCTYPE a SYSTEM 'a.dtd'>" + signed, "unsupported"),
        (changed(signed, EXC_C14N, "urn:test:own"), "unsupported"),
        (changed(signed, "<a>", "<a xmlns:p='relative'>"), "unsupported"),
        (changed(signed, "Value></ds:Ref", "Value><"), "malformed"),
        (changed(signed, "<ds:SignatureValue>", "<ds:SignatureValue>?"),
         "malformed"),
    ]
    for number, (text, _) in enumerate(texts):
        (folder / f"{number}.xml").write_text(text)
    return {folder / f"{number}.xml": failure
            for number, (_, failure) in enumerate(texts)}


@pytest.mark.parametrize("steps", ["t", "suvutu", "vsuvu", "sevt", "svcvsuv"])
def test_a_host_program_and_the_library_leave_each_other_alone(
        host, documents, steps):
    said = run(host, steps, *documents)
    lines = [line.split() for line in said.out.splitlines()]
    assert len(lines) == steps.count("v") + 4 * steps.count("t")
    assert all(line == list(documents.values()) for line in lines)
    assert not said.err


def test_the_static_library_has_only_our_prefixes():
    symbols = run("nm", "-gj", "--defined-only", BUILD / "libkgost-xml.a").out
    assert "kgost_xml_sign" in symbols.split()
    assert not [name for name in symbols.split()
                if not name.startswith(("kgost_", "kg_", "__odr_asan"))]


def test_without_the_part_the_commands_name_its_package(keys):
    if "libkgost-xml" in run("/sbin/ldconfig", "-p").out:
        pytest.skip("libkgost-xml is installed")
    Path("bin").mkdir()
    alone = shutil.copy(KGOST, "bin")
    Path("in.xml").write_text(ORDER)
    for command in (["xml", "sign", *keys.alice], ["xml", "describe"],
                    ["xml", "verify"], ["show"]):
        assert "libkgost-xml0" in run(alone, *command, "in.xml", status=2).err
        run(alone, *command, "--help")
