# SPDX-License-Identifier: GPL-2.0 OR MIT
"""IMA signatures of version 3, on a kernel that has them and one that has not.

A kernel takes one policy for each boot, so each test has a guest of its own.
"""

from pathlib import Path

import guestlib
import pytest
from modules import LOAD

DENIED = "Permission denied"
POLICY = "kgost ima policy --load --owner 1000"


@pytest.fixture
def guest(request, module_key, tmp_path):
    root = guestlib.Root(tmp_path, guestlib.Kernel(request.param))
    root.add_kgost()
    root.add("/data/echo", Path("/bin/echo"))
    root.add("/tmp/rsa.der", module_key.certificate)
    root.add_programs("keyctl")
    with guestlib.Guest(root) as running:
        running.check("""for key in 256-a 512-c; do
            kgost key gen --curve tc26-$key -o $key.key
            kgost cert self --key $key.key --subject CN=$key --profile ima \\
                -o $key.crt
            for version in 2 3; do
                kgost ima manifest --key $key.key --cert $key.crt /data/echo \\
                    --sig-version $version -o $key.$version
            done; done""")
        yield running


def sign(key, options):
    return f"kgost ima sign --key {key}.key --cert {key}.crt {options} echo"


def apply(key, version, options=""):
    return (f"kgost ima apply --trust {key}.crt --manifest {key}.{version} "
            f"{options} echo")


def runs(guest, *commands):
    """Whether a fresh program runs after these commands."""
    guest.check("rm -f echo; cp /data/echo .; chown 1000 echo\n" +
                "\n".join(commands))
    result = guest.run("./echo ran")
    assert result.stdout == "ran\n" or DENIED in result.stderr, result
    return not result.status


@pytest.mark.parametrize("guest", ["7.x"], indirect=True)
def test_a_policy_that_demands_version_3(guest):
    guest.check(f"""{LOAD}; kgost keyring add --keyring ima *.crt
        {POLICY} --sig-version 3""")
    v2, v3 = sign("256-a", ""), sign("256-a", "--sig-version 3")
    assert not runs(guest)
    for key in "256-a", "512-c":
        assert runs(guest, sign(key, "--sig-version 3"))
        assert not runs(guest, sign(key, "--sig-version 3"), "echo >>echo")
        assert not runs(guest, sign(key, ""))
        assert runs(guest, apply(key, 3, "--loaded-keys"))

    # The version changes only when that is asked for.
    assert runs(guest, v2, f"{v3} --old-cert 256-a.crt")
    assert runs(guest, v2, apply("256-a", 3, "--sig-version 3"))
    assert runs(guest, v3, sign("512-c", "--old-cert 256-a.crt"))
    assert runs(guest, v3,
                apply("512-c", 2) + " 2>&1 | grep 'version 3 is kept'")
    assert not runs(guest, v3, apply("512-c", 2, "--sig-version 2"))
    assert runs(guest, "kgost ima watch --trust 512-c.crt --sig-version 3 "
                "--manifest 512-c.3 --manifest 512-c.2 -- ./echo")


@pytest.mark.parametrize("guest", ["6.1"], indirect=True)
def test_an_older_kernel(guest):
    guest.check("cp /data/echo .; mv /lib/modules /hidden")
    result = guest.run(sign("256-a", ""))
    guest.check("mv /hidden /lib/modules")
    assert result.status == 2 and "IMA but no Streebog" in result.stderr

    said = guest.check(f"""{LOAD}; exec 2>&1
        kgost keyring add --keyring ima *.crt rsa.der""")
    assert "has the rsa key 'DKMS" in said
    result = guest.run(f"{POLICY} --sig-version 3")
    assert result.status == 2 and "sigv3" in result.stderr
    assert "has the rsa key 'DKMS" in guest.check(f"{POLICY} 2>&1")

    assert not runs(guest, sign("256-a", "--sig-version 3"))
    assert runs(guest, sign("256-a", ""),
                apply("512-c", 3) + " 2>&1 | grep 'needs Linux 7.2'")
    check = "kgost ima check --trust 256-a.crt --manifest 256-a.3 /data/echo"
    guest.check(check)
    assert "needs Linux 7.2" in guest.run(f"{check} --loaded-keys").stdout
    assert runs(guest, apply("256-a", 2, "--manifest 256-a.3"))
