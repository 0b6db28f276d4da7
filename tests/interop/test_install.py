# SPDX-License-Identifier: GPL-2.0 OR MIT
"""make install, and what it installs."""

import re
from pathlib import Path

import installed
import pytest
from installed import example, make, program
from support import BUILD, KGOST, ROOT, commands, compile_module, kgost, run

HEADERS = sorted(ROOT.glob("userspace/include/kgost/*.h"))
PARTS = "xml", "smime"


@pytest.fixture
def prefix():
    return installed.prefix()


@pytest.fixture
def signer():
    kgost("key", "gen", "-o", "key")
    kgost("cert", "self", "--key", "key", "--subject", "CN=Иван", "-o", "crt")
    return "--key", "key", "--cert", "crt"


@pytest.mark.parametrize("static", [False, True])
def test_digest_example(static):
    digest = program(example("digest"), static=static)
    assert run(digest, stdin=b"\xff" * 96).out.startswith("cec87784e5b15bb2")
    assert ("libkgost.so.0" in run("ldd", digest).out) == (not static)


def test_cms_example(signer):
    command = program(example("cms")), "crt", "sig", "file"
    Path("file").write_text("signed")
    kgost("cms", "sign", *signer, "--detached", "file", "-o", "sig")
    assert run(*command).out == "signed by: CN=Иван\n"
    Path("file").write_text("forged")
    run(*command, status=1)


@pytest.mark.parametrize("part", [None, *PARTS])
def test_a_library_exports_its_public_names(prefix, part):
    headers = [header for header in HEADERS
               if (header.stem if header.stem in PARTS else None) == part]
    text = re.sub(r"/\*.*?\*/", "", "".join(h.read_text() for h in headers),
                  flags=re.S)
    library = prefix / f"lib/libkgost{f'-{part}' if part else ''}.so"
    exported = re.findall(r" [^A] (\S+)",
                          run("nm", "-D", "--defined-only", library).out)
    assert sorted(name.partition("@@KGOST_0.")[0] for name in exported if
                  part or not re.fullmatch(r"kg_\w+@@KGOST_PRIVATE", name)
                  ) == sorted(set(re.findall(r"\b(kgost_\w+)\(", text)))


def test_headers_stand_alone_in_c_and_cpp(prefix):
    umbrella = (prefix / "include/kgost/kgost.h").read_text()
    for header in HEADERS:
        assert header.stem in ("kgost", *PARTS) or (
            f"#include <kgost/{header.name}>" in umbrella)
    for compiler in ["cc", "-xc", "-std=c99"], ["c++", "-xc++"]:
        run(*compiler, "-Wall", "-Wextra", "-Werror", "-fsyntax-only",
            f"-I{prefix}/include",
            *(prefix / "include/kgost" / h.name for h in HEADERS))


def test_every_statement_of_the_version_agrees(prefix):
    macros = run("cc", "-E", "-P", f"-I{prefix}/include", "-", stdin=b"""
        #include <kgost/base.h>
        KGOST_VERSION_MAJOR KGOST_VERSION_MINOR KGOST_VERSION_PATCH""").out
    version = ".".join(macros.split()[-3:])
    assert kgost("--version").out == f"kgost {version}\n"
    assert f"({version})" in (ROOT / "debian/changelog").open().readline()
    for name in "libkgost", "libkgost-xml", "libkgost-smime":
        assert f"Version: {version}\n" in (
            prefix / f"lib/pkgconfig/{name}.pc").read_text()


def test_the_command_and_libkgost_link_no_large_library(prefix):
    linked = run("ldd", prefix / "bin/kgost", prefix / "lib/libkgost.so").out
    assert not re.search("libxml|glib|gcrypt|libcrypto|libkgost.so.0", linked)


def test_dkms_and_the_initramfs_list_every_module(prefix, tmp_path):
    built = set(re.findall(r"^(kgost_\w+)-y", (ROOT / "Kbuild").read_text(),
                           re.M))
    make("install-dkms", f"DKMSDIR={tmp_path}")
    for_initramfs = run("sh", "-c", '. "$0"; kgost_modules /absent',
                        prefix / "libexec/kgost/initramfs-build").out
    for text in (tmp_path / "dkms.conf").read_text(), for_initramfs:
        assert built and built == set(re.findall(r"kgost_(?!index)\w+", text))


def test_every_command_has_a_man_page(prefix):
    overview = (prefix / "share/man/man1/kgost.1").read_text()
    for group in {name.split()[0] for name in commands()}:
        page = run("man", "--warnings", "-l",
                   prefix / f"share/man/man1/kgost-{group}.1")
        assert not page.err and "--backend" in page.out
        assert f"kgost-{group}" in overview.replace("\\-", "-")


