# SPDX-License-Identifier: GPL-2.0 OR MIT
"""IMA verifies with root's keyring, and with drivers that stay loaded.

A kernel takes one policy and one keyring for each boot. So each test here
boots a guest of its own, and takes it through several steps.
"""

import json
from pathlib import Path

import guestlib
import pki
import pytest
from modules import LOAD
from support import kgost

USER = "/bin/setpriv --reuid 1000 --regid 1000 --clear-groups"
# As under a service manager, the session has no link to root's keyring.
SERVICE = "keyctl session - 2>/dev/null"
POLICY = "kgost ima policy --owner 1000"
ADD = "kgost keyring add --keyring ima"
# The user's own _ima, with the user's own key, open to everyone.
USERS_RING = f"""{USER} sh -ec '
    ring=$(keyctl newring _ima @u)
    keyctl padd asymmetric "" $ring <user.der >/dev/null
    keyctl setperm $ring 0x3f3f3f3f
    echo $ring'"""


def altered(cert, change):
    """The kernel checks no signature but that of a self-signed one."""
    tbs, *rest = pki.members(cert)
    return pki.seq(pki.seq(*change(pki.members(tbs))), *rest)


def without_curve(fields):
    algorithm, key = pki.members(fields[6])
    bare = pki.seq(pki.seq(pki.members(algorithm)[0]), key)
    return [*fields[:6], bare, *fields[7:]]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Keys and certificates. Mainline lacks the curve of "root"."""
    guestlib.make("build/kgost")
    folder = tmp_path_factory.mktemp("ima")

    def run(command):
        kgost(*command.split(), cwd=folder)

    for name, how in [("ca", "--curve cryptopro-a"), ("old", "--gost2001"),
                      ("user", "--curve cryptopro-a"),
                      ("wide", "--curve tc26-512-c")]:
        profile = "ca" if name == "ca" else "general"
        run(f"key gen --legacy {how} -o {name}.key")
        run(f"cert self --legacy --key {name}.key --subject CN={name} "
            f"--profile {profile} --der -o {name}.der")
    run("key gen --curve tc26-256-a -o root.key")
    run("key public --key root.key -o root.pub")
    run("cert issue --key ca.key --cert ca.der --profile ima "
        "--subject CN=root root.pub --der -o root.der")
    cert = (folder / "root.der").read_bytes()
    (folder / "heir.der").write_bytes(altered(cert, without_curve))
    (folder / "nameless.der").write_bytes(altered(cert, lambda f: f[:7]))
    guestlib.ModuleKey(folder)
    return folder


def make_root(name, directory, files):
    root = guestlib.Root(directory, guestlib.Kernel(name))
    root.add_kgost()
    probe = "tests/guest/programs/ima_has_key"
    guestlib.make(f"build/{probe}")
    root.add_programs("keyctl", "setpriv", guestlib.BUILD / probe)
    root.add_kernel_modules("streebog_generic", "ecrdsa_generic")
    root.add("/tmp", files).chmod(0o755)
    for certificate in root.tree.glob("tmp/*.der"):
        certificate.chmod(0o644)
    root.add("/data/echo", Path("/bin/echo"))
    return root


def failure(guest, command):
    result = guest.run(command)
    assert result.status == 2, result
    return result.stderr


def findings(guest):
    lines = guest.check("kgost doctor --json").splitlines()
    return {found["check"]: found for found in map(json.loads, lines)}


def runs(guest, command):
    result = guest.run(f"{command} ran")
    assert result.stdout == "ran\n" or "denied" in result.stderr, result
    return not result.status


def key_id(files, name):
    shown = json.loads(kgost("show", "--json", files / f"{name}.der").stdout)
    return shown["extensions"]["subjectKeyIdentifier"]["key_id"][-8:]


def keys_that_the_kernel_cannot_use_are_refused(guest):
    load = f"{POLICY} --load"
    assert "modprobe" in failure(guest, load)
    guest.check("modprobe -a streebog_generic ecrdsa_generic")
    assert "no key" in failure(guest, load)
    assert "ecrdsa-generic lacks" in failure(guest, f"{ADD} root.der")

    guest.check("""keyctl newring _ima @u
        keyctl padd asymmetric '' %:_ima <root.der""")
    assert "ecrdsa-generic lacks" in failure(guest, load)
    guest.check(LOAD)
    for name in "old.der", "old.key", "heir.der":
        assert "can verify no file" in failure(guest, f"{ADD} {name}")
    assert "key identifier" in failure(guest, f"{ADD} nameless.der")
    assert findings(guest)["ima_keys"]["state"] == "1 in _ima"

    guest.check("keyctl padd asymmetric heir %:_ima <heir.der")
    assert "'heir': the kernel can verify no file" in failure(guest, load)
    assert not findings(guest)["ima_keys"]["ok"]

    guest.check("""keyctl clear %:_ima
        keyctl padd asymmetric rsa %:_ima <dkms.der""")
    assert "no key for GOST" in failure(guest, load)
    assert "not GOST" in findings(guest)["ima_keys"]["state"]

    guest.check(f"""keyctl clear %:_ima; {ADD} root.der
        keyctl setperm $(keyctl newring open %:_ima) 0x3f3f0004""")
    assert "'open', which another user can change" in failure(guest, load)
    guest.check("""keyctl clear %:_ima
        keyctl invalidate %:_ima""")


def another_users_keyring_is_never_used(guest):
    ring = guest.check(USERS_RING).strip()
    assert "no key" in failure(guest, f"{POLICY} --load")
    assert findings(guest)["ima_keys"]["state"] == "none"
    assert "only root" in failure(guest, f"{USER} {ADD} user.der")
    for command in ("add root.der", "add --seal root.der", "list",
                    "remove user"):
        assert "another user" in failure(
            guest, f"kgost keyring {command} --keyring {ring}")

    # The name of one key forges a line of /proc/keys, which says root owns it.
    forged = f"x\n{int(ring):08x} I--Q--- 9 perm 3f010000 0 0 keyring _ima: 1"
    guest.write("forged", forged.encode())
    guest.check(f"""{USER} sh -ec 'keyctl setperm \\
        $(keyctl add user "$(cat forged)" x @u) 0x3f3f3f3f'""")
    assert "no key" in failure(guest, f"{POLICY} --load")

    # sudo leaves root in the user's session, with the user's keys.
    guest.check("chmod 644 user.key; kgost keyring add --name mine root.key")
    guest.write("sudo", b"""set -e
        kgost keyring add --keyring @s --name planted user.key >/dev/null
        keyctl chown @s 1000
        keyctl search @s asymmetric planted >/dev/null
        kgost key public --key keyring:mine | cmp - root.pub
        kgost key public --key keyring:planted 2>&1 || :
        kgost keyring add --keyring @s root.key 2>&1 || :""")
    said = guest.check(f"{SERVICE} sh sudo")
    assert "no such key" in said and "another user" in said

    guest.check(f"{SERVICE} {ADD} --seal root.der wide.der")
    assert len(guest.check(f"keyctl rlist {ring}").split()) == 1
    assert ring not in guest.check("kgost keyring list --json")


