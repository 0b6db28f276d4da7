# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Trust, what is reported as signed, and what verification refuses."""

import base64
import os
import re
import socket
from pathlib import Path

import pytest

from support import CURVES, kgost, peak_megabytes
from xml_support import (
    C14N, DSIG, ENVELOPED, EXC_C14N, ORDER, SHARED_KEY, SMEV, changed, forged,
    keys_fixture, paths, reference, report, sign, template, transform, xml,
    xpath)

__all__ = ["keys_fixture"]


def only(result):
    signature, = result["signatures"]
    return signature


def test_a_failure_says_which_part(keys):
    signed = sign(ORDER, *keys.alice)
    for text, trust, part, words in [
        (changed(signed, "Чай", "Кофе"), keys.ca, "reference", "digest"),
        (changed(signed, "<ds:SignedInfo", '<ds:SignedInfo Id="x"'), keys.ca,
         "signature", "signature value"),
        (signed, keys.bob[-1], "trust", "not trusted"),
    ]:
        signature = only(report(text, "--trust", trust, status=1))
        assert signature["failed"] == [part]
        assert "covers" not in signature["references"][0]
        said = xml("verify", text, "--trust", trust, "-o", "out", status=1).out
        assert "FAILED" in said and words in said and "whitespace" not in said
        assert not Path("out").exists()


def test_pretty_printing_is_suggested_as_a_cause(keys):
    text = changed(sign(ORDER, *keys.alice), "<note", "\n  <note")
    assert re.search("digest.*whitespace", xml("verify", text, *keys.trust,
                                               status=1).out)


def test_a_document_with_no_signature_is_not_valid():
    assert "no signature" in xml("verify", ORDER, "--no-chain", status=1).out


def test_one_bad_signature_makes_the_document_invalid(keys):
    signed = sign(sign(ORDER, *keys.alice, "--id", "goods"), *keys.bob,
                  "--id", "note")
    result = report(changed(signed, "Urgent", "Later"), *keys.trust, status=1)
    assert [s["valid"] for s in result["signatures"]] == [True, False]
    assert result["reason"].startswith("signature 2 of 2")


@pytest.mark.parametrize("form", ["value", "der", "retrieval", "none"])
def test_a_key_is_not_trusted_for_being_in_the_document(keys, form):
    signed = sign(ORDER, *keys.alice, "--key-info", form)
    xml("verify", signed, *keys.trust, status=1)
    xml("verify", signed, *keys.trust, "--cert", keys.bob[-1], status=1)
    signer = only(report(signed, *keys.trust, *keys.alice[-2:]))["signer"]
    assert signer["certificate"]["subject"] == "CN=alice"
    kgost("key", "public", "--key", keys.alice[1], "-o", "alice.pub")
    xml("verify", signed, "--public-key", "alice.pub")
    if form != "none":
        xml("verify", signed, status=1)
        assert "note" in report(signed, "--no-chain")


def test_another_trusted_certificate_does_not_make_the_signer_trusted(keys):
    kgost("key", "gen", "-o", "eve.key")
    kgost("cert", "self", "--key", "eve.key", "--subject", "CN=alice",
          "-o", "eve.crt")
    signed = sign(ORDER, "--key", "eve.key", "--cert", "eve.crt",
                  *keys.alice[-2:], "--cert", keys.ca)
    assert signed.count("<ds:X509Certificate>") == 3
    assert only(report(signed, *keys.trust, status=1))["failed"] == ["trust"]
    signer = only(report(signed, "--public-key", "eve.key"))["signer"]
    assert "certificate" not in signer


