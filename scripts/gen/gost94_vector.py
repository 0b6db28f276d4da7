# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of kmod/core/hash/gost94_x86.c.

Outside the cipher, the step function (RFC 5831, 5) is linear: each byte of a
result is an XOR of input bytes. This script works out which bytes those are,
and prints their positions as indices for VPSHUFB.
"""

from _emit import array

# For each byte of a result, the positions of the input bytes that it sums.
Terms = list[set[int]]

ZERO_INDEX = 0x80  # VPSHUFB gives zero for this index.

# The bytes of a block, in the order that a register holds them.
ORDER = [8 * quarter + 4 * lane + n
         for lane in (0, 1) for quarter in range(4) for n in range(4)]
BLOCK = [{ORDER.index(n)} for n in range(32)]


def psi(times: int) -> Terms:
    """psi^times (5.3). One psi shifts by a 16-bit word, so by two bytes."""
    y = BLOCK
    for _ in range(2 * times):
        y = y[1:] + [y[0] ^ y[2] ^ y[4] ^ y[6] ^ y[24] ^ y[30]]
    return [y[n] for n in ORDER]


def keys(word: int, a_times: int) -> Terms:
    """Two words of P(A^(i * a_times)(BLOCK)), for each key i."""
    x = BLOCK
    for _ in range(24 * a_times):
        x = x + [x[-32] ^ x[-24]]
    return [x[8 * (i * a_times + quarter) + n]
            for n in (word, word + 4) for i in range(4)
            for quarter in range(4)]


def shuffles(terms: Terms, crossed: bool = False) -> list[list[int]]:
    """Indices for the terms in a byte's own lane or, if crossed, the other."""
    rows = [sorted(t % 16 for t in row if (t // 16 != n // 16) == crossed)
            for n, row in enumerate(terms)]
    return [[row[i] if i < len(row) else ZERO_INDEX for row in rows]
            for i in range(max(map(len, rows)))]


for power in (61, 62, 74):
    array("u8", f"psi{power}_straight", shuffles(psi(power)))
    array("u8", f"psi{power}_crossed", shuffles(psi(power), crossed=True))

array("u8", "keys_from_h", [shuffles(keys(n, 1)) for n in range(4)])
array("u8", "keys_from_m", [shuffles(keys(n, 2)) for n in range(4)])

# The third key includes C[3], and the fourth includes A(C[3]).
array("u8", "keys_from_c3",
      [shuffles([set() if n % 16 < 8 else row[n - 8] for n in range(32)])
       for row in (keys(n, 1) for n in range(4))])

array("u32", "to_halves", [0, 2, 4, 6, 1, 3, 5, 7])
array("u32", "from_halves", [0, 4, 1, 5, 2, 6, 3, 7])
