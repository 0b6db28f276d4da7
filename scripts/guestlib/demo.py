# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What scripts/demo shows. Every outcome is checked as well as printed."""

import sys
import tempfile
from pathlib import Path

from . import BUILD, Guest, GuestError, Kernel, ModuleKey, Root, run

CURVE = "tc26-256-a"
# RFC 6986, 10.1.
MESSAGE = "0123456789" * 6 + "012"
DIGEST = "9d151eefd8590b89daa6ba6cb74af9275dd051026bb149a452fd84e5e57b5500"
REJECTED = "Key was rejected by service"


def kgost(*args: str | Path) -> None:
    run(BUILD / "kgost", *args)


def make_signer(folder: Path, name: str, profile: str) -> list[str | Path]:
    """Makes a key and a certificate, and returns the options that use them."""
    key, cert = folder / f"{name}.key", folder / f"{name}.der"
    kgost("key", "gen", "--curve", CURVE, "-o", key)
    kgost("cert", "self", "--key", key, "--subject", f"CN=Demo {name}",
          "--profile", profile, "--der", "-o", cert)
    return ["--key", key, "--cert", cert]


def add_module_copies(root: Root) -> Path:
    """Four copies of a Debian module. Returns the certificate to trust."""
    module = root.kernel.read_module("dummy")
    kgost("module", "strip", root.add("/tmp/unsigned.ko", module))
    kgost("module", "sign", *make_signer(root.directory, "other", "module"),
          root.add("/tmp/wrong-key.ko", module))
    signed = root.add("/tmp/signed.ko", module)
    kgost("module", "sign", *make_signer(root.directory, "owner", "module"),
          signed)
    root.add("/tmp/tampered.ko",
             signed.read_bytes().replace(b"alias=", b"Alias="))
    return root.directory / "owner.der"


def show(guest: Guest, command: str, expected: str = "",
         refused: bool = False) -> None:
    result = guest.run(command)
    said = (result.stdout + result.stderr).replace("/run/job: 1: ", "")
    print(f"  # {command}")
    for line in said.splitlines():
        print(f"  {line}")
    if bool(result.status) != refused or expected not in said:
        raise GuestError(f"that was not expected (status {result.status})")


def show_drivers(guest: Guest) -> None:
    print("\n1. The kernel's GOST drivers are now kgost's")
    show(guest, "modprobe kgost_sig")
    show(guest, "grep -E '^driver.*: (ecrdsa|streebog)' /proc/crypto",
         "ecrdsa-kgost")

    print("\n2. Streebog through AF_ALG gives the digest of RFC 6986")
    if "af_alg_restrict" in guest.check("kgost doctor"):
        print("  This kernel closes AF_ALG to GOST. Only this step needs it.")
        show(guest, "sysctl -w crypto.af_alg_restrict=0")
    guest.write("example", MESSAGE.encode())
    show(guest, "kcapi-dgst -c streebog256 --hex -i example", DIGEST)


def show_modules(guest: Guest) -> None:
    print(f"\n3. Debian's dummy.ko loads only with our {CURVE} signature")
    for name in "unsigned", "tampered", "wrong-key":
        show(guest, f"insmod {name}.ko", REJECTED, refused=True)
    show(guest, "insmod signed.ko && lsmod | grep dummy", "dummy")


def show_appraisal(guest: Guest) -> None:
    print("\n4. Under IMA appraisal, a program runs only as it was signed")
    guest.check("cp signed tampered; chown 1000 signed tampered")
    show(guest, "kgost ima sign --key ima.key --cert ima.der signed tampered")
    show(guest, "echo >>tampered")
    show(guest, "kgost keyring add --keyring ima ima.der >/dev/null")
    show(guest, "kgost ima policy --owner 1000 --load")
    show(guest, "./signed Hello from a signed program", "Hello")
    show(guest, "./tampered Hello", "Permission denied", refused=True)


def main(name: str, directory: Path) -> None:
    kernel = Kernel(name)
    print(f"Building kgost, and its modules for Debian's {kernel.release}")
    root, module_key = Root(directory, kernel), ModuleKey(directory)
    root.add_kgost(module_key)
    root.add_programs("kcapi-dgst")
    root.add("/tmp/signed", Path("/bin/echo"))
    certificate = add_module_copies(root)
    make_signer(root.tree / "tmp", "ima", "ima")

    print("Booting it in QEMU with module.sig_enforce=1, and our certificate "
          "in the UEFI db")
    with Guest(root, ["module.sig_enforce=1"],
               [certificate, module_key.certificate]) as guest:
        show_drivers(guest)
        show_modules(guest)
        show_appraisal(guest)
    print("\nAll as it should be. To do this on a real machine, see "
          "docs/modules.md and docs/ima.md.")


if __name__ == "__main__":
    try:
        with tempfile.TemporaryDirectory() as scratch:
            main(sys.argv[1], Path(scratch))
    except (GuestError, OSError) as error:
        sys.exit(f"demo: {error}")
