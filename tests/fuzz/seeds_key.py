# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Seeds for the targets key, pkcs12, module and ima."""

import gzip
import lzma
import os
import sys
import tempfile
from pathlib import Path

import keyfiles
from pki import OCTETS, indefinite, integer, members, oid, seq, tlv
from support import compile_module, kgost, openssl, run

PASSWORD = ["-passout", "pass:pw", "-iter", 1]
SIGNER = ["--key", "key", "--cert", "cert"]


def cryptopro_blob():
    algorithm = members(keyfiles.pkcs8())[1]
    wrapped = seq(tlv(OCTETS, bytes(32)), tlv(OCTETS, bytes(4)))
    parameters = tlv(0xA0, b"\3\2\5\xa0", b"\xa0" + algorithm[1:])
    return keyfiles.pkcs8(bytes(16) + seq(
        seq(tlv(OCTETS, bytes(8)), wrapped, parameters)))


def keys():
    yield from keyfiles.FORMS.values()
    yield cryptopro_blob()
    yield seq(seq(oid("1.2.840.113549.1.12.1.80"),
                  seq(tlv(OCTETS, bytes(16)), integer(2))),
              tlv(OCTETS, bytes(100)))
    for options in (["--curve", "tc26-512-c"], ["--gost2001"],
                    ["--curve", "gost94-test"]):
        key = kgost("key", "gen", "--legacy", "--der", *options).stdout
        yield key
        yield kgost("key", "public", "--der", "--key", "-", stdin=key).stdout
    for scheme in (["-v2", "aes128"], ["-v2", "des3"],
                   ["-v1", "PBE-SHA1-3DES"],
                   ["-v2", "gost89", "-v2prf", "HMAC GOST 34.11-94"]):
        yield openssl("pkcs8", "-topk8", "-in", "key", "-outform", "DER",
                      *scheme, *PASSWORD).stdout
    # These no longer decrypt once the count is 1, but they parse.
    for cipher in "kuznyechik-ctr-acpkm-omac", "magma-ctr-acpkm":
        key = kgost("key", "gen", "--der", "--cipher", cipher, "--iterations",
                    1000, "--pass-env", "P", env={"P": "pw"}).stdout
        yield key.replace(b"\2\2\3\xe8", b"\2\2\0\1")


def containers():
    for scheme, mac in (("NONE", ["-nomac"]), ("aes-256-cbc", ["-nomac"]),
                        ("PBE-SHA1-3DES", ["-macalg", "sha1"]),
                        ("gost89", ["-macalg", "md_gost12_512"])):
        yield openssl("pkcs12", "-export", "-inkey", "key", "-in", "cert",
                      "-keypbe", scheme, "-certpbe", scheme, *PASSWORD,
                      *mac).stdout


def modules():
    module = keyfiles.write("m.ko", keyfiles.elf(200))
    kgost("module", "sign", *SIGNER, module)
    signed = module.read_bytes()
    yield from (signed, signed + signed[200:], keyfiles.elf(100, 32, ">"))
    named = compile_module("named.ko").read_bytes()
    yield from (named, named + signed[200:])
    for content in signed, keyfiles.elf(700000) + signed[200:]:
        yield lzma.compress(content, check=lzma.CHECK_NONE, preset=0)
        yield gzip.compress(content)
        yield run("zstd", "--no-check", stdin=content).stdout


def attributes():
    kgost("ima", "sign", *SIGNER, "--sigfile", "cert")
    yield Path("cert.sig").read_bytes()
    yield b"\3\2\x13abcd\0\x80" + bytes(128)


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        kgost("key", "gen", "-o", "key")
        kgost("cert", "self", "--key", "key", "--subject", "CN=a",
              "-o", "cert")
        for target, seeds in (("key", keys()), ("pkcs12", containers()),
                              ("module", modules()), ("ima", attributes())):
            for number, seed in enumerate(seeds):
                path = Path(sys.argv[1], target, str(number))
                keyfiles.write(path, seed)
                if target == "pkcs12":
                    keyfiles.write(f"{path}-ber", indefinite(seed))


main()
