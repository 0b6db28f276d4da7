# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints kmod/selftest/answers.h, using none of kgost's C.

    PYTHONPATH=tests/interop python3 -B tests/guest/known_answers.py

The hashes and the block ciphers come from other libraries. The modes and the
signatures are written out here from the standards' equations.
"""

import ctypes
import runpy
import struct
from pathlib import Path

import gcrypt
from names import CMACS, CURVES, IMITS, MODES_2015, SBOXES, block_size_of
from signers import openssl

DOMAINS = runpy.run_path(
    str(Path(__file__).parents[2] / "scripts/gen/_domains.py"))

# The inputs are those of kmod/selftest/selftest.c.
PATTERN = bytes(i * i % 251 for i in range(4096 + 3 * 16 + 5))
KEY = PATTERN[:32]

MESHING_CONSTANT = bytes.fromhex(
    "6900722264c904238d3adb9646e92ac418feac9400ed0712c086dcc2ef4ca92b")


def xor(a, b):
    """The result is as long as the shorter operand."""
    return bytes(x ^ y for x, y in zip(a, b))


def pieces(data, size):
    return [data[at:at + size] for at in range(0, len(data), size)]


def little(data):
    return int.from_bytes(data, "little")


def ecb(cipher, key, data):
    if cipher == "kuznyechik":
        return openssl("enc", "-kuznyechik-ecb", "-nopad", "-K", key.hex(),
                       data=data)
    if cipher == "magma":
        # Magma is GOST 28147-89 with big-endian key words and blocks.
        key = b"".join(word[::-1] for word in pieces(key, 4))
        return ecb("gost28147-tc26z", key, data[::-1])[::-1]
    return gcrypt.encrypt(f"ecb({cipher})", key, b"", data)


def cbc(cipher, key, iv, data):
    if cipher == "kuznyechik":
        return openssl("enc", "-kuznyechik-cbc", "-nopad", "-K", key.hex(),
                       "-iv", iv.hex(), data=data)
    out = iv
    for block in pieces(data, 8):
        out += ecb(cipher, key, xor(out[-8:], block))
    return out[8:]


def mesh(cipher, key):
    """The next key by CryptoPro key meshing (RFC 4357, 2.3.2)."""
    handle, out = ctypes.c_void_p(), ctypes.create_string_buffer(32)
    gcrypt.call("cipher_open", ctypes.byref(handle), gcrypt.GOST28147,
                gcrypt.MODES["ecb"], 0)
    gcrypt.call("cipher_setkey", handle, *gcrypt.sized(key))
    gcrypt.call("cipher_ctl", handle, gcrypt.SET_SBOX, gcrypt.sbox_of(cipher),
                ctypes.c_size_t(0))
    gcrypt.call("cipher_decrypt", handle, *gcrypt.sized(out),
                *gcrypt.sized(MESHING_CONSTANT))
    gcrypt.lib.gcry_cipher_close(handle)
    return out.raw


def cnt(cipher, key, iv, data):
    """The counter mode of RFC 5830, 6.1, with key meshing."""
    out = b""
    for section in pieces(data, 1024):
        low, high = struct.unpack("<II", ecb(cipher, key, iv))
        for block in pieces(section, 8):
            low = (low + 0x01010101) % 2**32
            high = (high + 0x01010104 - 1) % (2**32 - 1) + 1
            iv = struct.pack("<II", low, high)
            out += xor(block, ecb(cipher, key, iv))
        key = mesh(cipher, key)
    return out


def ctr(cipher, key, iv, data, section_size):
    """CTR, with a new key for each section by ACPKM (RFC 8645, 6.2.1)."""
    out, counter = b"", int.from_bytes(iv, "big")
    for section in pieces(data, section_size):
        count = len(pieces(section, len(iv)))
        out += xor(section, ecb(cipher, key, b"".join(
            (counter + n).to_bytes(len(iv), "big") for n in range(count))))
        counter += count
        key = ecb(cipher, key, bytes(range(0x80, 0xa0)))
    return out


def times_x(value, size):
    """Doubles an element of GF(2^64) or GF(2^128), of `size` bytes."""
    modulus = {8: 2**64 + 0x1b, 16: 2**128 + 0x87}[size]
    return value << 1 ^ (modulus if value >> 8 * size - 1 else 0)


def xts(cipher, keys, iv, data):
    """XTS of whole blocks (IEEE 1619)."""
    tweaks = ecb(cipher, keys[32:], iv)
    while len(tweaks) < len(data):
        tweaks += times_x(little(tweaks[-16:]), 16).to_bytes(16, "little")
    return xor(ecb(cipher, keys[:32], xor(data, tweaks)), tweaks)


def ciphertext(name):
    mode, cipher = name.rstrip(")").split("(")
    size = block_size_of(cipher)
    iv, blocks = PATTERN[32:32 + size], PATTERN[:len(PATTERN) // size * size]
    if mode == "ecb":
        return ecb(cipher, KEY, blocks)
    if mode == "cbc":
        return cbc(cipher, KEY, iv, blocks)
    if mode == "cfb":
        return gcrypt.encrypt(name, KEY, iv, PATTERN)
    if mode == "cnt":
        return cnt(cipher, KEY, iv, PATTERN)
    if mode == "xts":
        return xts(cipher, PATTERN[:64], PATTERN[64:80], blocks)
    if mode == "ctr":
        return ctr(cipher, KEY, iv, PATTERN, len(PATTERN))
    # The section sizes are those of RFC 9189, 4.3.3.
    return ctr(cipher, KEY, iv, PATTERN, 1024 if cipher == "magma" else 4096)


def imit(name):
    """The MAC of RFC 5830, 8. Every S-box but the test one meshes the key."""
    key, state = KEY, bytes(8)
    for section in pieces(PATTERN, 1024):
        # XORing the state into the first block continues the chain.
        section = xor(section, state) + section[8:]
        handle, out = ctypes.c_void_p(), ctypes.create_string_buffer(8)
        gcrypt.call("mac_open", ctypes.byref(handle), gcrypt.MAC_IMIT, 0, None)
        gcrypt.call("mac_setkey", handle, *gcrypt.sized(key))
        gcrypt.call("mac_ctl", handle, gcrypt.SET_SBOX, gcrypt.sbox_of(name),
                    ctypes.c_size_t(0))
        gcrypt.call("mac_write", handle, *gcrypt.sized(section))
        gcrypt.call("mac_read", handle, out, ctypes.byref(ctypes.c_size_t(8)))
        gcrypt.lib.gcry_mac_close(handle)
        state = out.raw
        if not name.endswith("-test"):
            key = mesh(name, key)
    return state[:4]


def omac(cipher):
    """The MAC of GOST R 34.13-2015, of a message that needs padding."""
    size = block_size_of(cipher)
    zeros = bytes(size)
    k1 = times_x(int.from_bytes(ecb(cipher, KEY, zeros), "big"), size)
    k2 = times_x(k1, size).to_bytes(size, "big")
    *blocks, last = pieces(PATTERN, size)
    last = xor(last + b"\x80" + zeros, k2)
    return cbc(cipher, KEY, zeros, b"".join(blocks) + last)[-size:]


def mac(name):
    return imit(name) if name in IMITS else omac(name[len("cmac("):-1])


def digest_and_hmac(name):
    return gcrypt.digest(name, PATTERN) + gcrypt.hmac(name, KEY, PATTERN[:200])


def add_points(curve, first, second):
    """The group law of RFC 7091, 5.1, for a sum that is not the zero point."""
    (x1, y1), (x2, y2) = first, second
    if first == second:
        slope = (3 * x1 * x1 + curve.a) * pow(2 * y1, -1, curve.p)
    else:
        slope = (y2 - y1) * pow(x2 - x1, -1, curve.p)
    x3 = (slope * slope - x1 - x2) % curve.p
    return x3, (slope * (x1 - x3) - y1) % curve.p


def multiple(group, k):
    """The coordinates of k * P on a curve, or a^k mod p for 34.10-94."""
    if isinstance(group, DOMAINS["Subgroup"]):
        return (pow(group.a, k, group.p),)
    point = base = group.x, group.y
    for bit in f"{k:b}"[1:]:
        point = add_points(group, point, point)
        if bit == "1":
            point = add_points(group, point, base)
    return point


def key_and_signature(name):
    """The public key, then the signature of RFC 7091, 6.1."""
    group = (DOMAINS["CURVES"] | DOMAINS["SUBGROUPS"])[name.replace("-", "_")]
    size = 64 if "512" in name else 32
    d = little(PATTERN[64:128]) % group.q
    k = little(PATTERN[128:192]) % group.q
    e = little(PATTERN[:size]) % group.q
    r = multiple(group, k)[0] % group.q
    s = (r * d + k * e) % group.q
    public = b"".join(n.to_bytes((group.p.bit_length() + 7) // 8, "little")
                      for n in multiple(group, d))
    return public + s.to_bytes(size, "big") + r.to_bytes(size, "big")


def fnv1a(data):
    total = 0xcbf29ce484222325
    for byte in data:
        total = (total ^ byte) * 0x100000001b3 % 2**64
    return total


PREAMBLE = """\
/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The checksum of each self-test's output. tests/guest/known_answers.py prints
 * this file, and uses none of kgost's C to do so.
 */
