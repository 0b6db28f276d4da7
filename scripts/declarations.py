# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Reads the declarations of kgost's commands from preprocessed C.

A cross build cannot run kgost to ask for its --help. Only what a declaration
needs is understood: braces, designators, strings, characters, zero, true, and
the name of an array that is defined before it.
"""

import ast
import re
from collections.abc import Iterator
from typing import Any

Fields = dict[str, Any]
# The members of one pair of braces, each with its designator if it has one.
Braces = list[tuple[str | None, Any]]

TOKEN = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'|\w+|\S""")
STRUCTS = {"cli_option": ["name", "value", "help", "letter", "required",
                          "repeatable"],
           "cli_command": ["name", "summary", "operands", "details", "example",
                           "options", "run"]}


class Name(str):
    """An identifier, as opposed to a string."""


def tokens_at(source: str, start: int) -> Iterator[str]:
    return (token[0] for token in TOKEN.finditer(source, start))


def scalar(words: list[str]) -> Any:
    """The text of strings or of a character, a truth value, or a Name."""
    words = [word for word in words if word not in "()"]
    if words[0][0] in "\"'":
        return "".join(map(ast.literal_eval, words))
    text = "".join(words)
    if text in ("1", "true"):
        return True
    return text not in ("0", "false", "void*0") and Name(text)


def braces(tokens: Iterator[str]) -> Braces:
    """Reads up to the brace that closes the one just read."""
    members: Braces = []
    words: list[str] = []
    inner = None
    for token in tokens:
        if token == "{":
            inner = braces(tokens)
        elif token not in (",", "}"):
            words.append(token)
        else:
            name = None
            if words[:1] == ["."]:
                name, words = words[1], words[3:]
            if words or inner is not None:
                members.append((name, scalar(words) if inner is None
                                else inner))
            if token == "}":
                break
            words, inner = [], None
    return members


def array(source: str, name: str) -> Any:
    """The value of the last array of this name."""
    found = list(re.finditer(rf" {re.escape(name)}\[\]\s*=\s*(\{{)?", source))
    if not found:
        raise ValueError(f"a command's declaration uses {name}, which is "
                         "neither a literal nor an array in its own file")
    tokens = tokens_at(source, found[-1].end())
    if found[-1][1]:
        return braces(tokens)
    return scalar(list(iter(tokens.__next__, ";")))


def fields(source: str, struct: str, members: Braces) -> Fields:
    """`source` is the text that comes before the declaration."""
    names = STRUCTS[struct]
    found: Fields = dict.fromkeys(names, False)
    index = 0
    for name, value in members:
        index = names.index(name) if name else index
        if isinstance(value, Name) and names[index] != "run":
            value = array(source, value)
        found[names[index]] = value
        index += 1
    return found


def commands(source: str) -> list[Fields]:
    """Every command by name, with its own options and then the common ones."""
    common = array(source, "common_options")
    found = []
    for match in re.finditer(r"struct cli_command \w+_command\s*=\s*\{",
                             source):
        before = source[:match.start()]
        command = fields(before, "cli_command",
                         braces(tokens_at(source, match.end())))
        rows = (fields(before, "cli_option", row)
                for _, row in (command["options"] or []) + common)
        command["options"] = [row for row in rows if row["name"]]
        found.append(command)
    return sorted(found, key=lambda command: str(command["name"]))
