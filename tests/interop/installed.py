# SPDX-License-Identifier: GPL-2.0 OR MIT
"""An installed copy of kgost, and programs that are built against it."""

import functools
import tempfile
from pathlib import Path

from support import BUILD, ROOT, run

STAGE = tempfile.TemporaryDirectory()


def make(*argv, **options):
    return run("make", "-s", f"O={BUILD.relative_to(ROOT)}", *argv, cwd=ROOT,
               **options)


@functools.cache
def prefix():
    """It is installed in one place and used in another, as a staged one is."""
    make("install", "PREFIX=/opt/k", f"DESTDIR={STAGE.name}")
    return Path(STAGE.name, "opt/k")


def example(name):
    return prefix() / f"share/doc/kgost/examples/{name}.c"


@functools.cache
def program(source, *packages, static=False):
    """Compiles with what pkg-config gives; `static` is for our libraries."""
    root = prefix()
    flags = run("pkg-config", "--cflags", "--libs", *["--static"] * static,
                *packages, "libkgost",
                env={"PKG_CONFIG_PATH": f"{root}/lib/pkgconfig"}).out
    flags = flags.replace("/opt/k", str(root)).split()
    if static:
        flags = [f"-l:lib{flag[2:]}.a" if flag.startswith("-lkgost") else flag
                 for flag in flags]
    output = Path(tempfile.mkdtemp(dir=STAGE.name), Path(source).stem)
    run("cc", "-Wall", "-Wextra", "-Werror", "-o", output, source, *flags,
        f"-Wl,-rpath,{root}/lib")
    return output
