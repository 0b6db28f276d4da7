# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Deterministic signatures, against a model in Python with OpenSSL's hash."""

import runpy
from pathlib import Path

import pytest
from ima_support import sign
from keyfiles import write
from signing import signer
from support import CURVES, ROOT, openssl

DOMAINS = runpy.run_path(str(ROOT / "scripts/gen/_domains.py"))["CURVES"]
HEADER = 9


def streebog(bits, data):
    return openssl("dgst", f"-md_gost12_{bits}", "-binary", stdin=data).stdout


def add(c, a, b):
    if not a:
        return b
    if a == b:
        slope = (3 * a[0] ** 2 + c.a) * pow(2 * a[1], -1, c.p)
    else:
        slope = (b[1] - a[1]) * pow(b[0] - a[0], -1, c.p)
    x = (slope ** 2 - a[0] - b[0]) % c.p
    return x, (slope * (a[0] - x) - a[1]) % c.p


def multiply(c, k):
    point = None
    for bit in f"{k:b}":
        point = add(c, point, point)
        if bit == "1":
            point = add(c, point, (c.x, c.y))
    return point


def model(c, d, digest):
    """RFC 7091, 6.1, with the nonce that docs/images.md describes."""
    size = len(digest)
    seed = (d.to_bytes(size, "little") + bytes(32) + digest +
            c.q.to_bytes(size, "little")[:8])
    unbiased = min(2**512 % c.q, -2**512 % c.q) < 2**384
    blocks = [streebog(512, seed + counter.to_bytes(4, "little"))
              for counter in range(1 if unbiased else 2)]
    k = int.from_bytes(b"".join(blocks), "little") % c.q
    r = multiply(c, k)[0] % c.q
    s = (r * d + k * int.from_bytes(digest, "little")) % c.q
    return s.to_bytes(size, "big") + r.to_bytes(size, "big")


@pytest.mark.parametrize("curve", CURVES)
def test_the_signature_is_the_models(curve):
    by, bits = signer(curve, profile="ima"), CURVES[curve][0][-3:]
    text = openssl("pkey", "-in", by.key, "-text", "-noout").out
    private = int(text.split("Private key:")[1].split()[0], 16)
    files = {"a": b"one", "b": b"two"}
    sign("--sigfile", "--deterministic",
         *(write(*file) for file in files.items()), by=by)
    for name, data in files.items():
        assert Path(f"{name}.sig").read_bytes()[HEADER:] == model(
            DOMAINS[curve.replace("-", "_")], private, streebog(bits, data))
    write("raw", Path("a.sig").read_bytes()[HEADER:])
    openssl("dgst", f"-md_gost12_{bits}", "-prverify", by.key,
            "-signature", "raw", "a")


def test_the_default_is_hedged():
    sign("--sigfile", write("a", b"same"), write("b", b"same"))
    assert Path("a.sig").read_bytes() != Path("b.sig").read_bytes()
