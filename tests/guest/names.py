# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What the modules promise to register, spelt out apart from their tables."""

from guestlib import shipped_modules

SBOXES = {
    "tc26z": "1.2.643.7.1.2.5.1.1",
    "cpa": "1.2.643.2.2.31.1",
    "cpb": "1.2.643.2.2.31.2",
    "cpc": "1.2.643.2.2.31.3",
    "cpd": "1.2.643.2.2.31.4",
    "test": "1.2.643.2.2.31.0",
}
GOST28147 = ["gost28147", *(f"gost28147-{sbox}" for sbox in SBOXES)]

HASHES = ["streebog256", "streebog512", "gost94", "gosthash94", "gost94-test"]
HMACS = [f"hmac({name})" for name in HASHES]
IMITS = [f"gost28147imit-{sbox}" for sbox in SBOXES]
CMACS = ["cmac(magma)", "cmac(kuznyechik)"]
MODES_89 = [f"{mode}({name})" for name in GOST28147
            for mode in ("ecb", "cbc", "cfb", "cfb-unmeshed", "cnt")]
MODES_2015 = [f"{mode}({name})" for name in ("magma", "kuznyechik")
              for mode in ("ecb", "cbc", "ctr", "ctr-acpkm")]

PROMISED = {
    "kgost_keys": [],
    "kgost_sig": ["ecrdsa", "gost3410-94"],
    "kgost_cipher": [*MODES_89, *MODES_2015, "xts(kuznyechik)"],
    "kgost_block": [*GOST28147, "magma", "kuznyechik"],
    "kgost_mac": IMITS + CMACS,
    "kgost_hash": HASHES + HMACS,
    "kgost_core": [],
}
# The modules that are shipped, in an order in which they can be unloaded.
MODULES = {module: PROMISED[module] for module in reversed(shipped_modules())}
NAMES = [name for names in PROMISED.values() for name in names]

# The seven standard curves, and their OIDs.
CURVES = {
    "cryptopro-a": "1.2.643.2.2.35.1",
    "cryptopro-b": "1.2.643.2.2.35.2",
    "cryptopro-c": "1.2.643.2.2.35.3",
    "tc26-256-a": "1.2.643.7.1.2.1.1.1",
    "tc26-512-a": "1.2.643.7.1.2.1.2.1",
    "tc26-512-b": "1.2.643.7.1.2.1.2.2",
    "tc26-512-c": "1.2.643.7.1.2.1.2.3",
}


def driver_of(name):
    return name.replace("(", "-").rstrip(")") + "-kgost"


def bits_of(curve):
    return 512 if "512" in curve else 256


def block_size_of(name):
    return 16 if "kuznyechik" in name else 8
