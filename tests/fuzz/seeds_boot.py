# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Seeds for IMA policies, and for ELF files of each class and byte order."""

import shutil
import sys
from pathlib import Path

from policy_rules import BAD, GOOD, PAIRS, VARYING
from support import compile_module, run

policies, programs = Path(sys.argv[1], "policy"), Path(sys.argv[1], "elf")
policies.mkdir()
for number, rule in enumerate(["\n".join(GOOD), *BAD, *VARYING, *PAIRS]):
    (policies / str(number)).write_text(rule + "\n")

programs.mkdir()
compile_module(programs / "module")
for cc in filter(shutil.which, ["cc", "s390x-linux-gnu-gcc",
                                "arm-linux-gnueabihf-gcc"]):
    link = [cc, "-nostdlib", "-s", "-xc", "/dev/null", "-xnone",
            "-Wl,--no-as-needed,-e0,-z,noseparate-code,-z,norelro"]
    library = programs / f"{cc}.so"
    run(*link, "-shared", "-Wl,-soname,a.so,-rpath,/a,--disable-new-dtags",
        "-o", library)
    run(*link, library, "-Wl,-rpath,$ORIGIN", "-o", programs / cc)
