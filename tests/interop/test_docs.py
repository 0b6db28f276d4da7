# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The manual is true: its examples run, and what it names and links exists.

The ```sh blocks of a page run in order. Commands that would change the machine
stand in ```console blocks, which do not run.
"""

import os
import re
from pathlib import Path

import pytest
from support import BUILD, ENGINE, ROOT, kgost, run

README = ROOT / "README.md"
MANUAL = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
PAGES = [*MANUAL, ROOT / "tests/bench/README.md"]
LIBRARY_PAGE = ROOT / "docs/man/libkgost.3.scd"
INCLUDE = ROOT / "userspace/include"


def name_of(page):
    return str(page.relative_to(ROOT))


def commands_of(page):
    return "".join(re.findall(r"^```sh\n(.*?)^```", page.read_text(),
                              re.M | re.S))


@pytest.mark.parametrize("page", filter(commands_of, PAGES), ids=name_of)
def test_commands_run(page):
    assert not re.search(r"sudo|modprobe|insmod|keyring add|--load|[ >]/etc/",
                         commands_of(page)), "this block is not for the host"
    engine = ENGINE if re.search("openssl|evmctl", commands_of(page)) else {}
    run("bash", "-eux", "-o", "pipefail", "-c", commands_of(page),
        env={"PATH": f"{BUILD}:{os.environ['PATH']}", **engine})


def anchors_of(page):
    """The fragments that name the page's headings."""
    text = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", text, re.M)}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for path, fragment in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)",
                                     page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not fragment or fragment in anchors_of(target), (path, fragment)


def test_the_readme_lists_every_page():
    for page in set(MANUAL) - {README}:
        assert f"]({name_of(page)})" in README.read_text()


def public_names():
    code = "".join(h.read_text() for h in INCLUDE.glob("kgost/*.h"))
    return set(re.findall(r"\w+", re.sub(r"/\*.*?\*/", "", code, flags=re.S)))


@pytest.mark.parametrize("page", [
    LIBRARY_PAGE, ROOT / "docs/library.md", ROOT / "docs/verify.md"],
    ids=name_of)
def test_the_library_has_every_name_that_is_given(page):
    variables = {"KGOST_BACKEND", "KGOST_SIMD"}
    names = set(re.findall(r"\bkgost_\w+|\bKGOST_\w+", page.read_text()))
    assert names and not names - variables - public_names()


def code_blocks():
    """The man page's blocks of C, as a reader sees them."""
    blocks = re.findall(r"^```\n(.*?)^```", LIBRARY_PAGE.read_text(),
                        re.M | re.S)
    return [block.replace("\\\\", "\\") for block in blocks]


def example(name):
    source, = (b for b in code_blocks() if b.startswith(f"/* {name}.c: "))
    return source


def compile_c(name, source, *parts):
    """Builds a program against the shared libraries of the build tree."""
    libraries = [f"libkgost-{part}" for part in parts] + ["libkgost"]
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{INCLUDE}", "-o",
        name, "-xc", "-", "-xnone", f"-Wl,-rpath,{BUILD}",
        *(BUILD / f"{library}.so.0" for library in libraries),
        stdin=source.encode())
    return f"./{name}"


def test_the_man_pages_prototypes_match_the_headers():
    """The first block includes the headers, so a wrong prototype conflicts."""
    source = "".join(b for b in code_blocks() if "int main(" not in b)
    run("cc", "-Wall", "-Werror", f"-I{INCLUDE}", "-fsyntax-only", "-xc", "-",
        stdin=source.encode())


def test_the_man_page_shows_its_code_unchanged():
    roff = run("scdoc", stdin=LIBRARY_PAGE.read_bytes()).stdout
    page = run("man", "--warnings", "-l", "-", stdin=roff,
               env={"LC_ALL": "C", "MANWIDTH": "100"})
    assert not page.err
    for block in code_blocks():
        assert " ".join(block.split()) in " ".join(page.out.split())


@pytest.mark.parametrize("kind, output", [
    ("cms", "doc.sig"), ("xml", "signed.xml"), ("mail", "signed.eml")])
def test_the_man_pages_programs_sign_and_verify(kind, output):
    sign = compile_c("sign", example("sign"), "xml", "smime")
    check = compile_c("check", example("check"))
    password = {"KEY_PASSWORD": "пароль"}
    locked = "--pass-env", "KEY_PASSWORD"
    kgost("key", "gen", *locked, "-o", "key", env=password)
    kgost("cert", "self", "--key", "key", *locked, "--subject", "CN=Иван",
          "-o", "crt", env=password)
    Path("doc").write_text("<order>100 roubles</order>\n")

    run(sign, kind, "key", "crt", "doc", output, status=2)
    assert not Path(output).exists()
    run(sign, kind, "key", "crt", "doc", output, env=password)
    kgost("verify", "--trust", "crt", output)
    assert run(check, "crt", output).out == (
        f"valid: {output}\nsigner: CN=Иван\n")

    signed = Path("doc" if kind == "cms" else output)
    signed.write_bytes(signed.read_bytes().replace(b"100 r", b"900 r"))
    assert run(check, "crt", output, status=1).out.startswith(
        "content_changed: ")


def test_the_man_pages_program_hashes():
    digest = run(compile_c("hash", example("hash")), "text").out
    assert digest.split() == kgost("sum", stdin=b"text").out.split()[:1]


def test_the_json_page_lists_exactly_the_librarys_failures():
    header = (INCLUDE / "kgost/failure.h").read_text()
    failures = set(re.findall(r"(KGOST_FAILURE_\w+) =", header))
    calls = "".join(f"puts(kgost_failure_name({failure}));"
                    for failure in failures - {"KGOST_FAILURE_NONE"})
    names = run(compile_c("names", "#include <kgost/kgost.h>\n"
                          "#include <stdio.h>\n"
                          f"int main(void) {{ {calls} }}")).out.split()

    page = (ROOT / "docs/json.md").read_text()
    section = page.split("### Failures\n")[1].split("\n#")[0]
    listed = re.findall(r"^\| `(?!failure`)(\w+)` \|", section, re.M)
    assert sorted(listed) == sorted(names)


def test_the_verify_page_lists_exactly_the_librarys_suffixes():
    source = (ROOT / "userspace/lib/verify/names.c").read_text()
    table = source.split("suffixes[] = {")[1].split("};")[0]
    page = (ROOT / "docs/verify.md").read_text()
    section = page.split("## Names\n")[1].split("\n#")[0]
    assert sorted(re.findall(r"`\.(\w+)`", section)) == sorted(
        re.findall(r'"(\w+)"', table))
