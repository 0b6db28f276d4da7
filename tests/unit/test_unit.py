# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Runs each cmocka program, so that one report covers every test."""

import re

import pytest
from support import BUILD, ROOT, run

PROGRAMS = sorted(source.relative_to(ROOT / "tests/unit").with_suffix("")
                  for source in ROOT.glob("tests/unit/*/*.c"))


@pytest.mark.parametrize("program", PROGRAMS, ids=str)
def test_program(program):
    result = run(BUILD / "tests/unit" / program, cwd=ROOT)
    assert "[  PASSED  ]" in result.err + result.out
    if reason := re.search("skipped in part: .*", result.out):
        pytest.skip(reason[0])
