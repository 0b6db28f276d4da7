# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Boots a kernel with kgost in it, and runs commands there.

    kernel = Kernel("6.12")
    root = Root(directory, kernel)
    root.add_kgost()
    root.add_programs("kcapi-dgst")
    with Guest(root) as guest:
        print(guest.check("kgost doctor"))
"""

from .host import (BUILD, TOP, GuestError, Kernel, ModuleKey, fetch, make, run,
                   shipped_modules)
from .machine import Guest, Result
from .peer import peer_modules
from .root import Root

__all__ = ["BUILD", "TOP", "Guest", "GuestError", "Kernel", "ModuleKey",
           "Result", "Root", "fetch", "make", "peer_modules", "run",
           "shipped_modules"]
