# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What kgost signs, judged by the JDK with BouncyCastle and by the schemas."""

import itertools
import random
import re
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import pytest

from support import SPECS, kgost, needs_shared, run
from xml_support import (
    C14N, DSIG, ENVELOPED, EXC_C14N, ORDER, SHARED_KEY, SMEV, SOAP, as_bytes,
    changed, independent_verdicts, keys_fixture, paths, reference, report,
    sign, template, transform, xml, xpath)

__all__ = ["keys_fixture"]

SERVICE = "urn://x-artefacts-smev-gov-ru/services/message-exchange/types/1.2"
REQUEST = (f'<s:Envelope xmlns:s="{SOAP}"><s:Body>'
           f'<t:SendRequestRequest xmlns:t="{SERVICE}">'
           "<t:SenderProvidedRequestData><t:MessageID>1</t:MessageID>"
           '<form xmlns="urn:form" Id="form">Заявка</form>'
           "<t:PersonalSignature/></t:SenderProvidedRequestData>"
           "</t:SendRequestRequest></s:Body></s:Envelope>")
ENVELOPE = f'<s:Envelope xmlns:s="{SOAP}"><s:Body>Тело</s:Body></s:Envelope>'

# A parser would normalise all of this if the document were written out again.
AWKWARD = """<?xml version='1.0'{declared} standalone = "yes"?>
<?style href="a>b"?><!-- <до> -->
<док xmlns='urn:a?x=1&amp;y=2' xmlns:u="urn:unused"  б = 'он "сказал" />'
\txml:lang="ru" a="1
2&#10;">
  <пусто  /><e Id='имя'>&#x41;&lt;&gt;&#13;ё<![CDATA[<&
]]></e  >
</док
>
<!-- </док> -->
"""
SAVED = {
    "utf-8": ("", ""), "utf-8-bom": ("\ufeff", ' encoding="utf-8"'),
    "utf-16-le-bom": ("\ufeff", ' encoding="UTF-16"'),
    "utf-16-be-bom": ("\ufeff", ' encoding="UTF-16"'),
    "utf-16-le": ("", ' encoding="UTF-16LE"'),
    "utf-32-be": ("", ' encoding="UTF-32BE"'),
    "cp1251": ("", ' encoding="windows-1251"'),
    "koi8-r": ("", " encoding='KOI8-R'"),
}
LINE_ENDS = {"lf": "\n", "crlf": "\r\n", "cr": "\r"}


def saved(form, line_end):
    mark, declared = SAVED[form]
    text = mark + AWKWARD.format(declared=declared)
    return text.replace("\n", LINE_ENDS[line_end]).encode(
        form.removesuffix("-bom"))


def smev_element(rng, depth=0):
    """Random markup that reaches each rule of the SMEV transform."""
    def text():
        return "".join(rng.choices(">>>]<&\r\n\t \"'aя😀", k=rng.choice(
            [0, 1, 5, 11, 12, 13, 40, 1100])))

    spaces = "".join(f' xmlns:{p}="urn:{p}{rng.randrange(2)}"'
                     for p in "abc" if not depth or rng.random() < 0.3)
    names = rng.sample(["z", "Я", "k", "a:z", "b:k", "b:a", "c:m"],
                       rng.randrange(5))
    attributes = "".join(f" {n}={quoteattr(text()[:20])}" for n in names)
    content = "".join(
        escape(text(), {"\r": "&#13;"}) + rng.choice(["", "<?p?>", "<!---->"])
        + (smev_element(rng, depth + 1) if depth < 3 else "")
        for _ in range(rng.randrange(4)))
    name = rng.choice("abc") + ":e"
    return f"<{name}{spaces}{attributes}>{content}</{name}>"


def plain_cases(keys):
    signers = {"256": keys.alice, "512": keys.bob, "2001": keys.old}
    for (name, signer), form, uris in itertools.product(
            signers.items(), ["x509", "value", "der", "retrieval"],
            ["cpxmlsec", "xmldsig-more"]):
        yield f"{name}-{form}-{uris}", sign(
            ORDER, *signer, "--key-info", form, "--uris", uris)
    for digest in "streebog256", "streebog512", "gost94", "gost94-test":
        yield digest, sign(ORDER, *keys.alice, "--digest", digest)
    for digest in "streebog256", "streebog512":
        yield f"hmac-{digest}", sign(ORDER, *SHARED_KEY, "--hmac", digest)
    for c14n, shape in itertools.product(
            ["exclusive", "inclusive", "inclusive-1.1"],
            [[], ["--id", "имя"], ["--enveloping"]]):
        yield f"{c14n}-{len(shape)}", sign(
            saved("utf-8", "lf"), *keys.alice, "--c14n", c14n, *shape)
    for form, line_end in itertools.product(SAVED, LINE_ENDS):
        yield f"{form}-{line_end}", sign(saved(form, line_end), *keys.alice)

    yield "two-ids", sign(ORDER, *keys.bob, "--id", "goods", "--id", "note")
    yield "into", sign(ORDER, *keys.bob, "--id", "note", "--into", "note")
    yield "empty-root", sign("<a/>", *keys.alice)
    yield "three", sign(sign(sign(ORDER, *keys.alice), *keys.bob), *keys.old)
    yield "base64", sign(bytes(range(256)) * 9, *keys.alice, "--base64")


