# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of kmod/core/hash/streebog_portable.c."""

import struct

from _emit import array
from _pi import PI
from _streebog import CONSTANTS, MATRIX, linear

array("u64", "constants", [struct.unpack("<8Q", c) for c in CONSTANTS])
array("u64", "lps_table", [[linear(j, x) for x in PI] for j in range(8)])

# [bit][k] is the set of j for which MATRIX[k][j] has that bit.
array("u8", "matrix_bits",
      [[sum((m >> bit & 1) << j for j, m in enumerate(row)) for row in MATRIX]
       for bit in range(8)])
