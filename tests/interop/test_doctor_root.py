# SPDX-License-Identifier: GPL-2.0 OR MIT
"""`doctor --root`, on small systems that the tests make."""

import hashlib
import json
import lzma
import os
import re
import shutil
import struct
from pathlib import Path

import pytest
from policy_rules import BAD, GOOD, UUID
from support import ROOT, kgost, run

RELEASE = "6.1.0-1-test"
MAGIC = f"{RELEASE} SMP mod_unload "
MODULES = sorted(set(re.findall(r"\bkgost_\w+",
                                (ROOT / "kmod/modules.mk").read_text())))
MAINLINE = ["streebog_generic", "ecrdsa_generic"]
TREE = Path("root/lib/modules", RELEASE)
ETC = Path("root/etc/kgost")
OPTIONS = ["64BIT", "IMA_APPRAISE", "INTEGRITY_ASYMMETRIC_KEYS", "TMPFS",
           "TMPFS_XATTR", "MODULE_SIG", "CRYPTO_SHA256", "IMA_LSM_RULES"]
# What starts init: the program, ld.so, a library by RUNPATH, and one that this
# needs, by ld.so.conf.
STARTUP = ["usr/lib/init/init", "usr/lib/ld.so", "usr/lib/init/own/liba.so",
           "opt/lib/libb.so.1.0"]
EXEMPT = "dont_appraise\n"

needs_root = pytest.mark.skipif(os.geteuid() != 0,
                                reason="only root may set security.ima")


def put(path, data):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return path


def link(path, *options, cc="cc"):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    run(cc, "-nostdlib", "-xc", "/dev/null", "-xnone", "-o", path,
        "-Wl,--no-as-needed,-e0", *options)


def add_init(root, cc="cc", tags="--enable-new-dtags"):
    program, linker, first, second = (root / name for name in STARTUP)
    link(linker, "-shared", cc=cc)
    link(second, "-shared", "-Wl,-soname,libb.so.1", cc=cc)
    link(first, "-shared", "-Wl,-soname,liba.so", second, cc=cc)
    link(program, first, "-Wl,-I/lib/ld.so,-rpath,$ORIGIN/own", f"-Wl,{tags}",
         cc=cc)


def module(depends=""):
    """Its vermagic has room to be replaced by another."""
    run("cc", "-c", "-xc", "-", "-o", "module.o", stdin=f"""
        char info[] __attribute__((section(".modinfo"))) =
            "depends={depends}\\0vermagic={MAGIC}";
        char this[8] __attribute__((section(".gnu.linkonce.this_module")));
    """.encode())
    return Path("module.o").read_bytes()


def make_signer(name, *options, profile="ima"):
    kgost("key", "gen", *options, "-o", f"{name}.key")
    kgost("cert", "self", "--key", f"{name}.key", "--subject", f"CN={name}",
          "--profile", profile, "-o", f"{name}.crt")


def sign(*names, signer="ima", version=2):
    kgost("ima", "sign", "--key", f"{signer}.key", "--cert", f"{signer}.crt",
          "--sig-version", version, *(f"root/{name}" for name in names))


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        root = Path("root")
        add_init(root)
        (root / "lib").symlink_to("usr/lib")
        (root / "sbin").mkdir()
        (root / "sbin/init").symlink_to("/lib/../../../lib/init/init")
        (root / "opt/lib/libb.so.1").symlink_to("/opt/lib/libb.so.1.0")
        put("root/etc/ld.so.conf", "# A note\ninclude ld.so.conf.d/*.conf\n")
        put("root/etc/ld.so.conf.d/a.conf", "/opt/other\n/opt/lib # ours\n")
        put(f"root/boot/config-{RELEASE}",
            "".join(f"CONFIG_{option}=y\n" for option in OPTIONS))
        alone, needy = module(), module("kgost_core")
        lines = []
        for name in MAINLINE:
            put(TREE / f"kernel/crypto/{name}.ko.xz",
                lzma.compress(alone, check=lzma.CHECK_CRC32, preset=0))
            lines.append(f"kernel/crypto/{name}.ko.xz:\n")
        for name in MODULES:
            core = name == "kgost_core"
            put(TREE / f"updates/{name}.ko", alone if core else needy)
            lines.append(f"updates/{name}.ko:"
                         f"{'' if core else ' updates/kgost_core.ko'}\n")
        put(TREE / "modules.dep", "".join(lines))
        make_signer("ima", "--curve", "tc26-256-a")
        put(ETC / "ima/ima.crt", Path("ima.crt").read_bytes())
        put(ETC / "ima-policy", EXEMPT)
    return folder


