# SPDX-License-Identifier: GPL-2.0 OR MIT
"""libgcrypt as the oracle for GOST 28147-89, which has no official values."""

import ctypes
import struct
from ctypes import byref, c_size_t, c_void_p

from names import SBOXES

GOST28147, GOST28147_MESH = 315, 317
MODES = {"ecb": 1, "cfb": 2, "cfb-unmeshed": 2, "cbc": 3}
MAC_IMIT = 1
HASHES = {"gost94-test": 308, "streebog256": 309, "streebog512": 310,
          "gost94": 311, "gosthash94": 311}
SET_SBOX = 73

lib = ctypes.CDLL("libgcrypt.so.20")
lib.gcry_check_version(None)


def call(function, *args):
    assert getattr(lib, "gcry_" + function)(*args) == 0, function


def sized(data):
    return data, c_size_t(len(data))


def sbox_of(name):
    return SBOXES[name.partition("-")[2] or "tc26z"].encode()


def digest(name, data):
    out = ctypes.create_string_buffer(64 if "512" in name else 32)
    lib.gcry_md_hash_buffer(HASHES[name], out, *sized(data))
    return out.raw


def hmac(name, key, data):
    size = 64 if "streebog" in name else 32
    key = key.ljust(size, b"\0")
    inner = digest(name, bytes(byte ^ 0x36 for byte in key) + data)
    return digest(name, bytes(byte ^ 0x5C for byte in key) + inner)


def imit(name, key, data):
    """libgcrypt's does no key meshing, so only up to 1,024 bytes."""
    handle, out = c_void_p(), ctypes.create_string_buffer(4)
    call("mac_open", byref(handle), MAC_IMIT, 0, None)
    call("mac_setkey", handle, *sized(key))
    call("mac_ctl", handle, SET_SBOX, sbox_of(name), c_size_t(0))
    call("mac_write", handle, *sized(data))
    call("mac_read", handle, out, byref(c_size_t(4)))
    lib.gcry_mac_close(handle)
    return out.raw


def encrypt(name, key, iv, data):
    mode, cipher = name.rstrip(")").split("(")
    if mode == "cnt":
        return counter(cipher, key, iv, data)
    handle, out = c_void_p(), ctypes.create_string_buffer(len(data))
    call("cipher_open", byref(handle),
         GOST28147_MESH if mode == "cfb" else GOST28147, MODES[mode], 0)
    call("cipher_setkey", handle, *sized(key))
    call("cipher_ctl", handle, SET_SBOX, sbox_of(cipher), c_size_t(0))
    if iv:
        call("cipher_setiv", handle, *sized(iv))
    call("cipher_encrypt", handle, *sized(out), *sized(data))
    lib.gcry_cipher_close(handle)
    return out.raw


def counter(cipher, key, iv, data):
    """RFC 5830, 6, on top of ECB. No key meshing here either."""
    low, high = struct.unpack("<II", encrypt(f"ecb({cipher})", key, b"", iv))
    blocks = b"".join(
        struct.pack("<II", (low + i * 0x01010101) % 2**32,
                    (high + i * 0x01010104 - 1) % (2**32 - 1) + 1)
        for i in range(1, len(data) // 8 + 2))
    gamma = encrypt(f"ecb({cipher})", key, b"", blocks)
    return bytes(a ^ b for a, b in zip(data, gamma))
