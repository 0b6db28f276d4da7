# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A signing host and a machine, which follow docs/enforcement.md."""

import hashlib
import os
import re
import shutil

import debian
from support import BUILD, ROOT, kgost, run

PAGE = ROOT / "docs/enforcement.md"
# The machine's directory for what the signing host sends, and its repository.
HOME, REPOSITORY = "/root", "/srv/repository"
DENIED = "Permission denied"


def commands(heading, prompt):
    """The commands of one section of the page that have this prompt."""
    _, _, rest = PAGE.read_text().partition(f"## {heading}\n")
    found = re.findall(rf"^{re.escape(prompt)} (.*)", rest.split("\n##")[0],
                       re.M)
    assert found, heading
    return found


def digest(path):
    return hashlib.md5(path.read_bytes()).hexdigest()


def is_elf(path):
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def make_package(target, control, files=()):
    """`files` has the paths and the text of some scripts."""
    tree = target.with_suffix("")
    name = target.name.split("_")[0]
    for path, text in [("DEBIAN/control", (
            f"Package: {name}\nArchitecture: all\nDescription: test\n"
            f"Maintainer: Tests <tests@example.org>\n{control}\n")), *files]:
        (tree / path).parent.mkdir(parents=True, exist_ok=True)
        (tree / path).write_text(text)
        (tree / path).chmod(0o755 if text.startswith("#!") else 0o644)
    run("dpkg-deb", "--build", tree, target)
    shutil.rmtree(tree)
    return target


