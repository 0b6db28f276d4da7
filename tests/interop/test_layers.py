# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The shape of the tree that docs/architecture.md describes."""

import re

from support import ROOT, run

BELOW = ["kmod/core", "asn1"]
LAYERS = [f"userspace/lib/{name}" for name in
          ("base", "backend", "key", "x509", "cms", "integrity")]
MAY_INCLUDE = {
    "kmod/core": ["kmod/core", "kmod/compat.h"],
    "kmod": ["kmod", "asn1"],
    "asn1": BELOW,
    **{layer: BELOW + LAYERS[:i + 1] for i, layer in enumerate(LAYERS)},
    "userspace/lib/sum": BELOW + LAYERS[:2],
    "userspace/include": [],
    "userspace/cli": ["userspace/cli"],
    "userspace/xml": ["userspace/xml", "userspace/cli"],
    "userspace/smime": ["userspace/smime", "userspace/cli"],
}


def tracked(*patterns):
    return run("git", "ls-files", *patterns, cwd=ROOT).out.splitlines()


def test_includes_point_one_way():
    wrong = []
    for path in tracked("asn1/*.[ch]", "kmod/*.[ch]", "userspace/*.[ch]"):
        layer = next(name for name in MAY_INCLUDE if path.startswith(name))
        allowed = ("gen/", *MAY_INCLUDE[layer])
        wrong += [(path, header) for header in re.findall(
            r'^#include "(.*)"', (ROOT / path).read_text(), re.M)
            if not header.startswith(allowed)]
    assert not wrong


def test_every_source_file_names_its_licence():
    assert not [
        path for path in tracked("*.[chS]", "*.py", "*.java", "scripts")
        if "SPDX-License-Identifier: GPL-2.0 OR MIT"
        not in (ROOT / path).read_text()[:200]]
