# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The optional parts: loading them, doing without them, and linking them."""

import json
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import installed
import pytest
import samples
from samples import TRUST
from support import KGOST, ROOT, run

PARTS = {"xml": "good/order.xml", "smime": "good/letter.eml"}
OTHERS = "good/my.crt", "good/message.p7m", "good/m.ko", "good/program"
SIGNER = "--key", "good.key", "--cert", "certs/good"


@pytest.fixture(autouse=True)
def here(in_empty_folder):
    samples.copy_here()


@pytest.fixture
def none_on_this_machine():
    if "libkgost-" in run("/sbin/ldconfig", "-p").out:
        pytest.skip("the parts are installed on this machine")


def assert_missing(program, part):
    path = PARTS[part]
    for command in (["verify", *TRUST], [part, "verify", *TRUST], ["show"],
                    [part, "describe"], [part, "sign", *SIGNER, "-o", "out"]):
        said = run(program, *command, path, status=2).err
        assert f"libkgost-{part}0" in said and f"WITH_{part.upper()}" in said
        assert len(said.splitlines()) == 1 and not Path("out").exists()
    found = run(program, "verify", "--json", *TRUST, path, *OTHERS, status=2)
    assert [json.loads(line).get("failure") for line in
            found.out.splitlines()] == ["missing_part"] + [None] * len(OTHERS)
    assert "Usage" in run(program, part, "sign", "--help").out


def loaded(*argv):
    said = run(*argv, env={"LD_DEBUG": "files"}).err
    return set(re.findall(r"calling init: .*/(lib(?:xml2|glib))", said))


def test_a_part_is_loaded_only_when_it_is_needed():
    for verify in ([installed.prefix() / "bin/kgost", "verify", "--trust"],
                   [installed.program(installed.example("verify")), "-t"]):
        assert loaded(*verify, "ca.crt", "good/message.p7m") == set()
        assert loaded(*verify, "ca.crt", PARTS["xml"]) == {"libxml2"}
        assert loaded(*verify, "ca.crt", PARTS["smime"]) == {"libglib"}


def test_a_part_uses_the_commands_own_copy_of_libkgost():
    said = run(KGOST, "verify", "-j1", *TRUST, *PARTS.values(),
               env={"LD_DEBUG": "bindings"}).err
    bound = re.findall(r"file \S*/libkgost-(\w+)\S* \[0] to (\S+) .* `kg",
                       said)
    assert {(part, home) for part, home in bound if "libkgost-" not in home
            } == {(part, str(KGOST)) for part in PARTS}


@pytest.mark.parametrize("part", PARTS)
def test_a_missing_part_is_named(none_on_this_machine, part):
    shutil.copytree(installed.prefix(), "k", symlinks=True)
    for library in Path("k/lib").glob(f"libkgost-{part}.*"):
        library.unlink()
    assert_missing("k/bin/kgost", part)
    other, = PARTS.keys() - {part}
    run("k/bin/kgost", "verify", *TRUST, PARTS[other])


def test_a_part_of_another_release_is_refused():
    shutil.copytree(installed.prefix(), "k", symlinks=True)
    version = run(KGOST, "--version").stdout.split()[1]
    library = Path("k/lib/libkgost-xml.so.0").resolve()
    library.write_bytes(library.read_bytes().replace(
        version + b"\0", b"9" + version[1:] + b"\0"))
    assert "another release" in run("k/bin/kgost", "verify", *TRUST,
                                    PARTS["xml"], status=2).err


def test_the_working_directory_is_not_searched(none_on_this_machine):
    Path("bin").mkdir()
    shutil.copy(KGOST, "bin")
    for library in installed.prefix().glob("lib/*.so.0"):
        shutil.copy(library, ".")
    assert_missing("bin/kgost", "xml")


def test_a_static_program_has_the_parts_that_it_links():
    source = installed.example("verify")
    with_xml = installed.program(source, "libkgost-xml", static=True)
    assert "libkgost" not in run("ldd", with_xml).out
    assert run(with_xml, "-t", "ca.crt", PARTS["xml"]).out == "valid\n"
    assert run(with_xml, "-t", "ca.crt", "changed/order.xml",
               status=1).out == "content_changed\n"
    # The shared part is in reach, but it belongs to another copy of libkgost.
    assert run(with_xml, "-t", "ca.crt", PARTS["smime"], status=2, env={
        "LD_LIBRARY_PATH": f"{installed.prefix()}/lib"}).out == (
        "missing_part\n")
    both = installed.program(source, "libkgost-xml", "libkgost-smime",
                             static=True)
    assert run(both, "-t", "ca.crt", PARTS["smime"]).out == "valid\n"


def test_a_stopped_command_leaves_nothing_running():
    os.mkfifo("slow.xml")
    command = subprocess.Popen(
        [KGOST, "verify", *TRUST, *PARTS.values(), "slow.xml"],
        stdout=subprocess.DEVNULL, start_new_session=True)
    with open("slow.xml", "wb") as pipe:
        # More than a pipe holds, so the XML part is reading when this returns.
        pipe.write(b"<a>" + b"x" * (1 << 20))
        command.terminate()
        assert command.wait() == -signal.SIGTERM
        with pytest.raises(ProcessLookupError):
            os.killpg(command.pid, 0)


@pytest.mark.slow
def test_an_appliance_builds_without_the_parts(none_on_this_machine, tmp_path):
    # With no pkg-config, the headers of those libraries cannot be found.
    run("make", "-s", "-j2", "O=build/appliance", "CFLAGS=-O1", "WITH_XML=no",
        "WITH_SMIME=no", "WITH_ARCHIVE=no", "PKG_CONFIG=false",
        f"PREFIX={tmp_path}/k", f"LIBDIR={tmp_path}/k/lib64", "DESTDIR=/",
        "install", cwd=ROOT)
    assert not [path for path in Path("k").rglob("*") if re.fullmatch(
        r"libkgost-.*|xml\.h|smime\.h", path.name)]
    assert not re.search("xml|glib|gmime|archive", run(
        "ldd", "k/bin/kgost", "k/lib64/libkgost.so").out)
    for part in PARTS:
        assert_missing("k/bin/kgost", part)
    # A part can be added later, in whatever directory the libraries are.
    shutil.copy(installed.prefix() / "lib/libkgost-xml.so.0", "k/lib64")
    run("k/bin/kgost", "verify", *TRUST, PARTS["xml"])
