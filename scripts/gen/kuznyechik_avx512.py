# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints Kuznyechik's constants, mapped into the field of AES."""

from _emit import array
from _kuznyechik import COLUMNS, FACTORS, INVERSE_COLUMNS, PI_INVERSE, Matrix
from _pi import PI
from _pi_nibbles import powers, span

AES = 0x11b

# The isomorphism maps x to a root of Kuznyechik's modulus, which is
# x^8 + x^7 + x^6 + x + 1. ROOT lists the powers of that root.
ROOT = next(p for p in (powers(x, 9, AES) for x in range(256))
            if p[8] ^ p[7] ^ p[6] ^ p[1] ^ p[0] == 0)
TO_AES = span(ROOT[:8])
FROM_AES = [TO_AES.index(x) for x in range(256)]


def bit_matrix(table: list[int]) -> list[int]:
    """A linear map as vgf2p8affineqb takes it, filling a register."""
    return 8 * [sum((table[1 << j] >> i & 1) << j for j in range(8))
                for i in reversed(range(8))]


def diagonal(columns: Matrix, words: int, places: int) -> list[int]:
    """One diagonal of a matrix, for linear() in kuznyechik_avx512.c.

    Before the product, the bytes of each word are rotated by `places`. After
    it, the words are rotated by `words`.
    """
    return 4 * [TO_AES[columns[i // 4 * 4 + (i - places) % 4]
                       [(i + 4 * words) % 16]] for i in range(16)]


array("u8", "to_aes", bit_matrix(TO_AES))
array("u8", "from_aes", bit_matrix(FROM_AES))
array("u8", "taps", [64 * [TO_AES[factor]] for factor in FACTORS])
array("u8", "sboxes",
      [[TO_AES[box[x]] for x in FROM_AES] for box in (PI, PI_INVERSE)])
array("u8", "diagonals",
      [[[diagonal(columns, words, places) for places in range(4)]
        for words in range(4)] for columns in (COLUMNS, INVERSE_COLUMNS)])
