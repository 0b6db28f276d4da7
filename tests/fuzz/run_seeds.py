# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Usage: run_seeds.py SCRIPT FOLDER

Runs one of the seeds_*.py, and lets it stop early if a peer is missing.
"""

import runpy
import sys

import pytest

del sys.argv[0]
try:
    runpy.run_path(sys.argv[0], run_name="__main__")
except pytest.skip.Exception as reason:
    print(f"{sys.argv[0]}: some seeds are skipped: {reason.msg}")