class Life:
    def __init__(self, folder, packages):
        self.folder = folder
        self.host = folder / "host"
        self.host.mkdir()
        self.machine = None
        self.on_host("Keys")
        self.originals = {name: debian.download(folder, name)
                          for name in ("libc6", "liblzma5", "kmod")}
        self.originals.update({deb.name.split("_")[0]: deb
                               for deb in debian.runtime(packages)})
        self.tree = debian.Tree(folder, ["apt-utils"])
        (self.host / "root").symlink_to(self.tree.path)
        (self.host / "debs").mkdir()
        self.tree.install(*debian.runtime(packages), *self.kernel("6.1"))
        # apt holds a kernel back if it cannot get what that recommends.
        self.tree.add("/etc/apt/apt.conf.d/unattended",
                      'APT { Get::Assume-Yes "1"; Install-Recommends "0"; };')
        self.on_host("Turning enforcement on")
        self.add_strangers_files()

    def kernel(self, series):
        """A kernel, its modules, and a package that depends on both."""
        debs = [debian.kernel_package(self.folder, series),
                debian.modules_package(self.folder, series,
                                       self.host / "module.key",
                                       self.host / "module.der")]
        needs = ", ".join(deb.name.split("_")[0] for deb in debs)
        return [*debs, make_package(self.folder / f"kernel_{series}.deb",
                                    f"Version: {series}\nDepends: {needs}")]

    def add_strangers_files(self):
        key, certificate = self.folder / "own.key", self.folder / "own.der"
        kgost("key", "gen", "-o", key)
        kgost("cert", "self", "--key", key, "--subject", "CN=Stranger",
              "--profile", "ima", "--der", "-o", certificate)
        self.tree.add("/home/user/own.der", certificate)
        # No manifest has these contents.
        program = self.tree.add("/home/user/own", "#!/bin/sh\necho own\n")
        kgost("ima", "sign", "--key", key, "--cert", certificate, "--sigfile",
              program)

    def on_host(self, heading):
        run("sh", "-ec", "\n".join(commands(heading, "$")), cwd=self.host,
            env={"PATH": f"{BUILD}:{os.environ['PATH']}"})

    def rebuilt(self, name, number, postrm=""):
        """The package with a higher version, and other bytes in each program.

        Returns it, and the digests of its ELF files by path.
        """
        target = self.folder / f"{name}_{number}.deb"
        with debian.repacked(self.originals[name], target) as tree:
            control = (tree / "DEBIAN/control").read_text()
            version = re.search("^Version: (.*)", control, re.M)[1]
            # Our packages name one another's exact versions.
            pattern = (r"\b%s(?=\)|$)" if "kgost" in name else
                       "(?<=^Version: )%s") % re.escape(version)
            (tree / "DEBIAN/control").write_text(re.sub(
                pattern, f"{version}+{number}", control, flags=re.M))
            if postrm:
                old = tree / "DEBIAN/postrm"
                old.write_text(
                    old.read_text().replace("\n", f"\n{postrm}\n", 1))
            digests = {}
            for path in tree.rglob("*"):
                if path.is_symlink() or not path.is_file():
                    continue
                if is_elf(path) or path.stat().st_mode & 0o111:
                    with path.open("ab") as file:
                        file.write(b"\n# build %d\n" % number)
                if is_elf(path):
                    digests[f"/{path.relative_to(tree)}"] = digest(path)
        return target, digests

    def publish(self, name, debs, signed=True):
        """Makes a repository on the machine's disk, with its manifest."""
        folder = self.tree.path / REPOSITORY.lstrip("/") / name
        folder.mkdir(parents=True)
        for deb in debs:
            shutil.copy(deb, folder)
        (folder / "Packages").write_bytes(
            run("dpkg-scanpackages", ".", cwd=folder).stdout)
        if signed:
            (self.host / "debs").rename(self.host / "earlier")
            shutil.copytree(folder, self.host / "debs")
            self.on_host("Upgrading and installing packages")
            (self.host / "update.manifest").rename(folder / "update.manifest")
            for deb in (self.host / "earlier").iterdir():
                deb.rename(self.host / "debs" / deb.name)
            (self.host / "earlier").rmdir()

    def subscribe(self, name):
        """Makes that repository the machine's only one."""
        self.machine.check(f"""
            folder={REPOSITORY}/{name}
            echo "deb [trusted=yes] file:$folder ./" >/etc/apt/sources.list
            cd /var/lib/kgost/manifests
            [ ! -e update.manifest ] || mv update.manifest old-{name}.manifest
            [ ! -e $folder/update.manifest ] ||
                cp $folder/update.manifest {HOME}""")

    def power_on(self):
        """Sends what is not secret, makes the disk, and boots it."""
        for pattern in "*.crt", "*.manifest":
            for path in self.host.glob(pattern):
                self.tree.add(f"{HOME}/{path.name}", path)
        self.disk = self.tree.disk()
        self.boot()

    def boot(self):
        self.machine = self.disk.boot("module.sig_enforce=1",
                                      trust=[self.host / "module.der"])

    def reboot(self):
        debian.shut_down(self.machine)
        self.boot()

    def on_machine(self, heading, after_each=lambda command: None):
        """Runs a section's commands, and returns all that they print."""
        output = ""
        for command in commands(heading, "#"):
            if command == "reboot":
                self.reboot()
            else:
                output += self.machine.check(f"cd {HOME}; {command} 2>&1")
            after_each(command)
        return output

    def digests(self, paths):
        listing = self.machine.check(f"md5sum {' '.join(paths)}")
        return {path: value for value, path in map(str.split,
                                                   listing.splitlines())}

    def assert_enforcing(self):
        """Unsigned, changed and strangers' programs are refused."""
        self.machine.check("""
            cd /var/tmp; rm -f signed unsigned tampered own
            cp --preserve=mode,xattr /usr/bin/true signed
            cp --preserve=mode,xattr /usr/bin/true tampered
            cp /usr/bin/true unsigned
            printf x | dd of=tampered bs=1 conv=notrunc status=none \\
                seek=$(($(stat -c %s tampered) - 1))
            install -o 1000 /home/user/own own
            setfattr -n security.ima -v 0s$(base64 -w 0 /home/user/own.sig) own
            ./signed""")
        for name in "unsigned", "tampered":
            result = self.machine.run(f"/var/tmp/{name}")
            assert result.status == 126 and DENIED in result.stderr, name
        result = self.machine.run("""
            setpriv --reuid 1000 --regid 1000 --clear-groups \\
                keyctl session - sh -ec '
                    ring=$(keyctl newring _ima @s)
                    keyctl padd asymmetric "" $ring </home/user/own.der
                    /var/tmp/own'""")
        assert result.status == 126 and f"own: {DENIED}" in result.stderr
        self.machine.check("cd /var/tmp; rm signed unsigned tampered own")

    def close(self):
        if self.machine:
            self.machine.close()
        shutil.rmtree(self.folder)
