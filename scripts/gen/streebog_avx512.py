# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of kmod/core/hash/streebog_avx512.c."""

from _emit import array
from _pi import PI
from _pi_nibbles import mul, powers, span
from _streebog import CONSTANTS, MATRIX

AES = 0x11b
WAYS = WORDS, BYTES = 0, 1


def is_root(x: int) -> bool:
    """Whether x, in the field of AES, is a root of Streebog's modulus."""
    p = powers(x, 9, AES)
    return p[8] ^ p[4] ^ p[3] ^ p[2] ^ p[0] == 0


TO_AES = span(powers(next(filter(is_root, range(256))), 8, AES))
FROM_AES = [TO_AES.index(x) for x in range(256)]
assert TO_AES[mul(0x57, 0x83)] == mul(TO_AES[0x57], TO_AES[0x83], AES)


def affine(table: list[int]) -> list[int]:
    """A linear map as GF2P8AFFINEQB wants it: the last row first."""
    return 8 * [sum((table[1 << n] >> row & 1) << n for n in range(8))
                for row in reversed(range(8))]


def diagonal(way: int, turns: int, before: bool, after: bool) -> list[int]:
    """The factors for a register after so many turns, by words or by bytes.

    Its halves may be swapped before the product is taken, or after.
    """
    def factor(n: int) -> int:
        if way == WORDS:
            k, swap = n // 8, 1
            source = (k + 2 * turns) % 8
        else:
            k, swap = n % 8, 4
            source = k & 4 | (k + turns) % 4
        return MATRIX[k ^ swap * after][source ^ swap * before]

    return [TO_AES[factor(n)] for n in range(64)]


TAU = [n % 8 * 8 + n // 8 for n in range(64)]

array("u8", "to_aes", affine(TO_AES))
array("u8", "from_aes", affine(FROM_AES))
array("u8", "tau", TAU)
array("u8", "pi", [TO_AES[PI[x]] for x in FROM_AES])
array("u8", "rotate_bytes", [[n & 12 | (n + turns) % 4 for n in range(64)]
                             for turns in (1, 2)])
for name, after in ("near_diagonals", False), ("far_diagonals", True):
    array("u8", name,
          [[diagonal(way, turns, False, after) for turns in range(4)]
           for way in WAYS])
array("u8", "swapped_diagonal",
      [diagonal(way, 0, True, False) for way in WAYS])

# Every other one is transposed, and a zero follows the last.
array("u8", "constants",
      [[TO_AES[c[n]] for n in (TAU if i % 2 else range(64))]
       for i, c in enumerate(CONSTANTS + [bytes(64)])])
