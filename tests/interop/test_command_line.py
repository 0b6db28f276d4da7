# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What holds for every command: help, usage errors, passwords."""

import os
import pty
import re
import shlex
from pathlib import Path

import pytest
from support import KGOST, commands, kgost


def test_every_help_has_an_example_whose_options_exist():
    for name in commands():
        example = kgost(*name.split(), "--help").out.split("\nExample:\n")[1]
        assert f"kgost {name}" in example
        for line in re.findall(r"kgost ([^|>\n]*)",
                               example.replace("\\\n", " ")):
            options = shlex.split(line.partition(" -- ")[0])
            assert "Usage" in kgost(*options, "--help").out


@pytest.mark.parametrize("line, reason", [
    ("", "a command is needed"),
    ("frob", "unknown command 'frob'"),
    ("key", "needs a second word"),
    ("key frob", "unknown command 'key frob'"),
    ("sum --frob", "unknown option --frob"),
    ("sum -z", "unknown option -z"),
    ("sum -a", "-a needs a value"),
    ("sum -a gost94 -a gost94", "given twice"),
    ("sum -j 0", "a number from 1 to"),
    ("sum --backend cloud", "unknown backend"),
    ("mac", "--algorithm is needed"),
    ("show", "FILE is missing"),
    ("doctor who", "unexpected 'who'"),
])
def test_usage_error_is_one_sentence(line, reason):
    result = kgost(*line.split(), status=2)
    assert reason in result.err and result.err.count("\n") == 1
    assert not result.out


def test_control_characters_do_not_reach_the_terminal():
    result = kgost("show", "\x1b]0;x\a\u009b\n", status=2)
    assert result.err.startswith(r"kgost: \x1b]0;x\x07\xc2\x9b\x0a: ")


def test_unwritable_standard_output_is_an_error():
    with open("/dev/full", "wb") as full:
        assert "No space left" in kgost("sum", stdout=full, status=2).err


PASSWORD = "Пароль 1"


@pytest.fixture
def public():
    kgost("key", "gen", "-o", "plain")
    kgost("key", "convert", "--key", "plain", "--new-pass-env", "P",
          "-o", "key", env={"P": PASSWORD})
    return kgost("key", "public", "--key", "plain").out


@pytest.mark.parametrize("encoding", [
    "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["", "\r\n", "\nmore\n"])
def test_password_file_however_saved(public, encoding, end):
    Path("pass").write_bytes((PASSWORD + end).encode(encoding))
    assert kgost("key", "public", "--pass-file", "pass",
                 "--key", "key").out == public


def test_password_in_a_code_page_names_the_cause(public):
    Path("pass").write_bytes(PASSWORD.encode("cp1251"))
    assert "windows-1251" in kgost("key", "public", "--pass-file", "pass",
                                   "--key", "key", status=2).err


def test_no_terminal_to_ask_on(public):
    assert "--pass-file" in kgost("key", "public", "--key", "key",
                                  status=2).err


def test_password_is_asked_for_without_echo(public):
    child, terminal = pty.fork()
    if not child:
        os.execv(KGOST, "kgost key public --key key -o out".split())
    screen = b""
    while not screen.endswith(b": "):
        screen += os.read(terminal, 1000)
    os.write(terminal, f"{PASSWORD}\n".encode())
    screen += os.read(terminal, 1000)
    assert os.waitpid(child, 0)[1] == 0
    os.close(terminal)
    assert PASSWORD.encode() not in screen
    assert Path("out").read_text() == public