def profile_cases(keys):
    smev3, wss = ["--profile", "smev3"], ["--profile", "wss"]
    personal = sign(REQUEST, *keys.bob, *smev3, "--id", "form",
                    "--into", "PersonalSignature")
    yield "smev3", sign(personal, *keys.alice, *smev3)
    rng = random.Random(6)
    for number in range(25):
        yield f"smev3-{number}", sign(smev_element(rng), *keys.alice, *smev3)
    yield "wss", sign(sign(ENVELOPE, *keys.alice, *wss), *keys.bob, *wss)
    yield "wss-header", sign(
        changed(ENVELOPE, "<s:Body", '<s:Header/><s:Body xmlns:wsu="urn:x"'),
        *keys.alice, *wss, "--actor", 'urn:"я"&<')


def template_cases(keys):
    body = ('<!--a--><a xmlns:p="urn:p" Id="a" k="1">x<!--b--><b>y<c>z</c></b>'
            "</a>")
    prefixes = f'<InclusiveNamespaces xmlns="{EXC_C14N}" PrefixList="p"/>'
    for name, one in {
        "no-transform": reference("#a"),
        "comments": reference("#xpointer(id('a'))", C14N + "#WithComments"),
        "all-comments": reference("#xpointer(/)", ENVELOPED,
                                  EXC_C14N + "WithComments"),
        "prefix-list": reference("#a", transform(EXC_C14N, prefixes)),
        "twice": reference("#a", C14N, EXC_C14N),
        "holes": reference("#a", xpath(
            "not(ancestor-or-self::b) or ancestor-or-self::c")),
        "no-text": reference("#a", xpath("not(self::text())"), EXC_C14N),
        "here": reference("", xpath(
            "count(ancestor-or-self::ds:Signature | here()/ancestor::"
            "ds:Signature[1]) > count(ancestor-or-self::ds:Signature)")),
    }.items():
        yield name, sign(f"<r>{body}{template(one)}</r>", *keys.alice)

    inner = template(reference("#a"))
    outer = template(reference("", ENVELOPED), reference("#k"),
                     rest='<KeyInfo Id="k"><KeyValue/></KeyInfo>')
    yield "outer-first", sign(f"<r>{outer}{body}{inner}</r>", *keys.alice)


@pytest.fixture(scope="module")
def corpus(keys, tmp_path_factory):
    folder = tmp_path_factory.mktemp("signed")
    for name, signed in itertools.chain(
            plain_cases(keys), profile_cases(keys), template_cases(keys)):
        (folder / f"{name}.xml").write_bytes(as_bytes(signed))
    return sorted(folder.iterdir())


def test_kgost_verifies_all_that_it_signs(keys, corpus):
    certs = [word for signer in (keys.alice, keys.bob, keys.old)
             for word in signer[-2:]]
    said = xml("verify", sign(ORDER, *keys.alice), *keys.trust, *certs,
               *SHARED_KEY, *corpus).out
    assert re.findall("^(.*): OK$", said, re.M) == [*map(str, corpus), "-"]


def test_an_independent_verifier_agrees(keys, corpus):
    files = ["данные 100%.bin", "sub/order.xml"]
    Path("sub").mkdir()
    Path(files[0]).write_bytes(bytes(range(256)) * 999)
    Path(files[1]).write_bytes(saved("cp1251", "crlf"))
    content = [word for name in files for word in ("--content", name)]
    kgost("xml", "sign", *keys.alice, "--detached", *files, "-o", "both.sig")
    Path("attached.xml").write_text(sign(ORDER, *keys.alice, *content))
    Path("smev.sig").write_text(sign(
        template(reference(files[1], EXC_C14N)), *keys.alice, *content[2:]))
    for name in "both.sig", "attached.xml":
        kgost("xml", "verify", *keys.trust, *content, name)

    signed = sign(ORDER, *keys.alice)
    Path("text").write_text(changed(signed, "Urgent", "urgent"))
    Path("info").write_text(changed(signed, "<ds:SignedInfo>",
                                    "<ds:SignedInfo> "))
    verdicts = independent_verdicts(
        [*corpus, "both.sig", "attached.xml", "smev.sig", "text", "info"])
    assert "digest" in verdicts.pop("text")
    assert "signature value" in verdicts.pop("info")
    assert {f: v for f, v in verdicts.items() if v != "OK"} == {}