def test_a_chain_in_one_document_does_not_help_the_next(keys):
    for name, issuer, profile in (("sub", keys.folder / "ca", "ca"),
                                  ("leaf", "sub", "sign")):
        kgost("key", "gen", "-o", f"{name}.key")
        kgost("key", "public", "--key", f"{name}.key", "-o", "public")
        kgost("cert", "issue", "--key", f"{issuer}.key", "--cert",
              f"{issuer}.crt", "--subject", f"CN={name}", "--profile", profile,
              "public", "-o", f"{name}.crt")
    leaf = ["--key", "leaf.key", "--cert", "leaf.crt"]
    Path("full").write_text(sign(ORDER, *leaf, "--cert", "sub.crt"))
    Path("bare").write_text(sign(ORDER, *leaf))
    said = kgost("xml", "verify", *keys.trust, *["full", "bare"] * 40,
                 status=1).out
    assert re.findall(r"^\w+: \w+", said, re.M) == [
        "full: OK", "bare: FAILED"] * 40


def test_a_34_10_94_key_signs_and_verifies():
    kgost("key", "gen", "--legacy", "--curve", "gost94-cryptopro-a", "-o", "k")
    signed = sign(ORDER, "--legacy", "--key", "k", "--key-info", "der")
    assert "gostr341094-gostr3411" in signed
    xml("verify", signed, "--public-key", "k")
    xml("verify", changed(signed, "<ds:SignedInfo>", "<ds:SignedInfo> "),
        "--public-key", "k", status=1)


@pytest.mark.parametrize("curve", CURVES)
def test_a_key_value_names_its_curve(curve):
    kgost("key", "gen", "--curve", curve, "-o", "k")
    signed = sign(ORDER, "--key", "k")
    assert "<NamedCurve" in signed
    signer = only(report(signed, "--public-key", "k"))["signer"]
    assert signer["key"]["curve"] == curve


def test_a_crl_in_the_document_is_used(keys):
    crl = kgost("crl", "issue", "--key", keys.folder / "ca.key", "--cert",
                keys.ca, "--revoke", keys.alice[-1], "--der").stdout
    text = changed(sign(ORDER, *keys.alice), "</ds:X509Data>",
                   f"<ds:X509CRL>{base64.b64encode(crl).decode()}"
                   "</ds:X509CRL></ds:X509Data>")
    assert "revoked" in xml("verify", text, *keys.trust, status=1).out


@pytest.mark.parametrize("pointer, holder", [
    ('<KeyInfoReference xmlns="http://www.w3.org/2009/xmldsig11#" URI="#k"/>',
     '<ds:KeyInfo Id="k">{0}</ds:KeyInfo>'),
    (f'<ds:RetrievalMethod URI="#k" Type="{DSIG}rawX509Certificate"/>',
     '<raw Id="k">{1}</raw>')], ids=["KeyInfoReference", "raw"])
def test_a_certificate_elsewhere_in_the_document(keys, pointer, holder):
    signed = sign(ORDER, *keys.alice)
    data = re.search("<ds:X509Data><.*?>([^<]+).*</ds:X509Data>", signed)
    text = changed(changed(signed, data[0], pointer), "</ds:Signature>",
                   f"<ds:Object>{holder.format(data[0], data[1])}</ds:Object>"
                   "</ds:Signature>")
    signer = only(report(text, *keys.trust))["signer"]
    assert signer["certificate"]["subject"] == "CN=alice"


def test_named_parameters_choose_the_sbox(keys):
    def digest(dotted):
        return re.search("DigestValue>([^<]+)", sign(changed(
            blank, "1.2.643.2.2.30.0", dotted), *keys.alice))[1]

    test, usual = (sign(ORDER, *keys.alice, "--digest", name)
                   for name in ("gost94-test", "gost94"))
    blank = re.sub("(<ds:(Digest|Signature)Value>)[^<]+", r"\1", test)
    assert digest("1.2.643.2.2.30.1") in usual
    assert digest("1.2.643.2.2.30.0") not in usual
    assert "unknown" in xml("sign", changed(blank, ".30.0", ".30.9"),
                            *keys.alice, status=2).err


def test_dates_are_judged(keys):
    assert only(report(sign(ORDER, *keys.alice), *keys.trust,
                       "--at", "2001-01-01", status=1))["failed"] == ["trust"]


