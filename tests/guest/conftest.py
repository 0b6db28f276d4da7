# SPDX-License-Identifier: GPL-2.0 OR MIT
"""One boot of each kernel serves every test that takes `guest`.

Guests in QEMU enforce module signatures, with the tests' certificates in the
UEFI db. A test leaves the guest as it found it, except that modules may stay
loaded or unloaded.
"""

import collections
import os
import re
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[2] / "scripts"))

import debian  # noqa: E402
import guestlib  # noqa: E402
import kcapi  # noqa: E402
import signers  # noqa: E402
from modules import LOAD  # noqa: E402
from names import CURVES  # noqa: E402
from support import HAS_ENGINE, need_engine  # noqa: E402

STOCK = ["6.1", "6.12", "7.x"]
# QEMU emulates AVX2 at most. User-mode Linux has what the real CPU has.
GUESTS = [pytest.param(name, marks=[pytest.mark.xdist_group(name), *marks])
          for name, *marks in [*zip(STOCK), ["uml-avx512"],
                               ["uml-portable"],
                               ["debug", pytest.mark.debug_kernel]]]
PROGRAMS = ["kcapi-dgst", "kcapi-enc", "keyctl", "setfattr", "cryptsetup",
            "dmsetup", "setpriv"]
AVX512 = {"avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi",
          "avx512_vbmi2", "avx512ifma", "gfni"}
TROUBLE = re.compile(r"BUG|WARNING|UBSAN|Oops|Call Trace|alg: .*failed")


def pytest_generate_tests(metafunc):
    if "guest_name" in metafunc.fixturenames:
        metafunc.parametrize("guest_name", GUESTS, indirect=True,
                             scope="session")


def others_shares(items):
    """Deals the cases of each test out among Debian's kernels.

    A test that has fewer cases than kernels runs on all of them in full. So
    every kernel still runs every test, with some of its parameters.
    """
    cases = collections.defaultdict(lambda: collections.defaultdict(list))
    for item in items:
        guest = getattr(item, "callspec", None) and item.callspec.params.get(
            "guest_name")
        if guest in STOCK:
            cases[item.function][guest].append(item)
    for by_guest in cases.values():
        turns = len(by_guest)
        for turn, guest in enumerate(sorted(by_guest)):
            ours = sorted(by_guest[guest], key=lambda item: item.name)
            if len(ours) >= turns:
                yield from set(ours) - set(ours[turn::turns])


def pytest_collection_modifyitems(items):
    """@pytest.mark.guests(NAME...) limits a test to some of the guests."""
    def wanted(item):
        mark = item.get_closest_marker("guests")
        return not mark or item.callspec.params["guest_name"] in mark.args

    items[:] = filter(wanted, items)
    if os.environ.get("KGOST_TEST_SHARES"):
        dropped = set(others_shares(items))
        items[:] = (item for item in items if item not in dropped)
    # The longest test starts first, so that no core is idle at the end.
    items.sort(key=lambda item: item.path.name != "test_life.py")


def pytest_configure(config):
    config.addinivalue_line("markers", "guests(*names): only in these guests")


@pytest.fixture(scope="session")
def guest_name(request):
    return request.param


class Signers(dict):
    def __missing__(self, name):
        need_engine()
        raise KeyError(name)


@pytest.fixture(scope="session")
def trusted(tmp_path_factory):
    """A signer by each tool on each curve, by name."""
    guestlib.make("build/kgost")
    folder = tmp_path_factory.mktemp("signers")
    tools = [signers.Kgost] + [signers.OpenSSL] * HAS_ENGINE
    made = [tool(folder, curve) for tool in tools for curve in CURVES]
    return Signers((signer.name, signer) for signer in made)


@pytest.fixture(scope="session")
def module_key(tmp_path_factory):
    return guestlib.ModuleKey(tmp_path_factory.mktemp("dkms"))


@pytest.fixture(scope="session")
def packages(tmp_path_factory):
    """Our Debian packages, by name."""
    return debian.build_packages(tmp_path_factory.mktemp("packages"))


def furnish(root, module_key):
    guestlib.make("guest-programs")
    root.add_kgost(module_key)
    root.add_programs(*PROGRAMS)
    root.add_programs(*(guestlib.BUILD / "tests/guest/programs").iterdir())
    root.add_kernel_modules("dm-crypt", "loop", "streebog_generic",
                            "ecrdsa_generic", "pkcs8_key_parser")
    # The peer does not compile for 7.x.
    if root.kernel.name != "7.x":
        root.add_modules(guestlib.peer_modules(root.kernel), module_key,
                         "/peer")
    root.add("/data/random", kcapi.RANDOM)


@pytest.fixture(scope="session")
def booted(guest_name, trusted, module_key, tmp_path_factory):
    name, _, path = guest_name.partition("-")
    if path == "avx512" and AVX512 - set(
            Path("/proc/cpuinfo").read_text().split()):
        pytest.skip("this CPU lacks AVX-512 with GFNI")

    root = guestlib.Root(tmp_path_factory.mktemp(name), guestlib.Kernel(name))
    if name == "uml":
        furnish(root, None)
        options = {"cmdline": [f"kgost_core.simd={path}"]}
    else:
        furnish(root, module_key)
        stranger = signers.Kgost(root.directory, "tc26-256-a", "stranger")
        for signer in [stranger, *trusted.values()]:
            signers.add_signed_files(root, signer)
        if name == "6.1":
            root.add("/template/cfb.ko", root.kernel.module_files("cfb")[-1])
        root.add("/signed/unsigned.ko",
                 signers.unsigned_module(root.kernel, "dummy"))
        # testmgr's extra tests are too slow for every load; one test asks.
        options = {"cmdline": ["module.sig_enforce=1",
                               "cryptomgr.noextratests=1",
                               "cryptomgr.noslowtests=1"],
                   "trust": [module_key.certificate,
                             *(s.certificate for s in trusted.values())],
                   "cpus": 2 if name == "debug" else 1}
    with guestlib.Guest(root, **options) as running:
        if name == "7.x":
            running.restriction = running.check("""modprobe af_alg
                cd /proc/sys/crypto; cat af_alg_restrict
                echo 0 >af_alg_restrict""")
        yield running


@pytest.fixture(scope="module")
def all_loaded(booted):
    booted.check(LOAD)


@pytest.fixture
def guest(booted):
    """The guest. A test that makes its kernel complain fails."""
    start = booted.console.stat().st_size
    yield booted
    log = booted.console.read_bytes()[start:].decode(errors="replace")
    assert not TROUBLE.search(log), log
