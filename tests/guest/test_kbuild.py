# SPDX-License-Identifier: GPL-2.0 OR MIT
"""How the modules build, and what they contain.

The compiler, objtool and sparse must print no warning. Kbuild makes a stack
frame of more than 1,024 bytes one of those warnings.
"""

import re

import known_answers
import pytest
from guestlib import TOP, Kernel, fetch, make, run
from names import MODULES

ARM64 = ["ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-",
         # This kernel is not built, so it has no list of exported symbols.
         "KBUILD_MODPOST_WARN=1"]


# One symbol of each algorithm, in the family that it belongs to.
FAMILIES = {
    "hash": {"kg_streebog_init", "kg_gost94_init", "kg_hmac_init"},
    "block": {"kg_gost28147_ecb", "kg_kuznyechik_ecb", "kg_mac_init"},
    "sig": {"kg_gost3410_verify", "kg_group_by_name"},
}
# The name of one self-test of each family.
ANSWERS = {"hash": b"streebog512\0", "block": b"xts(kuznyechik)\0",
           "sig": b"tc26-512-c\0"}

# For each option, the families and the drivers that choosing it alone builds.
CHOICES = {
    "HASH": ({"hash"}, {"hash"}),
    "CIPHER": ({"block"}, {"block", "cipher", "mac"}),
    "SIG": ({"hash", "sig"}, {"hash", "sig"}),
    "KEYS": ({"hash", "sig"}, {"hash", "sig", "keys"}),
}

# The options of the kernel that kmod/Kconfig depends on.
KCONFIG = """
config MODULES
\tdef_bool y
\tmodules
config CRYPTO
\tdef_bool y
config ASYMMETRIC_KEY_TYPE
\tdef_bool y
"""


def build(kernel, tree, *options, modules=MODULES):
    """Builds from a copy of the source, as DKMS does. Returns the warnings."""
    make("module-source", f"DEST={tree}")
    log = run("make", "-j2", "-C", fetch(kernel) / "build", f"M={tree}",
              "CONFIG_DEBUG_INFO_BTF_MODULES=", *options, "modules")
    assert {path.stem for path in tree.glob("*.ko")} == set(modules)
    # pahole makes the BTF, which is turned off above.
    return [line for line in log.splitlines() if "pahole" not in line and
            re.search("warning|error", line, re.IGNORECASE)]


def symbols(option, *files):
    return set(run("nm", "--just-symbols", option, *files).split())


def options_for(choice, folder):
    """kgost's options, as Kconfig sets them when only `choice` is chosen."""
    (folder / "Kconfig").write_text(
        KCONFIG + (TOP / "kmod/Kconfig").read_text())
    (folder / "chosen").write_text(f"CONFIG_KGOST_{choice}=m\n")
    run("env", "-C", folder, fetch("6.12") / "build/scripts/kconfig/conf",
        "--defconfig=chosen", "Kconfig")
    values = dict(re.findall(r"^CONFIG_KGOST_(\w+)=(.)",
                             (folder / ".config").read_text(), re.M))
    return [f"CONFIG_KGOST_{name}={values.get(name, '')}" for name in CHOICES]


@pytest.mark.parametrize("kernel", ["6.1", "6.12", "7.x"])
def test_clean_on_debians_kernels(kernel, tmp_path):
    assert build(kernel, tmp_path, "C=1") == []


def test_every_export_is_imported(tmp_path):
    modules = Kernel("6.12").build_modules(tmp_path)
    exported = {name.removeprefix("__ksymtab_")
                for name in symbols("--defined-only", *modules)
                if name.startswith("__ksymtab_")}
    assert "kg_core_ready" in exported
    assert exported - symbols("--undefined-only", *modules) == set()


@pytest.mark.parametrize("choice", CHOICES)
def test_a_choice_builds_only_its_families(choice, tmp_path):
    families, drivers = CHOICES[choice]
    tree = tmp_path / "tree"
    modules = [f"kgost_{name}" for name in ("core", *drivers)]
    assert build("6.12", tree, *options_for(choice, tmp_path), "KCFLAGS=-g0",
                 modules=modules) == []

    core = tree / "kgost_core.ko"
    defined = symbols("--defined-only", core)
    for family, names in FAMILIES.items():
        chosen = family in families
        assert defined & names == (names if chosen else set())
        assert any(tree.glob(f"kmod/core/{family}/*.o")) == chosen
        assert (ANSWERS[family] in
                (tree / "kmod/selftest/selftest.o").read_bytes()) == chosen


def test_make_lists_every_module():
    listed = make("-s", "--eval=names: ; @echo $(KGOST_MODULES)", "names")
    assert sorted(listed.split()) == sorted(MODULES)


def test_known_answers_are_the_scripts():
    assert ((TOP / "kmod/selftest/answers.h").read_text() ==
            known_answers.header())


def test_compiles_for_arm64(tmp_path):
    complaints = build("arm64", tmp_path, *ARM64)
    assert [line for line in complaints
            if not re.search("modpost|symvers|unresolved", line, re.I)] == []
    # The modules must need no routine of libgcc, which no kernel links.
    needed = run("aarch64-linux-gnu-nm", "-u", *tmp_path.glob("*.ko"))
    assert "memcpy" in needed
    assert not re.findall(r"\b__[a-z]+[dt]i[234]\b", needed)


def test_only_compat_knows_kernel_versions():
    assert [path.name for path in (TOP / "kmod").rglob("*.[chS]")
            if re.search("KERNEL_VERSION|KG_BEFORE", path.read_text())
            ] == ["compat.h"]
