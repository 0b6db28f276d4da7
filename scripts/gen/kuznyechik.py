# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of portable Kuznyechik."""

from _emit import array
from _kuznyechik import COLUMNS, INVERSE_COLUMNS, PI_INVERSE, Matrix, multiply
from _pi import PI
from _pi_nibbles import span


def combined_table(box: list[int], columns: Matrix) -> list[Matrix]:
    """[j][x] is column j times box[x], as two 64-bit words."""
    table = []
    for column in columns:
        multiples = span([
            int.from_bytes(bytes(multiply(c, 1 << bit) for c in column),
                           "little") for bit in range(8)])
        table.append([[multiples[s] % 2**64, multiples[s] >> 64] for s in box])
    return table


array("u8", "pi", PI)
array("u8", "pi_inverse", PI_INVERSE)
array("u64", "ls_table", combined_table(PI, COLUMNS))
array("u64", "ls_inverse_table", combined_table(PI_INVERSE, INVERSE_COLUMNS))
