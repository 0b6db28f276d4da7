# SPDX-License-Identifier: GPL-2.0 OR MIT
"""`ima watch` by itself. test_life.py has it under a policy, with dpkg."""

import pytest
from modules import LOAD, UNLOAD

pytestmark = pytest.mark.guests("6.1", "6.12", "7.x")

WATCH = "kgost ima watch --trust /w/crt --manifest /w/manifest"


@pytest.fixture(scope="module")
def manifests(booted):
    booted.check(f"""{LOAD}
        mkdir /w; cd /w
        for name in one two six; do
            echo "echo $name" >$name; chmod +x $name
        done
        : >empty; chmod +x empty
        for key in key other; do kgost key gen -o $key; done
        kgost cert self --key key --subject CN=A --profile ima -o crt
        kgost cert self --key other --subject CN=B --profile ima -o other.crt
        kgost ima manifest --key key --cert crt one two empty -o manifest
        kgost ima manifest --key other --cert other.crt six -o strangers""")


@pytest.fixture
def run(guest, manifests):
    """Runs a script in the empty folder /t."""
    guest.check(f"{LOAD}; mkdir /t")
    yield lambda script: guest.run(f"set -e; cd /t\n{script}")
    guest.check("umount /t/mount || :; rm -r /t")


def good(run):
    """The files in /t that have a good signature."""
    lines = run("kgost ima verify --trust /w/crt -r .").stdout.splitlines()
    return sorted(line[2:].split(":")[0] for line in lines if ": OK" in line)


def test_only_covered_files_are_signed(run):
    result = run(f"""{WATCH} -v --manifest /w/strangers -- sh -c '
        cp /w/one /w/two /w/six .; echo "echo onE" >changed'""")
    assert result.status == 0, result.stderr
    assert good(run) == ["one", "two"]
    for name in "six", "changed":
        assert "not signed" in run(
            f"kgost ima verify --trust /w/crt {name}").stdout


def test_a_file_is_signed_before_it_is_opened(run):
    result = run(f"""cp /w/one /w/two .
        {WATCH} -- sh -c ': <one; kgost show one'""")
    assert "streebog256" in result.stdout, result.stderr
    assert good(run) == ["one"]


def test_an_empty_file_is_signed_only_if_it_is_a_program(run):
    run(f"{WATCH} -- sh -c ': >lock; : >config; chmod +x config; ./config'")
    assert good(run) == ["config"]


def test_a_file_that_is_overwritten_gets_its_new_signature(run):
    run(f"{WATCH} -- cp /w/one file")
    assert good(run) == ["file"]
    run("cat /w/two >file")
    assert good(run) == []
    run(f"{WATCH} -- sh -c 'cat /w/two >file'")
    assert good(run) == ["file"]


def test_root_limits_the_watch_and_includes_mounts_below_it(run):
    run(f"""mkdir mount mountain; mount -t tmpfs none mount
        {WATCH} --root /t -- cp /w/one mount
        {WATCH} --root /t -- cp /w/one .
        {WATCH} --root /t/mount -- cp /w/two mountain
        umount mount; mount -t tmpfs none mount
        {WATCH} --root /t/mount -- cp /w/two .
        {WATCH} --root /t -- cp /w/two mount""")
    assert good(run) == ["mount/two", "one"]


@pytest.mark.parametrize("command, status", [
    ("true", 0), ("sh -c 'exit 7'", 7), ("sh -c 'kill $$'", 143),
    ("absent", 127), ("/w/crt", 126), ("", 2)])
def test_the_exit_status_is_the_commands(run, command, status):
    assert run(f"{WATCH} -- {command}").status == status


def test_the_watch_outlasts_a_signal_that_its_command_handles(run):
    result = run(f"""{WATCH} -- sh -c '
        trap "cp /w/one .; exit 5" TERM
        kill -TSTP $PPID; kill $PPID; while :; do sleep 0.1; done'""")
    assert result.status == 5
    assert good(run) == ["one"]


def test_the_command_dies_with_the_watch(run):
    run(f"""{WATCH} -- sh -c '
            echo $$ >pid; kill -KILL $PPID; sleep 2; >late' || :
        while grep -qs '^State:.[^Z]' /proc/$(cat pid)/status; do
            sleep 0.1
        done""")
    assert run("ls").stdout == "pid\n"


def test_pid_watches_in_the_background_until_that_process_ends(run):
    result = run(f"""
        sleep 600 &
        ({WATCH} --pid $!; cp /w/one .; kill $!) 2>&1 | cat
        cp /w/two .""")
    assert (result.status, result.stdout) == (0, "")
    assert good(run) == ["one"]


def test_the_watch_does_not_wait_for_its_own_modprobe(run):
    result = run(f"""{UNLOAD}
        modprobe -r streebog_generic
        KGOST_BACKEND=kernel {WATCH} -- cp /w/one .""")
    assert result.status == 0, result.stderr
    assert good(run) == ["one"]


# From Linux 6.6, the attributes on a tmpfs count against its inodes.
@pytest.mark.guests("6.12")
def test_a_file_that_cannot_get_its_signature_cannot_be_opened(run):
    result = run(f"""mkdir mount; mount -t tmpfs -o nr_inodes=2 none mount
        {WATCH} --root /t -- sh -c 'cp /w/one mount; ! cat mount/one'""")
    assert (result.status, result.stdout) == (2, "")
    assert "/t/mount/one" in result.stderr and "No space" in result.stderr