@pytest.fixture(autouse=True)
def system(model, in_empty_folder):
    """A system that boots, as its policy appraises nothing."""
    shutil.copytree(model, ".", symlinks=True, dirs_exist_ok=True)


def doctor(*options, status):
    out = kgost("doctor", "--root", "root", "--kernel", RELEASE, "--json",
                *options, status=status).out
    return [json.loads(line) for line in out.splitlines()]


def boots(*options):
    """Returns the state of each check."""
    findings = doctor(*options, status=0)
    assert all(finding["ok"] for finding in findings)
    return {finding["check"]: finding["state"] for finding in findings}


def refused(check, *words, options=()):
    first = next(finding for finding in doctor(*options, status=1)
                 if not finding["ok"])
    assert first["check"] == check, first
    for word in words:
        assert word in f"{first['state']}; {first['next']}"


def edit(path, old, new):
    data = path.read_bytes()
    assert old.encode() in data
    path.write_bytes(data.replace(old.encode(), new.encode()))


def enforce(*options):
    kgost("ima", "policy", *options, "-o", ETC / "ima-policy")


def test_a_sound_system():
    assert boots() == {
        "kernel": RELEASE,
        "modules": f"{len(MODULES)} can load, and 0 are built in",
        "ima_policy": "1 rule",
        "ima_certificates": "1 in /etc/kgost/ima",
        "init": "the policy appraises 0 of the 4 files that start /sbin/init"}


@pytest.mark.parametrize("options, message", [
    ("--root root", "either --kernel or --no-kernel"),
    ("--kernel 6.1", "needs --root"),
    ("--root nowhere --kernel 6.1", "cannot open nowhere"),
    ("--root ima.crt --kernel 6.1", "not a directory"),
    ("--root root --kernel ../6.1", "not a kernel's release"),
])
def test_bad_arguments(options, message):
    assert message in kgost("doctor", *options.split(), status=2).err


def test_each_module_is_needed():
    whole = (TREE / "modules.dep").read_text()
    for name in MODULES:
        path = TREE / f"updates/{name}.ko"
        put(TREE / "modules.dep", re.sub(f"updates/{name}.ko:.*\n", "", whole))
        refused("modules", f"{name} is not in modules.dep",
                f"depmod {RELEASE}")
        path.rename("away")
        refused("modules", f"{name} is not installed",
                f"kgost-modules-{RELEASE}", f"linux-headers-{RELEASE}")
        put(TREE / "modules.dep", whole)
        refused("modules", f"{name}.ko: cannot open it")
        Path("away").rename(path)


def test_without_a_policy_nothing_is_needed():
    for folder in "root/usr", "root/boot", ETC:
        shutil.rmtree(folder)
    assert "nothing is enforced" in boots()["ima_policy"]


def test_modules_may_be_built_in():
    shutil.rmtree(TREE)
    put(TREE / "modules.builtin", "".join(
        f"kernel/crypto/kgost/kgost_{name}.ko\n" for name in ("core", "hash")))
    refused("modules", "kgost_sig is not installed")
    with open(TREE / "modules.builtin", "a") as builtin:
        builtin.write("kernel/crypto/kgost/kgost_sig.ko\n")
    assert "3 are built in" in boots()["modules"]