def test_a_key_in_another_file_is_read_only_when_named(keys):
    signed = sign(ORDER, *keys.alice, "--key-info", "retrieval")
    key = re.search('<ds:Object Id="key-1">(.*)</ds:Object>', signed)
    Path("key.xml").write_text(key[1])
    outside = changed(changed(signed, key[0], ""), "#key-1", "key.xml")
    assert "--content" in xml("verify", outside, "--no-chain", status=2).err
    xml("verify", outside, "--no-chain", "--content", "key.xml")
    mistyped = changed(signed, "256-keyvalue", "512-keyvalue")
    assert "type" in xml("verify", mistyped, "--no-chain", status=2).err


def test_a_moved_element_is_reported_where_it_is(keys):
    signed = sign(ORDER, *keys.alice, "--id", "goods")
    item = '<item Id="goods">Чай</item>'
    wrapped = changed(signed, item,
                      f'<x:item xmlns:x="urn:shop">Яд</x:item>{item}')
    covers, = only(report(wrapped, *keys.trust))["references"][0]["covers"]
    assert covers == {"path": "/order/item[2]", "namespace": "urn:shop",
                      "name": "item", "id": "goods"}
    assert "covers /order/item[2]\n" in xml("verify", wrapped, *keys.trust).out
    assert xml("verify", wrapped, *keys.trust, "-o", "-").out == (
        '<item xmlns="urn:shop" Id="goods">Чай</item>')
    assert '"note"' in xml("verify", wrapped, *keys.trust, "--id", "note",
                           status=1).out


def test_what_is_added_inside_the_signature_is_excluded(keys):
    text = changed(sign(ORDER, *keys.alice), "</ds:Signature>",
                   "<ds:Object><item>Яд</item></ds:Object></ds:Signature>")
    text = changed(text, "Urgent", "Urg<!--x-->ent")
    result = only(report(text, *keys.trust, "-o", "out"))["references"][0]
    assert paths(result) == ["/order"]
    assert paths(result, "excludes") == ["/order/ds:Signature"]
    assert Path("out").read_text() == ORDER


def test_a_filter_is_reported_node_by_node(keys):
    text = '<a Id="a" k="1"><b>y<c>z</c></b>x</a>'
    one = reference("#a", xpath(
        "name() != 'k' and not(ancestor-or-self::b) or ancestor-or-self::c"))
    signed = sign(f"<r>{text}{template(one)}</r>", *keys.alice)
    result = only(report(changed(signed, ">y<", ">changed<"), *keys.trust,
                         "-o", "out"))["references"][0]
    assert paths(result) == ["/r/a", "/r/a/b/c"]
    assert paths(result, "excludes") == ["/r/a/@k", "/r/a/b"]
    assert Path("out").read_text() == '<a Id="a"><c>z</c>x</a>'


def test_the_content_of_several_references_can_be_told_apart(keys):
    signed = sign(ORDER, *keys.alice, "--id", "goods", "--id", "note")
    where = only(report(signed, *keys.trust, "-o", "out"))["references"][1][
        "output"]
    note = Path("out").read_bytes()[where["offset"]:][:where["size"]]
    assert note == b'<note xmlns="urn:shop" Id="note">Urgent</note>'
    assert xml("verify", signed, *keys.trust, "--id", "note",
               "-o", "-").stdout == note


def test_base64_covers_all_the_text_and_only_that(keys):
    data = bytes(range(255))
    signed = sign(data, *keys.alice, "--base64")
    assert xml("verify", signed, *keys.trust, "-o", "-").stdout == data
    assert only(report(signed, *keys.trust))["references"][0]["text_only"]
    xml("verify", changed(signed, b"</ds:Object>",
                          b"<![CDATA[AAAA]]></ds:Object>"),
        *keys.trust, status=1)


WSU = ("http://docs.oasis-open.org/wss/2004/01/"
       "oasis-200401-wss-wssecurity-utility-1.0.xsd")


