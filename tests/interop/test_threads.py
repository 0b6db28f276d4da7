# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Threads share keys, stores and verifiers, under ThreadSanitizer."""

import pytest
import samples
from support import ROOT, run

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("tsan")]


def run_sanitized(program, *argv, **options):
    program = f"build/tsan/{program}"
    run("make", "-s", "-j2", "O=build/tsan", "CC=clang",
        "CFLAGS=-O1 -g -fsanitize=thread", program, cwd=ROOT, timeout=1800)
    # ThreadSanitizer 14 cannot live with the address ranges of newer kernels.
    result = run("setarch", "-R", ROOT / program, *argv, **options)
    assert "ThreadSanitizer" not in result.err
    return result


def test_no_data_race():
    assert "PASSED" in run_sanitized("tests/unit/lib/threads").err


def test_no_data_race_in_the_verifier():
    # XML and mail are left out, as libxml2 and GLib are not instrumented.
    files = [f"{state}/{name}" for kind, (name, _) in samples.KINDS.items()
             for state in samples.STATES if kind not in ("xml", "mail")]
    for command in ["verify"], samples.KINDS["ima"][1]:
        result = run_sanitized("kgost", *command, "-j8", *samples.TRUST,
                               *files * 4, cwd=samples.folder(), status=None)
        assert ": OK" in result.out and ": FAILED" in result.out