@pytest.mark.parametrize("path, old, new, message", [
    ("updates/kgost_mac.ko", "6.1.0-1", "6.1.0-2", "built for 6.1.0-2-test"),
    ("updates/kgost_mac.ko", "SMP", "UP ", "and the kernel's is"),
    ("updates/kgost_mac.ko", "vermagic", "xermagic", "no vermagic"),
    ("modules.dep", "sig.ko: updates/kgost_core.ko", "sig.ko:",
     "does not give it kgost_core"),
    ("modules.dep", "sig.ko:", "sig.ko: kernel/ecc.ko", "needs kernel/ecc.ko"),
])
def test_a_module_that_cannot_load(path, old, new, message):
    edit(TREE / path, old, new)
    refused("modules", message)


def sign_module(path, curve):
    """Signs as older releases did, without asking which module it is."""
    make_signer("module", "--curve", curve, profile="module")
    shutil.copy("module.crt", ETC)
    signature = kgost("cms", "sign", "--key", "module.key", "--cert",
                      "module.crt", "--detached", "--no-attributes",
                      "--no-certs", path).stdout
    put(path, path.read_bytes() + signature +
        struct.pack(">2xB5xI", 2, len(signature)) +
        b"~Module signature appended~\n")


@pytest.mark.parametrize("curve", ["cryptopro-a", "tc26-256-d", "tc26-512-b"])
def test_gost_signatures_need_mainline_drivers(curve):
    sign_module(TREE / "updates/kgost_core.ko", curve)
    assert "load first" in boots()["mainline_drivers"]
    # modprobe would wait for itself, whether or not there is a policy.
    (ETC / "ima-policy").unlink()
    edit(TREE / "modules.dep", "kernel/crypto/ecrdsa_generic.ko.xz:\n", "")
    refused("mainline_drivers", "the kernel has no ecrdsa_generic")


@pytest.mark.parametrize("curve", ["tc26-256-a", "tc26-512-c",
                                   "cryptopro-xcha"])
def test_a_curve_that_only_kgost_knows(curve):
    sign_module(TREE / "updates/kgost_mac.ko", curve)
    assert "mainline_drivers" not in boots()
    sign_module(TREE / "updates/kgost_sig.ko", curve)
    refused("modules", f"kgost_sig.ko: it is signed on the curve {curve}")
    (ETC / "module.crt").unlink()
    assert "curve is not checked" in boots()["mainline_drivers"]


def test_mainline_drivers_with_a_gost_signature():
    path = TREE / "kernel/crypto/streebog_generic.ko.xz"
    sign_module(put(path, lzma.decompress(path.read_bytes())), "cryptopro-a")
    sign_module(TREE / "updates/kgost_hash.ko", "cryptopro-a")
    refused("mainline_drivers", "a GOST signature itself")


def test_a_module_that_changed_after_signing():
    sign_module(TREE / "updates/kgost_hash.ko", "cryptopro-a")
    edit(TREE / "updates/kgost_hash.ko", "GCC", "gcc")
    refused("modules", "kgost_hash.ko", "signature")


def test_the_configuration_counts():
    config = Path(f"root/boot/config-{RELEASE}")
    put(ETC / "ima-policy", "measure func=KEY_CHECK\n")
    refused("ima_policy", "CONFIG_IMA_MEASURE_ASYMMETRIC_KEYS")
    put(ETC / "ima-policy", "measure func=MMAP_CHECK_REQPROT\n")
    refused("ima_policy", "Linux 6.3")
    put(ETC / "ima-policy", EXEMPT)
    edit(config, "MODULE_SIG=y", "MODULE_SIG=y\nCONFIG_MODULE_SIG_FORCE=y")
    refused("modules", "demands a signature")
    edit(config, "CONFIG_IMA_APPRAISE=y", "# CONFIG_IMA_APPRAISE is not set")
    refused("kernel", "lacks CONFIG_IMA_APPRAISE")
    config.unlink()
    assert "is not checked" in boots()["kernel"]


def test_policy_grammar():
    good = EXEMPT + "".join(f"{rule}\n" for rule in GOOD)
    put(ETC / "ima-policy", good)
    boots()
    for rule, message in [*BAD.items(), ("audit" + " " * 4090, "longer than")]:
        put(ETC / "ima-policy", good + rule)
        refused("ima_policy", f"line {len(GOOD) + 2}: ", message)


