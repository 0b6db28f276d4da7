# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The main job: only what has a good GOST signature loads, or runs."""

import pytest
from modules import LOAD, UNLOAD
from names import CURVES

pytestmark = pytest.mark.guests("6.1", "6.12", "7.x", "debug")

SIGNERS = [f"{tool}-{curve}" for tool in ("kgost", "openssl")
           for curve in CURVES]
STRANGER = "stranger"
REJECTED = "Key was rejected by service"
# The policy covers one user's files, so that the guest's own tools still run.
POLICY = "appraise func=BPRM_CHECK fowner=1000 appraise_type=imasig"


@pytest.fixture(params=SIGNERS)
def signer(request, trusted):
    return trusted[request.param].name


def insmod(guest, path):
    return guest.run(f"{LOAD}; insmod /signed/{path} && rmmod dummy")


def test_a_signed_module_loads(guest, signer):
    result = insmod(guest, f"{signer}/dummy.ko")
    assert result.status == 0, result.stderr


def test_a_tampered_module_is_refused(guest, signer):
    assert REJECTED in insmod(guest, f"{signer}/tampered.ko").stderr


@pytest.mark.parametrize("path", ["unsigned.ko", f"{STRANGER}/dummy.ko"])
def test_an_unsigned_or_strangers_module_is_refused(guest, path):
    assert REJECTED in insmod(guest, path).stderr


def test_checking_a_signature_loads_our_drivers(guest):
    guest.check(f"""{UNLOAD}
        modprobe -r ecrdsa_generic streebog_generic
        insmod /signed/kgost-tc26-512-c/dummy.ko
        rmmod dummy""")


def test_mainline_alone_cannot(guest):
    guest.check(UNLOAD + "modprobe -a ecrdsa_generic streebog_generic")
    script = "insmod /signed/kgost-%s/dummy.ko && rmmod dummy"
    guest.check(script % "cryptopro-a")
    assert guest.run(script % "tc26-256-a").status


def test_mainline_can_admit_our_own_modules(guest, trusted):
    guest.write("own.key", trusted["kgost-cryptopro-a"].key.read_bytes())
    guest.check(UNLOAD + """
        modprobe -a ecrdsa_generic streebog_generic
        for name in kgost_core kgost_hash kgost_sig; do
            kgost module sign --key own.key -o $name.ko $(modinfo -n $name) \\
                --cert /signed/kgost-cryptopro-a/cert.der
            insmod $name.ko
        done
        insmod /signed/kgost-tc26-256-a/dummy.ko
        rmmod dummy""")


@pytest.fixture(scope="module")
def appraising(booted, trusted):
    booted.check(f"""{LOAD}
        ring=$(keyctl newring _ima @u)
        for signer in {" ".join(trusted)}; do
            keyctl padd asymmetric '' $ring </signed/$signer/cert.der
        done
        echo {POLICY} >/sys/kernel/security/ima/policy""")


def appraise(guest, signer, change=":"):
    """Runs a copy of the signed program, after `change`."""
    guest.check(f"""{LOAD}
        rm -f echo; cp /signed/{signer}/echo .; chown 1000 echo
        signature=$(base64 -w 0 /signed/{signer}/echo.sig)
        {change}
        [ -z "$signature" ] ||
            setfattr -n security.ima -v "0s$signature" echo""")
    result = guest.run("./echo ran")
    return (result.stdout + result.stderr).strip()


@pytest.mark.usefixtures("appraising")
class TestIma:
    def test_a_signed_program_runs(self, guest, signer):
        assert appraise(guest, signer) == "ran"

    def test_a_tampered_program_is_denied(self, guest, signer):
        assert "Permission denied" in appraise(guest, signer, "echo >>echo")

    def test_an_unsigned_program_is_denied(self, guest):
        assert "Permission denied" in appraise(guest, SIGNERS[0], "signature=")

    def test_a_strangers_program_is_denied(self, guest):
        assert "Permission denied" in appraise(guest, STRANGER)
