# SPDX-License-Identifier: GPL-2.0 OR MIT
"""An installed copy still reads and does all that the releases did."""

import installed
import pytest
from support import SHARED, run

CHECK = SHARED / "compat/check.sh"


@pytest.mark.slow
@pytest.mark.skipif(not CHECK.exists(), reason="no ../shared")
def test_what_was_released_still_works(tmp_path):
    installed.make("install", f"PREFIX={tmp_path}", "DESTDIR=/")
    passed, total = run("bash", CHECK, tmp_path).out.split()[-1].split("/")
    assert passed == total and int(total) > 0