def test_a_policy_that_cannot_be_read():
    for text in "", "# Only a comment\n":
        put(ETC / "ima-policy", text)
        refused("ima_policy", "it has no rule")
    (ETC / "ima-policy").unlink()
    (ETC / "ima-policy").symlink_to("gone")
    refused("ima_policy", "No such file")
    os.mkfifo(ETC / "gone")
    refused("ima_policy", "not a regular file")


def test_the_folder_holds_only_certificates():
    key, cert = Path("ima.key").read_bytes(), Path("ima.crt").read_bytes()
    der = run("openssl", "x509", "-outform", "DER", stdin=cert).stdout
    der_key = kgost("key", "gen", "--der").stdout
    for data, message in [
            (key, "private key"), (cert + key, "private key"),
            (der_key, "private key"), (der + der_key, "other data follows"),
            ((cert + key).decode().encode("utf-16"), "private key"),
            (b"notes\n", "not a certificate"), (b"", "empty"),
            (der[:-1] + bytes([der[-1] ^ 1]), "signature")]:
        put(ETC / "ima/more", data)
        refused("ima_certificates", "/etc/kgost/ima/more: ", message)
    put(ETC / "ima/more", der)
    boots()
    (ETC / "ima/folder").mkdir()
    refused("ima_certificates", "not a regular file")
    shutil.rmtree(ETC / "ima")
    refused("ima_certificates", "has no GOST certificate")


def test_certificates_that_ima_cannot_use():
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
        "ec_paramgen_curve:P-256", "-nodes", "-keyout", "ec.key", "-subj",
        "/CN=Other", "-out", ETC / "ima/ec.crt")
    assert "1 for RSA or ECDSA" in boots()["ima_certificates"]
    (ETC / "ima/ima.crt").unlink()
    refused("ima_certificates", "has no GOST certificate")
    kgost("key", "gen", "--gost2001", "--legacy", "-o", "old.key")
    kgost("cert", "self", "--key", "old.key", "--subject", "CN=Old",
          "--legacy", "-o", ETC / "ima/old.crt")
    refused("ima_certificates", "old.crt", "2001")


def test_nothing_is_signed_yet():
    enforce()
    refused("init", "would refuse 4 of the 4",
            "/usr/lib/init/init: not signed", "kgost ima sign")


@needs_root
@pytest.mark.parametrize("cc", ["cc", "s390x-linux-gnu-gcc",
                                "arm-linux-gnueabihf-gcc"])
def test_each_file_must_verify(cc):
    if not shutil.which(cc):
        pytest.skip(f"no {cc}")
    add_init(Path("root"), cc)
    enforce()
    sign(*STARTUP)
    assert "4 of the 4" in boots()["init"]
    for name in STARTUP:
        path = Path("root", name)
        data = path.read_bytes()
        put(path, data[:-1] + bytes([data[-1] ^ 1]))
        refused("init", "1 of the 4", f"/{name}: ")
        put(path, data)
        os.removexattr(path, "security.ima")
        refused("init", "1 of the 4", f"/{name}: not signed")
        sign(name)


@needs_root
def test_the_signer_and_its_hash_must_be_allowed():
    make_signer("new", "--curve", "tc26-512-c")
    enforce()
    sign(*STARTUP, signer="new")
    refused("init", "unknown key")
    shutil.copytree(ETC, "image")
    shutil.copy("new.crt", ETC / "ima")
    boots()
    refused("init", "unknown key", options=["--etc", "image"])
    edit(ETC / "ima-policy", ",streebog512", "")
    refused("init", "does not allow its hash, streebog512")


@needs_root
def test_the_version_must_suit_the_kernel_and_the_policy():
    def status():
        return kgost("doctor", "--root", "root", "--no-kernel",
                     status=None).status

    enforce()
    sign(*STARTUP, version=3)
    refused("init", "4 of the 4", "version 3 needs Linux 7.2")
    enforce("--sig-version", 3)
    refused("ima_policy", "sigv3")
    assert status() == 0
    sign(STARTUP[0])
    assert status() == 1