#ifndef KG_ANSWERS_H
#define KG_ANSWERS_H

struct answer {
\tconst char *name;
\tu64 checksum;
};
"""

# Each table has its name, where its values come from, its function and rows.
TABLES = [
    ("hash", ["The digests are libgcrypt's.",
              "HMAC is computed from them by RFC 2104."],
     digest_and_hmac, ["streebog256", "streebog512", "gost94", "gost94-test"]),
    ("mac",
     ["The MAC of GOST 28147-89 is libgcrypt's, with the key meshing of",
      "RFC 4357, 2.3.2. OMAC is computed from CBC by GOST R 34.13-2015."],
     mac, IMITS + CMACS),
    ("mode",
     ["GOST 28147-89, Magma and CFB are libgcrypt's, and Kuznyechik is",
      "that of OpenSSL's gost engine. CNT follows RFC 5830, 6.1, ACPKM",
      "follows RFC 8645, 6.2.1, and XTS follows IEEE 1619."],
     ciphertext,
     [*(f"{mode}(gost28147-tc26z)" for mode in ("ecb", "cbc", "cnt")),
      *(f"cfb(gost28147-{sbox})" for sbox in SBOXES),
      *MODES_2015, "xts(kuznyechik)"]),
    ("signature",
     ["These are computed with Python's integers by RFC 7091, 6.1, on the",
      "parameters of RFC 4357, 11.3 and 11.4 and RFC 7836, appendix A."],
     key_and_signature, [*CURVES, "gost94-cryptopro-a", "gost94-test"]),
]


def header():
    lines = [PREAMBLE]
    for table, source, output_of, names in TABLES:
        lines += [
            "/*", *(f" * {line}" for line in source), " */",
            f"static const struct answer {table}_answers[] __initconst = {{",
            *(f'\t{{ "{name}", {fnv1a(output_of(name)):#018x} }},'
              for name in names),
            "};\n"]
    return "\n".join([*lines, "#endif\n"])


if __name__ == "__main__":
    print(header(), end="")
