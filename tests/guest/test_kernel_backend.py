# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What `--backend kernel` does at its edges, and what it says of itself."""

import json
import re

import pytest
from modules import LOAD

pytestmark = [pytest.mark.guests("6.1", "6.12", "7.x"),
              pytest.mark.usefixtures("all_loaded")]

RESTRICT = "/proc/sys/crypto/af_alg_restrict"


@pytest.mark.guests("7.x")
@pytest.mark.parametrize("level", [1, 2])
def test_a_closed_af_alg_is_named_and_left_closed(guest, level):
    assert guest.restriction == "1\n"
    guest.check(f"echo {level} >{RESTRICT}; head -c 32 /data/random >key")
    try:
        for command in ("sum", "mac -a 'cmac(magma)' --secret-file key",
                        "cipher encrypt -a 'ecb(magma)' --secret-file key"):
            result = guest.run(f"kgost {command} --backend kernel key")
            assert result.status == 2 and not result.data
            assert f"crypto.af_alg_restrict is {level}" in result.stderr
            assert "every local user" in result.stderr
            guest.check(f"kgost {command} key")
        found, = (line for line in map(json.loads, guest.check(
            "kgost doctor --json").splitlines()) if line["check"] == "af_alg")
        assert not found["ok"] and "every local user" in found["state"]
        assert "sysctl crypto.af_alg_restrict=0" in found["next"]
        assert guest.check(f"cat {RESTRICT}") == f"{level}\n"
    finally:
        guest.check(f"echo 0 >{RESTRICT}")


@pytest.mark.guests("6.1", "uml-avx512", "uml-portable")
def test_signals_do_not_spoil_a_digest(guest):
    guest.check("interrupted_hash")


@pytest.mark.parametrize("name, block", [("streebog256", 64),
                                         ("streebog512", 64), ("gost94", 32)])
def test_long_hmac_keys(guest, name, block):
    for size in block, block + 1, 30000:
        mac = f"kgost mac -a 'hmac({name})' --secret-file key -v key"
        guest.check(f"head -c {size} /data/random >key")
        result = guest.run(f"{mac} --backend kernel")
        assert result.stdout == guest.check(mac), result.stderr
        assert f"hmac-{name}-kgost" in result.stderr


def test_the_steps_that_stay_in_the_process_are_named(guest):
    def steps(command, options="-v --backend kernel"):
        result = guest.run(f"PIN=1 kgost {command} {options}")
        assert result.status == 0, result.stderr
        return re.findall("kgost: (.*) ran in the process", result.stderr)

    guest.check(f"{LOAD}; echo text >text")
    assert steps("sum text") == []
    assert steps("key gen -o key") == ["making a key"]
    assert steps("cert self --key key --subject CN=A -o crt") == [
        "signing with a key file"]
    sign = "cms sign --cert crt text -o signed"
    assert steps(f"{sign} --key key", "--backend kernel") == []
    assert steps(f"{sign} --key key", "-v") == []
    assert steps("cms verify --trust crt signed") == []
    steps("cms encrypt --to crt text -o secret")
    assert steps("cms decrypt --key key secret") == [
        "key agreement", "key derivation", "the key wrap"]
    assert steps("key convert --key key --new-pass-env PIN --iterations 1000 "
                 "-o locked") == [
        "a key file's encryption", "key derivation"]
    guest.check("kgost keyring add --name held key")
    assert steps(f"{sign} --key keyring:held") == []
    guest.check("kgost keyring remove held")
