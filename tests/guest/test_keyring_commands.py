# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The commands that talk to the kernel: keyring and doctor."""

import json

import pytest
from modules import LOAD, UNLOAD

MAKE = """
kgost key gen --legacy {} -o signer.key
kgost cert self --legacy --key signer.key --subject CN=Signer -o signer.crt
echo text >text
"""
SHARED = pytest.mark.guests("6.1", "6.12", "7.x", "uml-avx512", "debug")


@pytest.fixture
def loaded(guest):
    guest.check(LOAD)
    yield guest
    guest.run("keyctl unlink %:commands @u")


def lines(guest, command):
    return [json.loads(line) for line in guest.check(command).splitlines()]


def failure(guest, command):
    result = guest.run(command)
    assert result.status == 2 and len(result.stderr.splitlines()) == 1
    return result.stderr


def findings(guest):
    return {f["check"]: f for f in lines(guest, "kgost doctor --json")}


@SHARED
@pytest.mark.parametrize("options", [
    "--curve tc26-256-a", "--curve tc26-512-c", "--gost2001",
    "--curve gost94-cryptopro-a"])
def test_a_key_in_the_kernel_signs_and_the_kernel_verifies(loaded, options):
    loaded.check(MAKE.format(options) + """
        kgost key public --key signer.key >expected
        kgost keyring add --keyring commands signer.key
        rm signer.key
        kgost key public --key keyring:signer | cmp - expected
        kgost cms sign --legacy --key keyring:signer --cert signer.crt \\
            --detached text -o text.p7s""")
    for backend in "builtin", "kernel":
        verify = (f"kgost cms verify --backend {backend} --trust signer.crt "
                  "text.p7s --content")
        loaded.check(f"{verify} text")
        assert loaded.run(f"{verify} expected").status == 1
    assert "only signs" in failure(
        loaded, "kgost key convert --key keyring:signer")


@SHARED
def test_modules_and_files_are_signed_with_a_key_in_the_kernel(loaded):
    loaded.check(MAKE.format("") + """
        kgost keyring add --keyring commands --name held signer.key
        kgost module sign --key keyring:held --cert signer.crt -o signed.ko \\
            $(find /lib/modules -name 'kgost_keys.ko')
        kgost module verify --backend kernel --trust signer.crt signed.ko
        kgost ima sign --key keyring:held --cert signer.crt -j 2 text signed.ko
        kgost ima verify --backend kernel --trust signer.crt text signed.ko""")


@SHARED
def test_the_kernel_refuses_a_signature_that_is_not_the_keys(loaded):
    result = loaded.run(MAKE.format("") + """
        kgost ima sign --key signer.key --cert signer.crt text
        echo more >>text
        kgost ima verify --backend kernel --trust signer.crt text""")
    assert result.status == 1 and "does not match" in result.stdout


@SHARED
def test_add_list_and_remove(loaded):
    loaded.check(MAKE.format("--gost2001") + "mv signer.crt old.crt\n" +
                 MAKE.format("--curve tc26-256-a") +
                 "kgost key public --key signer.key -o 'a; b.pub'")
    serials = loaded.check(
        "kgost keyring add --keyring commands "
        "signer.key 'a; b.pub' signer.crt old.crt").split()
    listing = "kgost keyring list --json --keyring commands"
    found = {str(key["serial"]): key for key in lines(loaded, listing)}
    assert [(found[s]["kind"], found[s]["algorithm"], found[s]["name"][:6])
            for s in serials] == [
        ("private", "tc26-256-a", "signer"), ("public", "tc26-256-a", "a; b"),
        ("certificate", "ecrdsa", "Signer"),
        ("public", "cryptopro-a", "Signer")]
    assert serials[0] in loaded.check("kgost keyring list")

    loaded.check(f"kgost keyring remove 'a; b' signer {serials[2]}")
    left = lines(loaded, listing)
    assert [str(key["serial"]) for key in left] == serials[3:]
    assert "no such key" in failure(loaded, "kgost keyring remove signer")
    assert "no keyring" in failure(loaded, "kgost keyring list --keyring none")