def a_bad_policy_leaves_the_kernel_free_to_take_a_good_one(guest):
    load = "kgost ima policy --load --from policy"
    for text, complaint in [
            (b"# A comment\n\nmeasure func=BPRM_CHECK\nappraise fnuc=X",
             "line 4 of the policy, 'appraise fnuc=X'"),
            (b"# Nothing\n", "no rule"),
            (b"measure\nmeasure\0 uid=1\n", "line 2 of the policy has a zero"),
            (b"measure" + b" " * 4090 + b"uid=1\n", "is longer than")]:
        guest.write("policy", text)
        assert complaint in failure(guest, load)
    assert "--owner" in failure(guest, f"{load} --owner 1000")
    assert not findings(guest)["ima_policy"]["ok"]
    guest.check("grep -q N /sys/module/kgost_sig/parameters/pinned")


def only_what_root_signed_runs(guest):
    # This is the first program to be appraised.
    assert not runs(guest, f"{USER} ./by-user")
    assert not runs(guest, "./by-user")
    for who in USER, SERVICE, "":
        guest.check("rm -f fresh; cp /data/echo fresh; chown 1000 fresh\n"
                    "kgost ima sign --key root.key --cert root.der fresh")
        assert runs(guest, f"{who} ./fresh")
    assert runs(guest, "./by-wide")
    assert not runs(guest, "./unsigned")
    assert not runs(guest, "echo >>fresh; ./fresh")
    found = findings(guest)
    for check in "ima_policy", "ima_keys", "ima_keyring", "ima_drivers":
        assert found[check]["ok"], found[check]