def test_a_man_page_has_the_words_of_the_help(prefix):
    def squeezed(text):
        return re.sub(r"[^\w]|Usage:|Options:", "", text)

    for name in commands():
        page = prefix / f"share/man/man1/kgost-{name.split()[0]}.1"
        text = re.sub(r"(?m)^\..*|\\f[BR]|\\&", "", page.read_text())
        assert squeezed(kgost(*name.split(), "--help").out) in squeezed(text)


@pytest.mark.parametrize("header, words", [
    ("kcapi.h", "libkcapi (<kcapi.h>; on Debian, libkcapi-dev)\n"),
    ("archive.h", "libarchive-dev); or build with WITH_ARCHIVE=no\n")])
def test_a_missing_library_is_named(header, words, tmp_path):
    (tmp_path / header).write_text("#error\n")
    run("cp", "-a", BUILD / "gen", tmp_path)
    source = "lib/base/error" if "kcapi" in header else "archive/deb"
    assert words in run(
        "make", "-C", ROOT, f"O={tmp_path}", f"CPPFLAGS=-I{tmp_path}",
        f"{tmp_path}/obj/userspace/{source}.o", status=2).err


def test_the_build_runs_nothing_that_it_made(tmp_path):
    """Its programs get no loader, so they cannot run, as in a cross build."""
    out = tmp_path / "out"
    out.mkdir()
    run("cp", "-a", BUILD / "obj", BUILD / "gen", out)
    make("-j2", f"O={out}", f"DESTDIR={tmp_path}/root", "PREFIX=/opt/k", "all",
         "man", "install", "install-dkms",
         "LDFLAGS=-s -Wl,--dynamic-linker=/absent")
    assert (tmp_path / "root/opt/k/share/man/man1/kgost-module.1").exists()
    assert (tmp_path / "root/opt/k/var/lib/kgost/manifests").is_dir()
    programs = [path for path in out.rglob("*") if path.is_file() and
                path.stat().st_mode & 0o100 and ".so" not in path.name]
    assert programs
    for path in programs:
        with pytest.raises(FileNotFoundError):
            run(path, "--help")


@pytest.mark.parametrize("line, wanted", [
    ("ke", "key keyring"),
    ("module s", "sign strip"),
    ("xml ver", "verify"),
    ("sum --rec", "--recursive"),
    ("cms sign --deta", "--detached"),
    ("key gen --curve tc26-512", "tc26-512-a tc26-512-b tc26-512-c"),
    ("sum fi", ""),
])
def test_completion(prefix, line, wanted):
    script = f"""
        . {prefix}/share/bash-completion/completions/kgost
        COMP_WORDS=({KGOST} {line})
        COMP_CWORD={len(line.split())}
        _kgost {KGOST} "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"
        echo "${{COMPREPLY[@]}}"
    """
    assert run("bash", "-c", script).out.strip() == wanted


def test_sign_file_takes_the_kernels_arguments(prefix, signer):
    def sign_file(*argv, **options):
        return run(prefix / "libexec/kgost/sign-file", *argv, **options)

    plain = compile_module("m.ko").read_bytes()
    sign_file("sha256", "key", "crt", "m.ko", "dest.ko")
    sign_file("-k", "sha256", "key", "crt", "m.ko", "by-id.ko")
    sign_file("-d", "sha256", "key", "crt", "m.ko")
    sign_file("-s", "m.ko.p7s", "sha256", "crt", "m.ko", "ready.ko")
    assert Path("m.ko.p7s").read_bytes() in Path("ready.ko").read_bytes()
    assert Path("m.ko").read_bytes() == plain

    pin = {"KBUILD_SIGN_PIN": "пароль"}
    kgost("key", "convert", "--key", "key", "--new-pass-env", *pin,
          "-o", "locked", env=pin)
    sign_file("-p", "sha256", "locked", "crt", "m.ko", env=pin)
    assert Path("m.ko.p7s").read_bytes() in Path("m.ko").read_bytes()
    kgost("module", "verify", "--trust", "crt",
          "m.ko", "dest.ko", "by-id.ko", "ready.ko")
    assert "Usage" in sign_file("sha256", "key", status=2).err


def test_uninstall_removes_every_file(tmp_path):
    options = "PREFIX=/usr", f"DESTDIR={tmp_path}"
    make("install", *options)
    assert (tmp_path / "etc/dkms/framework.conf.d/kgost.conf").exists()
    make("uninstall", *options)
    assert not [path for path in tmp_path.rglob("*") if not path.is_dir()]


def test_an_upgrade_removes_what_is_obsolete(tmp_path):
    old = tmp_path / "usr/libexec/kgost/kgost-xml"
    old.parent.mkdir(parents=True)
    old.touch()
    make("install", "PREFIX=/usr", f"DESTDIR={tmp_path}")
    assert not old.exists()