@pytest.mark.parametrize("twin", [
    'Id="goods"', 'ID="goods"', 'id="goods"', 'xml:id="goods"', 'Id="note"',
    f'xmlns:u="{WSU}" u:Id="goods"', 'Id="&#103;oods"'])
def test_a_duplicate_id_is_refused(keys, twin):
    signed = sign(ORDER, *keys.alice, "--id", "goods")
    for place in "<item", "</order>":
        text = changed(signed, place, f"<twin {twin}/>{place}")
        assert "duplicate id" in xml("verify", text, *keys.trust, status=1).out


def test_row_numbers_may_repeat_until_they_are_referred_to(keys):
    rows = '<t><a id="1"/><b id="1"/><c id="2"/></t>'
    xml("verify", sign(rows, *keys.alice), *keys.trust)
    text = changed(sign(rows, *keys.alice, "--id", "2"), 'b id="1', 'b id="2')
    assert "duplicate id" in xml("verify", text, *keys.trust, status=1).out


@pytest.mark.parametrize("old, new", [
    ("</ds:SignedInfo>", "</ds:SignedInfo><ds:SignedInfo/>"),
    ("</ds:Signature>", "<item/></ds:Signature>"),
    ("</ds:Reference>", "<ds:DigestValue/></ds:Reference>"),
])
def test_a_signature_has_only_the_parts_of_the_schema(keys, old, new):
    text = changed(sign(ORDER, *keys.alice), old, new)
    assert not only(report(text, *keys.trust, status=None))["valid"]


def test_an_hmac_needs_its_key_and_all_its_bits():
    signed = sign(ORDER, *SHARED_KEY)
    assert only(report(signed, *SHARED_KEY))["signer"] == {"shared_key": True}
    assert "--secret-file" in xml("verify", signed, "--no-chain", status=2).err
    Path("other").write_text("ab" * 32)
    xml("verify", signed, "--secret-file", "other", status=1)

    value = re.search("<ds:SignatureValue>([^<]+)", signed)[1]
    for size in 1, 16, 31:
        short = base64.b64encode(base64.b64decode(value)[:size]).decode()
        assert "truncated" in xml("verify", changed(signed, value, short),
                                  *SHARED_KEY, status=1).out

    def with_length(bits):
        return "<a>" + changed(
            template(reference("", ENVELOPED), rest="",
                     method="hmac-gostr34112012-256"),
            '-256"/>', f'-256"><HMACOutputLength>{bits}</HMACOutputLength>'
            "</SignatureMethod>") + "</a>"

    whole = sign(with_length(256), *SHARED_KEY)
    xml("verify", whole, *SHARED_KEY)
    assert "truncated" in xml("verify", changed(whole, ">256<", ">128<"),
                              *SHARED_KEY, status=1).out
    assert "truncated" in xml("sign", with_length(128), *SHARED_KEY,
                              status=2).err


def test_a_detached_file_is_read_only_when_named(keys):
    for name in "a.txt", "b.txt":
        Path(name).write_text(name)
    kgost("xml", "sign", *keys.alice, "--detached", "a.txt", "-o", "a.sig")
    verify = ["xml", "verify", *keys.trust, "a.sig"]
    assert "--content" in kgost(*verify, status=2).err
    assert "covers the file a.txt" in kgost(*verify, "--content", "a.txt").out
    assert "b.txt has changed" in kgost(*verify, "--content", "b.txt",
                                        status=1).out
    assert "reference to b.txt" in kgost(
        *verify, "--content", "a.txt", "--content", "b.txt", status=1).out


def test_parsing_stops_at_the_first_error():
    """The limits pass over this markup, as it is in a processing instruction.

    That has no name, so a parser that went on would read every attribute.
    """
    attributes = "".join(f' a{n}=""' for n in range(1_000_000))
    Path("a.xml").write_text(f"<r><? <a{attributes}/>?></r>")
    result, megabytes = peak_megabytes("xml", "verify", "--no-chain", "a.xml",
                                       status=2)
    assert "not well-formed" in result.err and megabytes < 80