@needs_shared
def test_what_is_written_is_valid_under_the_drafts_schema(corpus):
    draft = (SPECS / "draft-smirnov-xmldsig-05.txt").read_text()
    Path("gost.xsd").write_text(
        re.findall("<xs:schema\\s.*?</xs:schema>",
                   draft[draft.rindex("Appendix A."):], re.S)[0])
    w3c = Path("/usr/share/xml/xmltooling")
    imports = {DSIG: w3c / "xmldsig-core-schema.xsd",
               "http://www.w3.org/2009/xmldsig11#":
                   w3c / "xmldsig11-schema.xsd",
               "urn:ietf:params:xml:ns:cpxmlsec": "gost.xsd"}
    Path("all.xsd").write_text(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema">'
        + "".join(f'<import namespace="{name}" schemaLocation="{path}"/>'
                  for name, path in imports.items()) + "</schema>")

    names = []
    for path in corpus:
        found = re.search("<ds:Signature .*</ds:Signature>",
                          path.read_text("utf-8", "replace"), re.S)
        if found and path.stem not in ("smev3", "wss") \
                and "\ufffd" not in found[0]:
            Path(path.name).write_text(found[0])
            names.append(path.name)
    assert len(names) > 60
    lint = ["xmllint", "--nonet", "--noout", "--schema", "all.xsd"]
    run(*lint, *names)

    value = Path("256-value-cpxmlsec.xml").read_text()
    assert "GOSTR34102012-256-KeyValue" in value
    run(*lint, "-", stdin=changed(value, "<NamedCurve URI", "<NamedCurve U")
        .encode(), status=3)


@pytest.mark.parametrize("form", SAVED)
def test_signing_changes_no_other_byte(corpus, form):
    codec = form.removesuffix("-bom")
    digests = set()
    for line_end in LINE_ENDS:
        signed = (corpus[0].parent / f"{form}-{line_end}.xml").read_bytes()
        rest, count = re.subn("<ds:Signature .*</ds:Signature>", "",
                              signed.decode(codec))
        assert (count, rest.encode(codec)) == (1, saved(form, line_end))
        digests |= set(re.findall("DigestValue>(.{44})", signed.decode(codec))
                       [:1])
    clean = (corpus[0].parent / "utf-8-lf.xml").read_text()
    assert digests == {re.search("DigestValue>(.{44})", clean)[1]}


@pytest.mark.parametrize("save", [
    lambda t: ('<?xml version="1.0" encoding="utf-8"?>' + t).encode("utf-16"),
    lambda t: ('<?xml version="1.0" encoding="utf-16"?>' + t).encode(),
    lambda t: ('<?xml version="1.0" encoding="windows-1251"?>' + t).encode(
        "utf-8-sig"),
    lambda t: ('\r\n <?xml version="1.0"?>' + t + " \r\n").encode(),
    lambda t: t.encode("utf-16-be"),
])
def test_a_signed_file_survives_being_saved_again(keys, save):
    Path("подпись 1.xml").write_bytes(save(sign(ORDER, *keys.alice)))
    for command in ["xml", "verify"], ["verify"]:
        kgost(*command, *keys.trust, "подпись 1.xml", env={"LC_ALL": "C"})


def test_undeclared_windows_1251_is_named(keys):
    said = xml("sign", ORDER.encode("cp1251"), *keys.alice, status=2).err
    assert "windows-1251" in said


def test_the_smev_transform_gives_the_normal_form(keys):
    text = ('<a xmlns="urn:1" xmlns:q="urn:3" xmlns:p="urn:2" Id="a" q:k="&#9;'
            '" p:k=">"> <p:b/><?p?><c xmlns="urn:4"> > </c><c xmlns="urn:4"/>'
            '<d xmlns="" xml:lang="ru">]></d></a>')
    signed = sign(f"<r>{text}{template(reference('#a', EXC_C14N, SMEV))}</r>",
                  *keys.alice)
    assert xml("verify", signed, *keys.trust, "-o", "-").out == (
        '<ns1:a xmlns:ns1="urn:1" xmlns:ns2="urn:2" xmlns:ns3="urn:3" '
        'ns2:k=">" ns3:k="&#x9;" Id="a"><ns2:b></ns2:b>'
        '<ns4:c xmlns:ns4="urn:4"> > </ns4:c><ns5:c xmlns:ns5="urn:4"></ns5:c>'
        '<d xml:lang="ru">]&gt;</d></ns1:a>')