@SHARED
@pytest.mark.parametrize("kind, name", [("key", "signer"), ("crt", "Signer")])
def test_one_file_does_not_displace_another(loaded, kind, name):
    def serials():
        return [str(key["serial"]) for key in
                lines(loaded, "kgost keyring list --json --keyring commands")]

    loaded.check("mkdir -p x y; cd x" + MAKE.format("--gost2001") +
                 "cd ../y" + MAKE.format("--gost2001"))
    add = "kgost keyring add --keyring commands"
    both = loaded.run(f"{add} x/signer.{kind} y/signer.{kind}")
    assert both.status == 2 and f"displace the key '{name}'" in both.stderr
    assert both.stdout.split() == serials()

    again = loaded.run(f"{add} y/signer.{kind}")
    assert again.status == 0 and again.stdout.split() == serials()
    assert f"replaces the key {both.stdout.strip()}," in again.stderr


@SHARED
def test_a_key_serves_an_older_thread_and_a_child(loaded):
    assert loaded.check(MAKE.format("") + """
        kgost keyring add --keyring commands signer.key >/dev/null
        keyctl session - sign_elsewhere keyring:signer
    """) == "thread: signed\nchild: signed\n"


@SHARED
@pytest.mark.parametrize("user, limit, value", [(2001, "maxbytes", 2000),
                                                (2002, "maxkeys", 6)])
def test_the_quota_that_ran_out_is_named(loaded, user, limit, value):
    result = loaded.run(MAKE.format("") + f"""
        chmod a+r signer.key; sysctl=/proc/sys/kernel/keys/{limit}
        before=$(cat $sysctl); echo {value} >$sysctl
        /bin/setpriv --reuid {user} --regid {user} --clear-groups sh -c '
            for name in $(seq 30); do
                kgost keyring add --name $name signer.key || break
            done
            keyctl clear @u'
        echo $before >$sysctl""")
    assert result.stderr.endswith(f"raise kernel.keys.{limit}\n")


@SHARED
def test_a_sealed_keyring_takes_no_change(loaded):
    loaded.check(MAKE.format("") +
                 "kgost keyring add --keyring commands --seal signer.key")
    assert "sealed" in failure(
        loaded, "kgost keyring add --keyring commands signer.crt")
    failure(loaded, "kgost keyring remove signer")
    loaded.check("kgost key public --key keyring:signer\n"
                 "keyctl invalidate %:commands")


@pytest.mark.guests("6.1", "6.12", "7.x")
def test_the_kernels_own_keyrings_stay_closed(loaded):
    loaded.check(MAKE.format(""))
    assert "already trusts" in failure(
        loaded, "kgost keyring add --keyring .secondary_trusted_keys "
        "signer.crt")


@SHARED
def test_what_is_missing_is_named(guest):
    guest.check(UNLOAD + MAKE.format(""))
    for command in ("kgost keyring add signer.key",
                    "kgost cert verify --backend kernel --trust signer.crt "
                    "--no-chain signer.crt"):
        assert "modprobe kgost_keys" in failure(guest, command)
    assert findings(guest)["key_parser"]["next"] == "modprobe kgost_keys"
    assert "no extended attributes" in failure(
        guest, "kgost ima sign --key signer.key --cert signer.crt "
        "/proc/version")


@pytest.mark.guests("6.1", "6.12", "7.x")
def test_doctor_sees_drivers_enforcement_and_trust(loaded):
    found = findings(loaded)
    assert found["ecrdsa"]["state"] == "ecrdsa-kgost"
    for check in ("modules", "streebog256", "key_parser", "af_alg", "ima",
                  "module_signatures", "module_keys"):
        assert found[check]["ok"], found[check]