def documents_that_point_to(url):
    """Yields each document with some words of its refusal."""
    entity = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{url}">]><a>&e;</a>'
    hidden = base64.b64encode(entity.encode()).decode()
    xslt = transform(
        "http://www.w3.org/TR/1999/REC-xslt-19991116",
        '<stylesheet xmlns="http://www.w3.org/1999/XSL/Transform" '
        f'version="1.0"><import href="{url}"/></stylesheet>')
    yield entity, "DTD"
    yield entity.encode("utf-16"), "DTD"
    yield f'<!DOCTYPE a SYSTEM "{url}"><a/>', "DTD"
    yield f'<!DOCTYPE a [<!ENTITY % p SYSTEM "{url}">%p;]><a/>', "DTD"
    yield template(reference(url)), "nothing is fetched"
    yield f"<a>{template(reference('', ENVELOPED, xslt))}</a>", "XSLT"
    for last in C14N, SMEV:
        yield (f'<a><b Id="b">{hidden}</b>'
               f'{template(reference("#b", DSIG + "base64", last))}</a>',
               "DTD")


@pytest.mark.parametrize("scheme", ["http", "file", "path"])
def test_nothing_is_loaded(keys, scheme):
    """Opening the FIFO would hang; a connection would wait to be accepted."""
    os.mkfifo("fifo")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = {"http": f"http://127.0.0.1:{listener.getsockname()[1]}/x",
               "file": Path("fifo").resolve().as_uri(), "path": "fifo"}[scheme]
        for text, words in documents_that_point_to(url):
            assert words in xml("sign", text, *keys.alice, status=2,
                                timeout=20).err
            text = forged(text) if isinstance(text, str) else text
            assert xml("verify", text, "--no-chain", status=None,
                       timeout=20).status in (1, 2)

        retrieval = changed(
            sign(ORDER, *keys.alice, "--key-info", "retrieval"), "#key-1", url)
        assert "nothing is fetched" in xml("verify", retrieval, "--no-chain",
                                           status=2, timeout=20).err
        include = ('<a xmlns:x="http://www.w3.org/2001/XInclude">'
                   f'<x:include href="{url}"/></a>')
        xml("verify", sign(include, *keys.alice), *keys.trust, timeout=20)

        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def signed_by(*references, body="", **options):
    return f'<a Id="a">{body}{template(*references, **options)}</a>'


def declarations(count):
    return "".join(f' xmlns:p{i}="urn:p"' for i in range(count))


# Each row makes a document of a given size, and has its limit and its refusal.
LIMITS = {
    "depth": (lambda n: "<a>" * n + "</a>" * n, 256, "levels of nesting"),
    "attributes": (lambda n: "<a" + "".join(f' a{i}=""' for i in range(n))
                   + "/>", 512, "attributes on one element"),
    "namespaces": (lambda n: f"<a{declarations(n - 9)}><b{declarations(9)}/>"
                   "</a>", 128, "namespace declarations"),
    "namespace": (lambda n: f'<a xmlns="urn:{"x" * (n - 4)}"/>', 1024,
                  "bytes in a namespace name"),
    "signatures": (lambda n: f'<a xmlns="{DSIG}">{"<Signature/>" * n}</a>',
                   4096, "signatures"),
    "references": (lambda n: signed_by(*[reference("#b")] * n,
                                       body='<b Id="b"/>'),
                   1024, "references"),
    "transforms": (lambda n: signed_by(reference("", *[ENVELOPED] * n)), 8,
                   "transforms"),
}


@pytest.mark.parametrize("name", LIMITS)
def test_limits_are_exact_and_quick(name):
    make, limit, words = LIMITS[name]
    at = xml("verify", forged(make(limit)), "--no-chain", status=None)
    assert "limit" not in at.out + at.err
    for measure in limit + 1, limit * 50:
        past, megabytes = peak_megabytes(
            "xml", "verify", "--no-chain", "-", status=2, timeout=20,
            stdin=forged(make(measure)).encode())
        assert f"limit of {limit} {words}" in past.err and megabytes < 256