@needs_root
def test_a_digest_serves_unless_a_signature_is_demanded():
    path = Path("root", STARTUP[0])
    os.setxattr(path, "security.ima",
                b"\4\4" + hashlib.sha256(path.read_bytes()).digest())
    put(ETC / "ima-policy", "appraise func=BPRM_CHECK appraise_type=imasig\n")
    refused("init", "no signature")
    put(ETC / "ima-policy", "appraise func=BPRM_CHECK\n")
    boots()
    put(path, path.read_bytes() + b"\0")
    refused("init", "does not match")


def test_a_policy_that_leaves_files_out():
    enforce("--owner", os.geteuid() + 1)
    boots()
    enforce("--owner", os.geteuid())
    refused("init", "4 of the 4")
    enforce("--appraise", "programs")
    refused("init", "1 of the 4")
    enforce("--appraise", "modules")
    boots()


def test_a_filesystem_that_is_not_known_exempts_nothing():
    other = UUID.replace("8", "9")
    for options in ["--fsuuid", other], ["--except", "squashfs"]:
        enforce(*options)
        refused("init", "4 of the 4")
    put("root/etc/fstab", f"UUID={UUID} / ext4 rw 0 1\n"
        f"UUID={other} /opt squashfs ro 0 0\nnone /usr/li tmpfs rw 0 0\n")
    refused("init", "3 of the 4")
    enforce("--fsuuid", other)
    refused("init", "1 of the 4", STARTUP[3])


def test_a_script_and_its_interpreter():
    put("root/start", "#! /sbin/init -x\n").chmod(0o755)
    enforce("--appraise", "programs")
    refused("init", "2 of the 5", "/start: ", options=["--init", "/start"])
    for text, message in [("#!/start\n", "too many scripts"),
                          ("#!/bin/sh\n", "/bin/sh: No such file"),
                          ("#!\n", "no interpreter"), ("ls\n", "not an ELF")]:
        put("root/start", text)
        refused("init", message, options=["--init", "/start"])


def test_links_stay_inside_the_root():
    init = Path("root/sbin/init")
    for target, message in [("/bin/sh", "No such file"),
                            ("../" * 20 + "bin/sh", "No such file"),
                            ("init", "Too many levels"),
                            ("/etc/ld.so.conf", "not executable")]:
        init.unlink()
        init.symlink_to(target)
        refused("init", message)


def test_libraries_are_found_as_the_linker_finds_them():
    second = Path("root", STARTUP[3])
    data = second.read_bytes()
    enforce("--appraise", "libraries")
    # The first directory of ld.so.conf has a copy for another CPU.
    put("root/opt/other/libb.so.1", data[:18] + b"\xee\0" + data[20:])
    put("root/opt/lib/glibc-hwcaps/v3/libb.so.1", data)
    refused("init", "5 of the 5")
    shutil.rmtree("root/opt/lib/glibc-hwcaps")
    put(ETC / "ima-policy", EXEMPT)
    put(second, data[:len(data) // 2])
    refused("init", "libb.so.1.0", "truncated")

    # A RUNPATH serves only its own file, and an RPATH those below it too.
    put("root/usr/lib/init/own/libb.so.1", data)
    put("root/etc/ld.so.conf", "")
    refused("init", "liba.so needs the library libb.so.1")
    add_init(Path("root"), tags="--disable-new-dtags")
    boots()
    put("root/etc/ld.so.conf", "include /etc/ld.so.conf\n")
    refused("init", "includes more than")


def test_this_machines_linker_agrees():
    program = shutil.which("kmod", path="/usr/bin:/bin") or "/bin/ls"
    libraries = re.findall(r"(/\S+) \(0x", run("ldd", program).out)
    out = kgost("doctor", "--root", "/", "--no-kernel", "--etc", ETC, "--init",
                program).out
    assert f"0 of the {len(libraries) + 1} files" in out
