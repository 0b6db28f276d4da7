# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the rows of kg_sboxes[], in the forms that sbox.h describes."""

from _sboxes import SBOXES, Sbox


def braces(values: list[int]) -> str:
    return "{ " + ", ".join(hex(v) for v in values) + " }"


def rol11(word: int) -> int:
    return (word << 11 | word >> 21) & 0xffffffff


def packed(n: int, box: list[int]) -> int:
    """The 16 values of a box in one word, as kg_sbox.packed describes."""
    return sum((box[x] >> bit & 1) << ((4 * n + bit + 11) % 32 + 4 * x) % 64
               for x in range(16) for bit in range(4))


def row(sbox: Sbox) -> str:
    assert max(len(sbox.name), len(sbox.oid)) < 24, "no room for the NUL"
    box = [sbox.box(n) for n in range(8)]
    low = [v for n in (0, 2, 4, 6) for v in box[n]]
    high = [v << 4 for n in (1, 3, 5, 7) for v in box[n]]
    spread = [v & 1 | v >> 1 << 5 for n in range(8) for v in box[n]]
    rotated = [", ".join([braces([v << 3 for v in box[n]]),
                          braces([(v & 1) << 7 for v in box[n + 1]]),
                          braces([v >> 1 for v in box[n + 1]])])
               for n in (0, 2, 4, 6)]
    words = [sum(box[n][x] << 4 * n for n in range(8)) for x in range(16)]
    tables = [[rol11((box[n + 1][x >> 4] << 4 | box[n][x & 15]) << 4 * n)
               for x in range(256)] for n in (0, 2, 4, 6)]
    return f"""{{
\t.low = {braces(low)},
\t.high = {braces(high)},
\t.spread = {braces(spread)},
\t.rotated = {{ {", ".join("{ " + r + " }" for r in rotated)} }},
\t.words = {braces(words)},
\t.packed = {braces([packed(n, box[n]) for n in range(8)])},
\t.table = {{ {", ".join(braces(t) for t in tables)} }},
\t.name = "{sbox.name}",
\t.oid = "{sbox.oid}",
\t.key_meshing = {str(sbox.key_meshing).lower()},
}},"""


print("\n".join(row(sbox) for sbox in SBOXES))
