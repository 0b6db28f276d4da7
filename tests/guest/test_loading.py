# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Loading the modules where that could oops or panic the kernel."""

import guestlib
import pytest
from conftest import TROUBLE
from guestlib.machine import Machine, qemu
from modules import LOAD, loaded
from names import MODULES

KERNELS = ["6.1", *(pytest.param(name, marks=pytest.mark.packages)
                    for name in ("6.12", "7.x"))]


@pytest.mark.parametrize("name", KERNELS)
def test_avx2_is_offered_but_its_registers_are_off(name, tmp_path):
    root = guestlib.Root(tmp_path, guestlib.Kernel(name))
    root.add_kgost()
    command = qemu(tmp_path, root.kernel.image, root.pack(), ["panic=-1"])
    with Machine(tmp_path, [*command, "-cpu", "qemu64,+avx2,+bmi2"]) as guest:
        guest.wait_for_agent()
        assert guest.run("modprobe kgost_core simd=avx2").status
        assert guest.check(
            f"{LOAD}; cat /sys/module/kgost_core/parameters/simd"
        ) == "portable\n"
        guest.check("echo | kgost sum")
        assert not TROUBLE.search(guest.console.read_text(errors="replace"))


# Debian builds 7.x without FIPS mode.
@pytest.mark.parametrize("name", KERNELS[:2])
def test_fips_mode(name, module_key, tmp_path):
    """Each driver is tried unsigned, above the signed ones that it needs."""
    root = guestlib.Root(tmp_path, guestlib.Kernel(name))
    root.add_kgost(module_key)
    root.add_modules((tmp_path / "modules").iterdir(), folder="/unsigned")
    with guestlib.Guest(root, ["fips=1", "cryptomgr.noextratests=1"],
                        [module_key.certificate]) as guest:
        assert guest.check("cat /proc/sys/crypto/fips_enabled") == "1\n"
        guest.check("insmod /unsigned/kgost_core.ko")
        for module in reversed(MODULES):
            if module not in ("kgost_core", "kgost_keys"):
                assert guest.run(f"insmod /unsigned/{module}.ko").status
                guest.wait_for_console(f"{module}: fips=1 needs a trusted")
                guest.check(f"insmod $(modinfo -n {module})")
        guest.check("insmod /unsigned/kgost_keys.ko")
        assert loaded(guest) >= set(MODULES)