@pytest.mark.slow
@pytest.mark.parametrize("text, words", [
    (lambda: b"<a>" + b" " * (128 << 20) + b"</a>", "limit"),
    (lambda: b"<a>" + b"<b/>" * 30_000_000 + b"</a>", "10000000 elements"),
    (lambda: b"<a>" + b"<b>0123</b>" * 9_000_000 + b"<a>" * 256, "nesting"),
], ids=["size", "nodes", "deep at the end"])
def test_a_large_document_is_refused_before_it_is_built(text, words):
    Path("large.xml").write_bytes(text())
    result, megabytes = peak_megabytes("xml", "verify", "--no-chain",
                                       "large.xml", status=2, timeout=60)
    Path("large.xml").unlink()
    assert words in result.err and megabytes < 256


def filtered(expression, body):
    return signed_by(reference("", ENVELOPED, xpath(expression)), body=body)


@pytest.mark.parametrize("text, words", [
    (signed_by(*[reference("", ENVELOPED)] * 200, body="x" * 100_000),
     "64 passes"),
    (signed_by(reference("", ENVELOPED),
               rest=f"<KeyInfo>{'<KeyValue/>' * 33}</KeyInfo>"), "32 keys"),
    (signed_by(reference("", ENVELOPED, transform(
        EXC_C14N, f'<InclusiveNamespaces xmlns="{EXC_C14N}" '
        f'PrefixList="{"p " * 600}"/>'))), "PrefixList"),
    (f'<r xml:lang="{"x" * 100_000}">' + signed_by(
        *[reference("#b")] * 200, body='<b Id="b"/>') + "</r>", "64 passes"),
    (filtered("//*[//*[//*[//*]]]", "<b/>" * 3000), "2048 steps"),
    (filtered("not(self::b)", "<b/>" * 300), "256 included and excluded"),
    (filtered("1" + " or 1" * 300, ""), "1024 bytes"),
    (filtered("string-length(/) > 0", "<b>text</b>" * 20_000), "of time"),
    *((filtered(call, ""), "not available") for call in (
        "translate(/, /, /)", "concat(/, /)", "contains\n(/, /)", "id(/)",
        "substring-after(/, /)", "substring-before(/, /)",
        "0 orcontains(/, /)", """'"' = "'" or id(/)""")),
    (filtered("self::*", "<b xmlns:p='urn:p'/>"), "its namespaces"),
    (signed_by(reference("", EXC_C14N, ENVELOPED)), "follows canonical"),
], ids=lambda value: value if len(value) < 20 else "")
def test_costly_or_obscure_references_are_refused(keys, text, words):
    assert words in xml("sign", text, *keys.alice, status=2, timeout=60).err


def test_a_filter_may_have_a_forbidden_name_as_text(keys):
    kept = "not(ancestor-or-self::id) and string-length('id(') = 3 and " \
        "starts-with('id(', 'id')"
    signed = sign(filtered(kept, "<id>1</id><b>2</b>"), *keys.alice)
    xml("verify", changed(signed, "<id>1", "<id>3"), "--no-chain")
    xml("verify", changed(signed, "<b>2", "<b>3"), "--no-chain", status=1)


def test_an_untrusted_signers_filter_is_not_run(keys):
    signed = sign(filtered("true()", ""), *keys.alice)
    signature = only(report(signed, "--trust", keys.bob[-1], status=1))
    assert "digest_matches" not in signature["references"][0]


def test_control_characters_do_not_reach_the_terminal(keys):
    signed = sign("<a><b Id='\u009b2J'/></a>", *keys.alice, "--id", "\u009b2J")
    said = xml("verify", changed(signed, "<b ", "<c "), *keys.trust, status=1)
    assert "2J" in said.out and "\u009b" not in said.out


def test_another_kind_of_file_is_named(keys):
    assert "certificate" in kgost("xml", "verify", "--no-chain", keys.ca,
                                  status=2).err
