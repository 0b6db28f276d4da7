# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The shape of the tree, and the conventions, of docs/architecture.md."""

import graphlib
import re

import pytest
from support import BUILD, ROOT, run

LIB = "userspace/lib/"
# The public headers of each layer of the library, from the lowest up.
HEADERS = {
    "base": "base failure part io tree text object",
    "backend": "hash cipher",
    "sum": "sum",
    "key": "kdf key keyfile",
    "x509": "x509 inspect ca",
    "cms": "cms",
    "integrity": "module program ima manifest watch keyring doctor",
    "boot": "",
    "verify": "verify report",
}
CORE = ["kmod/core"] + [f"kmod/core/{f}" for f in ("hash", "block", "sig")]
CLI = [f"userspace/cli/{name}" for name in ("frame", "options", "cmd")]
PART_INTERFACE = [LIB + name for name in (
    "base/error.h", "base/part.h", "verify/part.h", "verify/report.h")]


def public(*names):
    return [f"kgost/{name}.h" for name in names]


def below(layer):
    """The layers that `layer` stands on, and itself. None stands on sum."""
    names = list(HEADERS)
    return [name for name in names[:names.index(layer) + 1]
            if name != "sum" or layer == "sum"]


def public_of(layer):
    return public(*" ".join(map(HEADERS.get, below(layer))).split())


LIBKGOST = public(*" ".join(HEADERS.values()).split())
# What each folder, or each public header, may include: folders and files.
MAY_INCLUDE = {
    "kmod/core": ["kmod/core", "kmod/compat.h"],
    "kmod/core/hash": ["kmod/core", "kmod/core/hash"],
    "kmod/core/block": ["kmod/core", "kmod/core/hash", "kmod/core/block"],
    "kmod/core/sig": ["kmod/core", "kmod/core/hash", "kmod/core/sig"],
    "kmod": [*CORE, "kmod", "kmod/selftest", "asn1"],
    "kmod/selftest": [*CORE, "kmod", "kmod/selftest"],
    "asn1": ["kmod/core", "asn1"],
    **{LIB + layer: [*CORE, "asn1", *public_of(layer),
                     *(LIB + name for name in below(layer))]
       for layer in HEADERS},
    **{f"userspace/include/kgost/{name}.h": public_of(layer)
       for layer, names in HEADERS.items() for name in names.split()},
    **{f"userspace/include/kgost/{name}.h": LIBKGOST
       for name in ("kgost", "xml", "smime")},
    **{f"userspace/{part}": [f"userspace/{part}", *public(part), *LIBKGOST,
                             *PART_INTERFACE] for part in ("xml", "smime")},
    "userspace/archive": ["userspace/archive", *LIBKGOST, *PART_INTERFACE,
                          LIB + "integrity/archive.h"],
    **{folder: [*CLI[:i + 1], *LIBKGOST, *public("xml", "smime")]
       for i, folder in enumerate(CLI)},
}
SOURCES = "asn1/*.[chS]", "kmod/*.[chS]", "userspace/*.[ch]"


def tracked(*patterns):
    return run("git", "ls-files", *patterns, cwd=ROOT).out.splitlines()


def folder(path):
    return path.rpartition("/")[0]


def code(path):
    return re.sub(r"/\*.*?\*/", "", (ROOT / path).read_text(), flags=re.S)


def test_includes_point_one_way():
    wrong = []
    for path in tracked(*SOURCES):
        allowed = {"gen", *MAY_INCLUDE[
            path if path in MAY_INCLUDE else folder(path)]}
        wrong += [(path, header) for header in re.findall(
            r'^#\s*include (?:"|<(?=kgost/))(.*)[">]', code(path), re.M)
            if header not in allowed and folder(header) not in allowed]
    assert not wrong


def test_public_headers_include_no_other_library():
    for path in tracked("userspace/include"):
        assert not re.search(r"#include (?!<kgost/|<std)", code(path)), path


def symbols(*options):
    """For each object file of the product: the names that nm lists."""
    paths = [path for path in tracked("asn1/*.c", "kmod/core/*.c",
                                      "kmod/core/*.S", "userspace/*.c")
             if (BUILD / "obj" / f"{path[:-1]}o").exists()]
    found = {path[:-2]: set() for path in paths}
    for line in run("nm", "-A", *options, *(f"{name}.o" for name in found),
                    cwd=BUILD / "obj").out.splitlines():
        found[line.partition(".o:")[0]].add(line.split()[-1])
    return found


def test_no_files_of_the_command_or_the_libraries_call_in_a_circle():
    home = {}
    for line in run("nm", "-A", "-g", "--defined-only", *(
            f"{name}.o" for name in symbols() if name.startswith("userspace")),
            cwd=BUILD / "obj").out.splitlines():
        if line.split()[-2] == "T":
            home[line.split()[-1]] = line.partition(".o:")[0]
    calls = {name: {home[symbol] for symbol in used if symbol in home}
             for name, used in symbols("-u").items()}
    graphlib.TopologicalSorter(calls).prepare()


def test_every_private_function_of_userspace_has_a_user_elsewhere():
    used = set().union(*symbols("-u").values())
    assert not [
        (name, symbol) for name, defined in
        symbols("-g", "--defined-only").items() for symbol in defined - used
        if name.startswith("userspace") and not re.fullmatch(
            r"main|kgost_\w+|kg_(xml|smime|archive)_part", symbol)]


@pytest.mark.parametrize("library", ["", "-xml", "-smime", "-archive"])
def test_a_static_library_exports_only_our_prefixes(library):
    names = re.findall(r"^\w+ \w (\S+)", run(
        "nm", "-g", "--defined-only", BUILD / f"libkgost{library}.a").out,
        re.M)
    assert names
    assert not [name for name in names if not re.match("kg(ost)?_", name)]


def test_the_libraries_name_no_command_and_no_option():
    # The findings of kgost_doctor() have a member for just such advice.
    paths = [path for path in tracked("userspace/*.[ch]") if not re.match(
        "userspace/(cli/|lib/(integrity/doctor|boot/doctor|boot/check_))",
        path)]
    assert not [
        (path, text) for path in paths
        for text in re.findall(r'"((?:[^"\\\n]|\\.)*)"', code(path))
        if re.search(r"(^| )--[a-z]|[`']kgost |modprobe", text)]


def test_every_remedy_is_raised_by_a_library_and_explained_by_the_command():
    def named_in(*patterns):
        return set(re.findall(r"KGOST_REMEDY_(?!NONE)\w+",
                              "".join(map(code, tracked(*patterns)))))

    assert named_in("userspace/include") == named_in("userspace/cli") == (
        named_in("userspace/lib", "userspace/xml", "userspace/smime",
                 "userspace/archive"))


def test_an_error_code_is_tested_with_a_plain_if():
    assert not [path for path in tracked(*SOURCES)
                if re.search(r"\b(ret|status|code|err\))\s*\?:", code(path))]


def test_every_source_file_names_its_licence():
    assert not [
        path for path in tracked("*.[chS]", "*.py", "*.java", "scripts")
        if "SPDX-License-Identifier: GPL-2.0 OR MIT"
        not in (ROOT / path).read_text()[:200]]
