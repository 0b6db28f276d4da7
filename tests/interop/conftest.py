# SPDX-License-Identifier: GPL-2.0 OR MIT
import pytest

pytest.register_assert_rewrite("support", "samples")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    """Every test starts in a folder of its own."""
    monkeypatch.chdir(tmp_path)
