# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The draft's examples, and documents that other software signed."""

import json
import re

import pytest

from support import DATA, kgost, needs_shared
from xml_support import changed, paths, report, sign, xml

pytestmark = needs_shared

DRAFT = DATA / "standards/xmldsig"
EXAMPLES = {
    "b1-2012-256-keyvalue": "gost2012-256",
    "b2-2012-512-keyvalue": "gost2012-512",
    "b4-2012-256-x509": "gost2012-256",
    "b5-2012-256-derkey": "gost2012-256",
}
FILES = sorted(DATA.rglob("*.xml"))


@pytest.mark.parametrize("path", FILES, ids=[path.stem for path in FILES])
def test_every_file_gives_its_verdict(path):
    if "reindented" not in path.name:
        assert f"{path}: OK" in kgost("xml", "verify", "--no-chain", path).out
        return
    said = kgost("xml", "verify", "--no-chain", path, status=1).out
    assert "signature value does not match" in said and "whitespace" in said
    result = report(path.read_bytes(), "--no-chain", status=1)
    inner = result["signatures"][0]
    assert inner["failed"] == ["signature"]
    assert inner["references"][0]["digest_matches"]


def test_both_signatures_of_a_smev_reply_are_reported():
    text = (DATA / "real/smev3-sharp/InvalidContent-restored.xml").read_bytes()
    response = ("/soap:Envelope/soap:Body/ns2:GetResponseResponse"
                "/ns2:ResponseMessage/ns2:Response")
    signatures = report(text, "--no-chain")["signatures"]
    assert [paths(s["references"][0]) for s in signatures] == [
        [response + "/ns2:SenderProvidedResponseData"], [response]]

    tampered = report(changed(text, b"77BD01", b"77BD02"), "--no-chain",
                      status=1)
    assert [s["failed"] for s in tampered["signatures"]] == [[], ["reference"]]


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_match_their_certificate_and_no_other(name):
    text = (DRAFT / f"{name}.xml").read_bytes()
    own = DRAFT / f"{EXAMPLES[name]}.cert.pem"
    other, = set(DRAFT.glob("*.cert.pem")) - {own}
    signature, = report(text, "--trust", own, "--at", "2025-01-01")[
        "signatures"]
    assert "example" in signature["signer"]["certificate"]["subject"]
    assert paths(signature["references"][0]) == ["/root/DataToSign"]
    signature, = report(text, "--trust", other, status=1)["signatures"]
    assert signature["failed"] == ["trust"]


@pytest.mark.parametrize("name", ["2001", "2012-256", "2012-512"])
def test_xmlsecs_templates_get_the_digests_that_xmlsec_gave(name):
    folder = DATA / "real/xmlsec"
    cert = folder / f"gost-{name}-cert.pem"
    signed = sign((folder / f"enveloped-gost{name}.tmpl").read_text(),
                  "--legacy", "--key", folder / f"gost-{name}-key.pem",
                  "--cert", cert)
    theirs = (folder / f"enveloped-gost{name}.xml").read_text()
    digest = re.search("<DigestValue>([^<]+)", theirs)[1].replace("\n", "")
    assert f"<DigestValue>{digest}<" in signed
    xml("verify", signed, "--trust", cert, "--at", "any")


@pytest.mark.parametrize("name", ["SendRequest", "AckRequest"])
def test_the_smev3_profile_rebuilds_a_real_request(name):
    theirs = (DATA / f"real/smev3-2012/{name}.xml").read_text()
    ours = sign(re.sub("<ds:Signature .*</ds:Signature>", "", theirs),
                "--legacy", "--key", DRAFT / "gost2012-256.key.pem",
                "--cert", DRAFT / "gost2012-256.cert.pem",
                "--profile", "smev3")
    personal = "(<ds:(SignatureValue|X509Certificate)>)[^<]+"
    assert re.sub(personal, r"\1", ours) == re.sub(personal, r"\1", theirs)


def test_show_and_verify_take_xml_from_files_and_pipes():
    path = DRAFT / "b4-2012-256-x509.xml"
    for source in path, "-":
        piped = {"stdin": path.read_bytes()}
        assert "covers /root/DataToSign" in kgost(
            "verify", "--no-chain", source, **piped).out
        shown = json.loads(kgost("show", "--json", source, **piped).out)
        assert shown["signatures"][0]["references"][0]["uri"] == "#ToSign"
    assert "CN=GostR3410" in kgost("show", path).out
    kgost("verify", "--trust", DRAFT / "gost2012-512.cert.pem", path, status=1)