@pytest.mark.parametrize("name", ["uml", "6.1", "6.12", "7.x"])
def test_our_policy_is_enforced_with_roots_keys(name, tmp_path, files):
    def held():
        return [not guest.run(f"{SERVICE} ima_has_key {key_id(files, signer)}"
                              ).status for signer in ("root", "wide", "user")]

    with guestlib.Guest(make_root(name, tmp_path, files)) as guest:
        guest.check("""for name in by-user by-wide unsigned; do
            cp /data/echo $name; chown 1000 $name; done""")
        keys_that_the_kernel_cannot_use_are_refused(guest)
        guest.check("""for name in user wide; do
            kgost ima sign --key $name.key --cert $name.der by-$name; done""")
        another_users_keyring_is_never_used(guest)
        a_bad_policy_leaves_the_kernel_free_to_take_a_good_one(guest)

        guest.check(f"""{POLICY} --except vfat,erofs,fuse,iso9660 --measure \\
                --appraise programs,libraries,modules,firmware -o policy
            {SERVICE} kgost ima policy --load --from policy""")
        only_what_root_signed_runs(guest)
        assert held() == [True, True, False]

        # A key blob holds kgost_sig. Once it has gone, only the pins do.
        guest.check("""keyctl clear @u; keyctl clear @us; tries=100
            until rmmod kgost_keys; do
                [ $((tries -= 1)) != 0 ]; sleep 0.1
            done""")
        for module in "kgost_sig", "kgost_hash", "kgost_core":
            guest.run(f"echo 0 >/sys/module/{module}/parameters/pinned")
            assert "in use" in guest.run(f"rmmod {module}").stderr
        assert runs(guest, "cp /data/echo last; chown 1000 last\n"
                    "kgost ima sign --key root.key --cert root.der last\n"
                    "./last")
        assert findings(guest)["ima_keyring"]["ok"]
        assert held() == [True, True, False]


@pytest.mark.packages
@pytest.mark.parametrize("name", ["6.1", "6.12"])
def test_a_keyring_that_was_taken_before_the_load_is_reported(name, tmp_path,
                                                              files):
    """The kernel's own policy appraises root's files from the start."""
    root = make_root(name, tmp_path, files)
    root.add_kernel_modules("ext4", "loop", "crc32c_generic")
    guestlib.run("mke2fs", "-q", "-t", "ext4", root.add("/disk", b""), "2M")
    with guestlib.Guest(root, ["ima_policy=appraise_tcb"]) as guest:
        guest.check(f"""{LOAD} ext4 loop
            mkdir /mnt; mount -o loop /disk /mnt
            {USERS_RING}
            {ADD} --seal root.der
            touch /mnt/echo; chown 1000 /mnt/echo; chmod 755 /mnt/echo
            cat /data/echo >/mnt/echo
            kgost ima sign --key user.key --cert user.der /mnt/echo
            chown 0 /mnt/echo""")
        assert runs(guest, f"{USER} /mnt/echo")
        assert "taken another keyring" in failure(guest, f"{POLICY} --load")
        assert not findings(guest)["ima_keyring"]["ok"]


@pytest.mark.packages
def test_under_evm_the_policy_loads_and_doctor_says_what_is_open(tmp_path,
                                                                 files):
    with guestlib.Guest(make_root("6.12", tmp_path, files)) as guest:
        guest.check(f"""{LOAD}
            {ADD} --seal root.der
            echo 2 >/sys/kernel/security/evm
            {POLICY} --load""")
        found = findings(guest)
        assert found["ima_drivers"]["ok"] and not found["ima_keyring"]["ok"]
