# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of kmod/core/hash/streebog_avx512.c."""

from _emit import array
from _pi import PI
from _pi_nibbles import mul, powers, span
from _streebog import CONSTANTS, MATRIX

AES = 0x11b
MIXINGS = WORDS, BYTES = 0, 1


def is_root(x: int) -> bool:
    """Whether x, in the field of AES, is a root of Streebog's modulus."""
    p = powers(x, 9, AES)
    return p[8] ^ p[4] ^ p[3] ^ p[2] ^ p[0] == 0


TO_AES = span(powers(next(filter(is_root, range(256))), 8, AES))
FROM_AES = [TO_AES.index(x) for x in range(256)]
assert TO_AES[mul(0x57, 0x83)] == mul(TO_AES[0x57], TO_AES[0x83], AES)


def affine(table: list[int]) -> list[int]:
    """A linear map as GF2P8AFFINEQB takes it, with the last row first."""
    return 8 * [sum((table[1 << n] >> row & 1) << n for n in range(8))
                for row in reversed(range(8))]


def diagonal(mixing: int, steps: int, before: bool, after: bool) -> list[int]:
    """The diagonal of L that multiplies a register rotated by `steps`.

    `before` and `after` say whether the register's halves are swapped before
    the product is taken, or after it.
    """
    def factor(n: int) -> int:
        if mixing == WORDS:
            k, swap = n // 8, 1
            source = (k + 2 * steps) % 8
        else:
            k, swap = n % 8, 4
            source = k & 4 | (k + steps) % 4
        return MATRIX[k ^ swap * after][source ^ swap * before]

    return [TO_AES[factor(n)] for n in range(64)]


TAU = [n % 8 * 8 + n // 8 for n in range(64)]

array("u8", "to_aes", affine(TO_AES))
array("u8", "from_aes", affine(FROM_AES))
array("u8", "tau", TAU)
array("u8", "pi", [TO_AES[PI[x]] for x in FROM_AES])
array("u8", "rotate_bytes", [[n & 12 | (n + steps) % 4 for n in range(64)]
                             for steps in (1, 2)])
for name, after in ("near_diagonals", False), ("far_diagonals", True):
    array("u8", name,
          [[diagonal(mixing, steps, False, after) for steps in range(4)]
           for mixing in MIXINGS])
array("u8", "swapped_diagonal",
      [diagonal(mixing, 0, True, False) for mixing in MIXINGS])

# Every second constant is transposed, like the state that it is added to. The
# last round key has no constant, so a zero is appended.
array("u8", "constants",
      [[TO_AES[c[n]] for n in (TAU if i % 2 else range(64))]
       for i, c in enumerate(CONSTANTS + [bytes(64)])])
