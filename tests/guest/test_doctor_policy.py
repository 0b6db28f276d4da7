# SPDX-License-Identifier: GPL-2.0 OR MIT
"""`doctor --root` takes exactly those rules that the kernel takes.

A kernel takes one policy, so this file sorts before test_enforcement.py.
"""

import json
import shutil

import pytest
from policy_rules import BAD, GOOD, PAIRS, VARYING
from support import kgost

RULES = [*GOOD, *BAD, *VARYING, *PAIRS]
# The second write is refused, so the kernel drops the policy on closing.
TRY_EACH = """
    while IFS= read -r rule; do
        exec 3>/sys/kernel/security/ima/policy
        if echo "$rule" >&3; then echo good; else echo bad; fi
        if echo discard >&3; then exit 1; fi
        exec 3>&-
    done </tmp/rules 2>/dev/null
"""


@pytest.mark.guests("6.1", "6.12", "7.x")
@pytest.mark.usefixtures("all_loaded")
def test_rules_are_judged_as_the_kernel_judges_them(guest, tmp_path):
    release = guest.kernel.release
    for folder in "boot", "etc/kgost":
        (tmp_path / folder).mkdir(parents=True)
    shutil.copy(guest.kernel.kdir / ".config",
                tmp_path / f"boot/config-{release}")

    def ours(rule):
        (tmp_path / "etc/kgost/ima-policy").write_text(f"audit\n{rule}\n")
        out = kgost("doctor", "--root", tmp_path, "--kernel", release,
                    "--json", status=1).out
        ok, = (line["ok"] for line in map(json.loads, out.splitlines())
               if line["check"] == "ima_policy")
        return "good" if ok else "bad"

    guest.write("/tmp/rules", "".join(f"{rule}\n" for rule in RULES).encode())
    theirs = dict(zip(RULES, guest.check(TRY_EACH).split(), strict=True))
    assert [rule for rule in GOOD if theirs[rule] != "good"] == []
    assert [rule for rule in BAD if theirs[rule] != "bad"] == []
    assert {rule: verdict for rule, verdict in theirs.items()
            if ours(rule) != verdict} == {}
