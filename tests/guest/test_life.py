# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A machine with systemd lives under enforcement, from the built packages."""

import re

import debian
import pytest
from life import DENIED, REPOSITORY, Life, commands, make_package

pytestmark = [debian.needs_root, pytest.mark.xdist_group("life")]

UPGRADING = "Upgrading and installing packages"
# dpkg runs the old postrm once the new files are in place. The pause is longer
# than ext4 takes to commit the renames.
PAUSE = ("[ ! -e /run/pause ] || "
         "{ sleep 7; echo libc6 is half installed >/dev/console; sleep 600; }")


@pytest.fixture
def life(packages, tmp_path_factory):
    made = Life(tmp_path_factory.mktemp("life"), packages)
    yield made
    made.close()


def publish_rebuilt(life, name, number, packages):
    """Returns the digests of the new programs and libraries, by path."""
    debs, digests = zip(*(
        life.rebuilt(package, number, PAUSE if package == "libc6" else "")
        for package in packages))
    life.publish(name, debs)
    return {path: value for some in digests for path, value in some.items()}


def publish_hello(life, name, signed):
    """A new package, whose every kind of maintainer script leaves a trace."""
    scripts = [(f"DEBIAN/{script}",
                f"#!/bin/sh\necho {script} >>/run/{name}\n")
               for script in ("config", "preinst", "postinst", "prerm")]
    life.publish(name, [make_package(
        life.folder / f"{name}_1.deb", "Version: 1\nDepends: debconf",
        [*scripts, (f"usr/bin/{name}", f"#!/bin/sh\necho {name}\n"),
         ("DEBIAN/templates",
          f"Template: {name}/note\nType: note\nDescription: Note\n")])],
        signed)


def turn_enforcement_on(life):
    life.power_on()
    life.on_machine("Turning enforcement on")
    life.assert_enforcing()
    drivers = life.machine.drivers()
    assert drivers["ecrdsa"]["driver"] == "ecrdsa-kgost"
    assert drivers["streebog256"]["driver"] == "streebog256-kgost"
    assert life.machine.check("""
        cat /sys/module/module/parameters/sig_enforce
        systemctl --failed --no-legend""") == "Y\n"


def upgrade(life, name, digests):
    life.subscribe(name)
    output = life.on_machine(UPGRADING)
    assert DENIED not in output and "kgost:" not in output.replace(
        "kgost:amd64", ""), output
    assert not digests or life.digests(digests) == digests
    assert life.machine.check("dpkg --audit") == ""
    life.assert_enforcing()


def refuse_what_is_not_covered(life):
    life.subscribe("unsigned")
    for command in ("apt update; apt install unsigned",
                    f"dpkg -i {REPOSITORY}/unsigned/unsigned_1.deb"):
        result = life.machine.run(f"({command}) 2>&1")
        assert result.status and "usr/bin/unsigned" in result.stdout
        assert "nothing was unpacked" in result.stdout
    life.machine.check("""
        test ! -e /run/unsigned -a ! -e /usr/bin/unsigned
        ! grep -x 'Package: unsigned' /var/lib/dpkg/status""")


def install_and_remove(life):
    life.subscribe("hello")
    output = life.machine.check("""
        cp /root/update.manifest /var/lib/kgost/manifests
        apt update; apt install hello 2>&1; hello; apt remove hello 2>&1""")
    assert DENIED not in output and "\nhello\n" in output
    assert life.machine.check("cat /run/hello").split() == [
        "config", "preinst", "postinst", "prerm"]


def cut_the_power(life, name, digests):
    """Once while libc6 is being written, and once when it is in place."""
    libc, = (path for path in digests if path.endswith("/libc.so.6"))
    before = life.digests([libc])
    life.subscribe(name)
    *prepare, command = commands(UPGRADING, "#")
    life.machine.check("cd /root\n" + "\n".join(prepare))
    life.machine.check(f"""
        {command} >/dev/console 2>&1 &
        until [ -e {libc}.dpkg-new ]; do kill -0 $!; sleep 0.2; done""")
    life.machine.close()
    life.boot()
    life.assert_enforcing()
    assert life.digests([libc]) == before

    finish, = commands("After a crash or a power cut", "#")
    life.machine.check(f"touch /run/pause; {finish} >/dev/console 2>&1 &")
    last = life.machine.wait_for_console("is half installed|\nE: ")[-999:]
    assert "half installed" in last
    life.machine.close()
    life.boot()
    life.assert_enforcing()
    assert life.digests([libc])[libc] == digests[libc]
    assert "half-installed" in life.machine.check("dpkg --status libc6")

    assert DENIED not in life.machine.check(f"{finish} 2>&1")
    assert life.digests(digests) == digests
    assert life.machine.check("dpkg --audit") == ""
    life.assert_enforcing()


def change_the_key(life):
    # A tar file is no program, so the copy in it keeps its old signature.
    tar = "tar --xattrs --xattrs-include='*' -f /root/old.tar"
    life.machine.check(f"{tar} -C /usr/bin -c true")
    old = f"{tar} -C /dev/shm -x && /dev/shm/true"
    life.machine.check(old)
    life.on_machine("Changing the key", lambda command: (
        command.startswith(("reboot", "kgost")) and life.assert_enforcing()))
    assert DENIED in life.machine.run(old).stderr
    keys = life.machine.check("kgost keyring list --keyring ima")
    assert "Programs 2027" in keys and "Programs 2026" not in keys
    life.machine.check("""
        kgost ima verify --programs -q --one-file-system -r /
        test -z "$(systemctl --failed --no-legend)" """)


def test_the_first_upgrade(life):
    digests = publish_rebuilt(life, "first", 1, ["libc6", "liblzma5"])
    publish_hello(life, "unsigned", signed=False)
    turn_enforcement_on(life)
    refuse_what_is_not_covered(life)
    upgrade(life, "first", digests)


@pytest.mark.packages
def test_a_whole_life(life):
    first = publish_rebuilt(life, "first", 1, life.originals)
    life.publish("kernel", life.kernel("6.12"))
    second = publish_rebuilt(life, "second", 2, ["libc6", "liblzma5"])
    publish_hello(life, "hello", signed=True)
    publish_hello(life, "unsigned", signed=False)
    life.on_host("Changing the key")

    turn_enforcement_on(life)
    assert life.machine.check("uname -r").startswith("6.1.")
    refuse_what_is_not_covered(life)
    upgrade(life, "first", first)
    upgrade(life, "kernel", {})
    life.reboot()
    assert life.machine.check("uname -r").startswith("6.12.")
    life.assert_enforcing()
    install_and_remove(life)
    cut_the_power(life, "second", second)
    change_the_key(life)

    # An appliance that has no libarchive checks packages too.
    life.machine.check("dpkg --purge libkgost-archive0")
    refuse_what_is_not_covered(life)
    life.machine.check(f"""
        cp /root/2027.manifest /var/lib/kgost/manifests
        dpkg -i {REPOSITORY}/hello/hello_1.deb; hello""")
    assert not re.search("[a-z]", life.machine.check(
        "grep -rlsE -e '-BEGIN.* PRIVATE KEY' /etc /root /home /var/lib || :"))
