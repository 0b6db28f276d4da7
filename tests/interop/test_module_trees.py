# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Signing a kernel's tree of modules: the modules that check signatures,
changing keys, and reproducible images."""

import functools
import lzma
import os
from pathlib import Path

import pytest
from keyfiles import elf, split_module, trailer, write
from signing import FOLDER, refused, signer, snapshot
from support import CURVES, KGOST, ROOT, kgost, openssl, run

MAINLINE = ["cryptopro-a", "cryptopro-b", "cryptopro-c", "tc26-256-b",
            "tc26-256-c", "tc26-256-d", "tc26-512-a", "tc26-512-b"]
DRIVERS = b"crypto/streebog_generic.ko\ncrypto/ecrdsa_generic.ko\n"
SIGN_FILE = ROOT / "scripts/system/sign-file"
BODY = elf()


@functools.cache
def named(name, target="", filler=0):
    """A module with much data after its .modinfo, and a name that is false."""
    output = f"{FOLDER.name}/named.o"
    run(f"{target}as", "-o", output, stdin=f"""
        .section .rodata; .asciz "", "name=kgost_core"
        .section .modinfo, "a"; .asciz "alias=name=ecc", "name={name}"
        .section .filler, "a"; .fill {filler}
    """.encode())
    return Path(output).read_bytes()


@functools.cache
def rsa_signature():
    key, cert = (f"{FOLDER.name}/rsa.{kind}" for kind in ("key", "crt"))
    openssl("req", "-x509", "-newkey", "rsa:1024", "-nodes", "-subj", "/CN=R",
            "-keyout", key, "-out", cert)
    return openssl("cms", "-sign", "-binary", "-nocerts", "-noattr", "-signer",
                   cert, "-inkey", key, "-outform", "DER", stdin=BODY).stdout


def sign(*argv, curve="tc26-256-a", **options):
    return kgost("module", "sign", *signer(curve).options, *argv, **options)


def signed(curve, body=BODY):
    return sign("--built-in", "-", stdin=body, curve=curve).stdout


def good(*paths, curve="tc26-256-a"):
    """The modules that verify."""
    said = kgost("module", "verify", "--trust", signer(curve).cert, *paths,
                 status=None).out
    return {line.removesuffix(": OK") for line in said.splitlines()
            if line.endswith(": OK")}


@pytest.mark.parametrize("curve", CURVES)
def test_kgosts_modules_are_signed_only_on_mainlines_curves(curve):
    path = write("any.ko", named("kgost_sig"))
    if curve in MAINLINE:
        sign(path, curve=curve)
        assert good(path, curve=curve)
    else:
        assert "only they" in refused("module", "sign",
                                      *signer(curve).options, path)


@pytest.mark.parametrize("name", ["streebog_generic", "ecrdsa_generic", "ecc"])
def test_mainlines_drivers_get_no_gost_signature(name):
    path = write("any.ko", named(name) + trailer(rsa_signature()))
    for how in [], ["-o", "out.ko"], ["--detached", "-o", "out"]:
        assert f"needs {name}" in refused(
            "module", "sign", *signer("cryptopro-a").options, path, *how)


@pytest.mark.parametrize("target, filler", [
    ("", 1500000), ("arm-linux-gnueabihf-", 0), ("s390x-linux-gnu-", 0)])
def test_the_name_is_the_one_in_modinfo(target, filler):
    ours = lzma.compress(named("kgost_hash", target, filler), preset=0)
    assert "own" in sign(write("m.ko.xz", ours), status=2).err
    assert not sign("-", stdin=ours, status=2).stdout
    sign(write("kgost_core.ko", named("other", target, filler)))


def kernel_tree(signature, builtin=b"crypto/sha256.ko\n", order=DRIVERS):
    for name in "dummy", "ecc", "kgost_core":
        write(f"k/sub/{name}.ko", named(name) + signature)
    write("k/modules.builtin", builtin)
    write("k/modules.order", order)


@pytest.mark.parametrize("curve, kept", [
    ("cryptopro-a", ["ecc"]), ("tc26-256-a", ["ecc", "kgost_core"])])
def test_in_a_tree_they_keep_their_rsa_signature(curve, kept):
    kernel_tree(trailer(rsa_signature()))
    notes = sign("k", curve=curve).err.splitlines()
    assert [note.split(": ")[1:3] for note in notes] == [
        [f"k/sub/{name}.ko", "left as it is"] for name in kept]
    assert len(good("k", curve=curve)) == 3 - len(kept)
    for name in kept:
        assert Path(f"k/sub/{name}.ko").read_bytes() == (
            named(name) + trailer(rsa_signature()))


@pytest.mark.parametrize("signature", ["none", "gost"])
def test_without_one_that_is_an_error(signature):
    kernel_tree(signed("tc26-256-a")[len(BODY):] * (signature == "gost"))
    assert "left as it is" not in sign("k", status=2).err
    assert good("k") == {"k/sub/dummy.ko"}


def test_a_kernel_without_mainlines_drivers():
    kernel_tree(b"", order=b"crypto/streebog_generic.ko\n")
    assert "no other driver" in sign("k/sub/kgost_core.ko", status=2,
                                     curve="cryptopro-a").err


def test_a_kernel_with_kgost_built_in_can_check_any_module():
    kernel_tree(b"", builtin=b"kernel/crypto/kgost/kgost_sig.ko\n")
    assert not sign("k").err and len(good("k")) == 3
    sign("--built-in", write("ecc.ko", named("ecc")))
    # The kernel's build runs sign-file in the folder that has the list.
    path = write("elsewhere.ko", named("ecc")).resolve()
    command = SIGN_FILE, "sha256", *signer(), path
    run(*command, env={"KGOST": str(KGOST)}, status=2)
    run(*command, env={"KGOST": str(KGOST)}, cwd="k")
    assert len(good("ecc.ko", path)) == 2


def test_attach_needs_to_know_the_curve_for_kgosts_modules():
    body = named("kgost_core")
    path = write("m.ko", body)
    for curve in "cryptopro-a", "tc26-256-a":
        write(curve, split_module(signed(curve, body))[1])

    def attach(curve, cert=None):
        return ("module", "attach", path, "--signature", curve,
                *(["--cert", signer(cert).cert] if cert else []))

    assert "certificate must be given" in refused(*attach("cryptopro-a"))
    assert "only they" in refused(*attach("tc26-256-a", "tc26-256-a"))
    kgost(*attach("tc26-256-a", "cryptopro-a"), status=1)
    assert path.read_bytes() == body
    kgost(*attach(write("rsa", rsa_signature())))
    for curve, status in ("tc26-256-a", 2), ("cryptopro-a", 0):
        run(SIGN_FILE, "-s", curve, "sha256", signer(curve).cert, path,
            env={"KGOST": str(KGOST)}, status=status)
    assert good(path, curve="cryptopro-a")


OLD = "cryptopro-a"


def rotate(*argv, **options):
    return sign("--old-cert", signer(OLD).cert, *argv, **options)


def test_a_new_key_signs_only_what_the_old_one_did():
    module = signed(OLD)
    bad = {"d/first.ko": module[:100] + b"!" + module[101:],
           "d/last.ko": BODY[:-1] + b"!" + module[len(BODY):],
           "d/rsa.ko": BODY + trailer(rsa_signature()),
           "d/stranger.ko": signed("tc26-512-a"), "d/unsigned.ko": BODY}
    for path, content in {**bad, "d/a.ko": module,
                          "d/b.ko.xz": lzma.compress(module)}.items():
        write(path, content)
    for _ in "begun", "resumed":
        said = rotate("d", status=1).err.splitlines()
        assert [line.split(": ")[1] for line in said] == list(bad)
        assert good("d") == {"d/a.ko", "d/b.ko.xz"}
        assert all(Path(path).read_bytes() == bad[path] for path in bad)
    assert not rotate("d/a.ko").err
    rotate("d/last.ko", "--detached", "-o", "out", status=1)
    assert not os.path.exists("out")
    assert split_module(rotate("-", stdin=module).stdout)[0] == BODY


def test_the_file_is_read_once_for_both_checking_and_signing():
    path = write("m.ko", signed(OLD, elf(1500000))).resolve()
    size = path.stat().st_size
    run("strace", "-f", "-y", "-o", "log", "-e", "read,pread64,mmap", KGOST,
        "module", "sign", *signer().options, "--old-cert", signer(OLD).cert,
        path, env={"ASAN_OPTIONS": "detect_leaks=0"})
    assert size == sum(int(line.split()[-1]) for line in
                       Path("log").read_text().splitlines()
                       if f"<{path}>" in line)


@pytest.mark.parametrize("suffix", ["", ".xz", ".zst", ".gz"])
def test_deterministic_signing_gives_the_same_bytes(suffix):
    def result(content, *options):
        sign(write("in.ko", content), "-o", f"out.ko{suffix}", *options)
        return Path(f"out.ko{suffix}").read_bytes()

    body = elf(600000)
    first = result(body, "--deterministic")
    assert good(f"out.ko{suffix}")
    assert result(signed(OLD, body), "--deterministic") == first
    assert result(first, "--deterministic") == first
    assert result(body) != result(body)


@pytest.mark.parametrize("command", ["sign", "strip"])
def test_hard_links_within_a_run_are_kept(command):
    before = signed(OLD)
    names = write("d/a.ko", before), "d/b.ko", "d/sub/c.ko"
    write("d/sub/other.ko", before)
    for name in *names[1:], "outside.ko":
        os.link(names[0], name)
    os.symlink("d/b.ko", "link.ko")
    listed = set(snapshot())
    kgost("module", command, *signer().options * (command == "sign"), "-j", 3,
          "link.ko", "d", "d/a.ko")
    assert all(names[0].samefile(name) for name in names)
    assert names[0].stat().st_nlink == 3 and os.path.islink("link.ko")
    assert set(snapshot()) == listed
    assert Path("outside.ko").read_bytes() == before
    assert len(good("d")) == 4 if command == "sign" else (
        names[0].read_bytes() == BODY)


def test_every_link_to_a_bad_module_is_reported():
    os.link(write("d/a.ko", BODY), "d/b.ko")
    assert len(rotate("d", status=1).err.splitlines()) == 2
    assert os.path.samefile("d/a.ko", "d/b.ko")


def test_source_date_epoch_bounds_the_times():
    path = write("d/m.ko", BODY)
    write("p7s", split_module(signed(OLD))[1])
    for epoch, argv in enumerate((["sign", *signer().options], ["strip"],
                                  ["attach", "--signature", "p7s"]), 1000):
        kgost("module", *argv, path, env={"SOURCE_DATE_EPOCH": str(epoch)})
        assert path.stat().st_mtime == path.parent.stat().st_mtime == epoch
    for epoch in "", "99999999999":
        sign(path, env={"SOURCE_DATE_EPOCH": epoch})
        assert 1e9 < path.stat().st_mtime < 1e10
    for epoch in "yesterday", "-1", "1e9", "9" * 30:
        assert "SOURCE_DATE_EPOCH" in refused(
            "module", "strip", path, env={"SOURCE_DATE_EPOCH": epoch})
