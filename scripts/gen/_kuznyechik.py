# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Kuznyechik's linear layer (RFC 7801, 4.2), on bytes in memory order."""

from _pi import PI
from _pi_nibbles import mul

PI_INVERSE = [PI.index(x) for x in range(256)]

# The coefficients of the function l, from the first byte in memory.
TAPS = [148, 32, 133, 16, 194, 192, 1, 251, 1, 192, 194, 16, 133, 32, 148, 1]
# Only these need a product, as kuznyechik_sliced.h explains.
FACTORS = [148, 32, 16, 194, 192, 251]

Matrix = list[list[int]]


def multiply(a: int, b: int) -> int:
    """The product modulo x^8 + x^7 + x^6 + x + 1."""
    return mul(a, b, 0x1c3)


def feedback(block: list[int]) -> int:
    """The function l: the next byte of the shift register."""
    total = 0
    for byte, tap in zip(block, TAPS):
        total ^= multiply(byte, tap)
    return total


def linear(block: list[int]) -> list[int]:
    """L, which is 16 steps of the shift register (RFC 7801, 4.3)."""
    for _ in range(16):
        block = [feedback(block)] + block[:15]
    return block


def linear_inverse(block: list[int]) -> list[int]:
    for _ in range(16):
        block = block[1:] + [feedback(block[1:] + block[:1])]
    return block


_UNITS = [[int(i == j) for i in range(16)] for j in range(16)]

# L as a matrix: [j][i] is the coefficient of input byte j in output byte i.
COLUMNS: Matrix = [linear(unit) for unit in _UNITS]
INVERSE_COLUMNS: Matrix = [linear_inverse(unit) for unit in _UNITS]
