# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The verifier's settings and its report, as a C program sees them."""

import datetime
import re
import shutil
from pathlib import Path

import installed
import pytest
import samples
from samples import KINDS, TEXT
from support import kgost, run

NAME, SIGNATURES_BESIDE, CONTENT_BESIDE = "waive=0", "waive=1", "waive=2"
TRUST = "trust=ca.crt", "cert=certs"


def probe(*argv):
    return run(installed.program(Path(__file__).with_name("report_probe.c")),
               *argv)


def first_line(*argv):
    return probe(*TRUST, *argv).out.splitlines()[0]


@pytest.fixture(autouse=True)
def here(in_empty_folder):
    samples.copy_here()


# The facts are: signature, content, trust, dates, revocation and time stamp.
# Each has passed (+), has failed (-), or was not checked (?).
@pytest.mark.parametrize("kind, covered", [
    ("attached", "-"), ("detached", "good/doc.txt"), ("mail", "-"),
    ("xml", "/order"), ("module", "good/m.ko"), ("ima", "good/program")])
def test_each_fact_is_told(kind, covered):
    name = KINDS[kind][0]
    kernel = kind in samples.FOR_KERNEL
    dates = "?" if kernel else "+"

    def facts(state, *more):
        return re.search(r" signer (.*)", probe(
            *TRUST, *more, f"{state}/{name}").out)[1]

    assert probe(*TRUST, f"good/{name}").out.splitlines() == [
        f"good/{name} none", f" signer good +++{dates}?? none",
        f" covers {covered}", "result 0"]
    assert facts("good", "crl=ca.crl") == f"good +++{dates}+? none"
    assert facts("revoked", "crl=ca.crl") == "revoked ++-?-? revoked"
    assert facts("stranger") == "stranger ++-??? untrusted"
    if kernel:
        assert " note 2\n" in probe(*TRUST, f"expired/{name}").out
        assert facts("changed").startswith("good -?")
    else:
        assert facts("expired") == "expired ++--?? expired"
        assert facts("changed")[len("good ") + 1] == "-"


def test_each_deliberate_difference_is_a_setting():
    shutil.copy("good/my.crt", "contract.pdf")
    assert first_line("contract.pdf") == "contract.pdf wrong_kind"
    assert first_line(NAME, "contract.pdf") == "contract.pdf none"
    assert first_line("format=1", "contract.pdf") == "contract.pdf none"

    shutil.copy("good/doc.txt.sig", "good/order.xml.sig")
    assert first_line("good/order.xml") == "good/order.xml.sig content_changed"
    assert first_line(SIGNATURES_BESIDE,
                      "good/order.xml") == "good/order.xml none"

    shutil.copy("good/message.p7m", "doc.sig")
    Path("doc").write_text("other")
    assert first_line("doc.sig") == "doc.sig content_changed"
    assert first_line(CONTENT_BESIDE, "doc.sig") == "doc.sig none"


def test_a_demand_that_a_kind_cannot_meet_is_never_passed_over():
    for kind, (name, _) in KINDS.items():
        failure = "not_covered" if kind == "xml" else "argument"
        assert first_line("id=body", f"good/{name}").endswith(failure)
    assert first_line("id=body", "format=5", "store=2",
                      "good/program").endswith("argument")
    assert first_line("format=99", "good/my.crt").endswith("argument")


def test_a_stream_has_nothing_beside_it():
    for name in "my.crt", "message.p7m", "order.xml", "letter.eml", "m.ko":
        assert first_line(f"stream=good/{name}") == "- none"
        assert "result 1" in probe(*TRUST, f"stream=changed/{name}").out
    assert first_line("stream=good/doc.txt.sig") == "- missing_content"
    assert first_line("stream=good/doc.txt") == "- unsigned"
    assert first_line("format=5", "stream=good/program") == "- argument"


def test_the_result_of_many_files_is_the_worst():
    good, bad = "good/my.crt", "expired/my.crt"
    for files, code in [([good, good], 0), ([good, bad, good], 1),
                        ([bad, "absent", bad], 5)]:
        assert probe(*TRUST, *files).out.endswith(f"result {code}\n")


def test_a_verifier_keeps_its_own_backend_on_every_thread():
    files = [f"good/{name}" for name, _ in KINDS.values()] * 4
    assert probe(*TRUST, "own-backend=", *files).out.endswith("result 0\n")


@pytest.mark.slow
def test_the_clock_is_read_for_each_file():
    soon = datetime.datetime.now(datetime.UTC) + datetime.timedelta(seconds=5)
    kgost("cert", "self", "--key", "good.key", "--subject", "CN=Brief",
          "--not-after", f"{soon:%Y-%m-%dT%H:%M:%SZ}", "-o", "brief")
    assert probe("trust=brief", "stream=brief", "sleep=7",
                 "stream=brief").out.split("\n")[::2] == [
        "- none", "- expired", ""]


def test_only_the_command_gives_advice_about_options():
    kgost("cms", "digest", "-o", "digest", stdin=TEXT)
    shutil.copy("good/doc.txt.sig", "alone.sig")
    for path, advice in [("expired/message.p7m", "use --at"),
                         ("stranger/order.xml", "give it with --trust"),
                         ("digest", "use --no-chain"),
                         ("alone.sig", "with --content"),
                         ("good.key", "'kgost key convert' takes it")]:
        sentence = probe(*TRUST, path).err.strip()
        assert not re.search("--|kgost ", sentence)
        told = kgost("verify", *samples.TRUST, path, status=None)
        assert re.search(f"{re.escape(sentence)}; .*{advice}",
                         told.out + told.err)


def test_the_compiler_objects_to_an_ignored_verdict():
    result = run("cc", "-Werror", f"-I{installed.prefix()}/include", "-xc",
                 "-c", "-o", "/dev/null", "-", status=1, stdin=b"""
        #include <kgost/verify.h>
        void f(struct kgost_verifier *v) { kgost_verify_file(v, "", 0, 0); }
    """)
    assert "unused-result" in result.err