def test_profiles_put_the_signature_where_the_service_looks(keys):
    smev, = report(sign(REQUEST, *keys.alice, "--profile", "smev3"),
                   *keys.trust, "--id", "SIGNED_BY_CONSUMER")["signatures"]
    assert smev["path"].endswith(
        "/t:SendRequestRequest/t:CallerInformationSystemSignature"
        "/ds:Signature")
    assert smev["references"][0]["transforms"] == [EXC_C14N, SMEV]

    signed = sign(ENVELOPE, *keys.alice, "--profile", "wss")
    wss, = report(signed, *keys.trust)["signatures"]
    assert wss["path"] == "/s:Envelope/s:Header/wsse:Security/ds:Signature"
    assert paths(wss["references"][0]) == ["/s:Envelope/s:Body"]
    assert "BinarySecurityToken" in signed and "X509Data" not in signed


def test_each_signer_fills_one_template(keys):
    both = "".join(
        template(reference("#goods"), attributes=f' Id="s{bits}"',
                 method=f"gostr34102012-gostr34112012-{bits}")
        for bits in (256, 512))
    half = sign(f"<r>{ORDER}{both}</r>", *keys.bob, "--template", "s512")
    assert "template" in report(half, *keys.trust, status=1)["reason"]
    assert [s["signer"]["certificate"]["subject"] for s in report(
        sign(half, *keys.alice), *keys.trust)["signatures"]] == [
            "CN=alice", "CN=bob"]


def test_a_manifest_is_filled(keys):
    manifest = f'<Object><Manifest Id="m">{reference("#goods")}</Manifest>'
    signed = sign(f"<r>{ORDER}" + template(
        reference("#m"), reference("#goods"),
        rest=f"<KeyInfo/>{manifest}</Object>") + "</r>", *keys.alice)
    _, direct, listed = re.findall("<DigestValue>([^<]+)", signed)
    assert listed == direct
    report(signed, *keys.trust)


@pytest.mark.parametrize("algorithm", ["gostr34102012", "foreign"])
def test_an_old_signature_is_never_broken(keys, algorithm):
    signed = sign(ORDER, *keys.alice).replace("gostr34102012", algorithm)
    assert "would break" in xml("sign", signed, *keys.bob, "--into", "note",
                                status=2).err
    inclusive = sign(ORDER, *keys.alice, "--id", "note", "--c14n", "inclusive")
    assert "would break" in xml("sign", inclusive, *keys.bob, "--enveloping",
                                status=2).err


@pytest.mark.parametrize("text, options, cause", [
    (ORDER, ["--id", "nothing"], 'no element has the id "nothing"'),
    (ORDER, ["--into", "nothing"], "0 elements"),
    (ORDER, ["--profile", "wss"], "SOAP Envelope"),
    (ORDER, ["--c14n", "other"], "--c14n cannot be"),
    (ORDER, ["--detached", "--id", "goods"], "does not go with"),
    (ORDER[:-3], [], "not well-formed XML: line 1"),
    ("", [], "empty"),
    ("<a><b Id='x'/><c Id='x'/></a>", [], "duplicate id"),
    ("<a xmlns='relative'/>", [], "absolute URI"),
    (ENVELOPE, ["--profile", "wss", "--actor", "\x1b"], "does not allow"),
    (template(reference("")), [], "its own signature"),
    (template(reference("", ENVELOPED)), [], "nothing to sign"),
    (template(reference("a.txt")), [], "--content"),
    (f"<a>{template(reference('', ENVELOPED))}</a>", ["--id", "a"],
     "has a template"),
    ("<a>" + template(reference("", ENVELOPED),
                      method="gostr34102001-gostr3411") + "</a>", [],
     "asks for gostr34102001"),
])
def test_a_refusal_names_its_cause_and_writes_nothing(keys, text, options,
                                                      cause):
    said = xml("sign", text, *keys.alice, *options, "-o", "out",
               status=None)
    assert said.status == 2 and cause in said.err
    assert not list(Path().iterdir())


def test_a_legacy_key_needs_the_option(keys):
    assert "--legacy" in xml("sign", ORDER, *keys.old[1:], status=2).err
