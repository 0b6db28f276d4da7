# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of kmod/core/block/kuznyechik_avx2.c.

Each table has 16 entries for each of the two lanes of a register.

_pi_nibbles.py gives the S-box's structure. For encryption, a byte is held as
that file's nibbles a and b. For decryption, its low nibble selects an additive
coset, and its high nibble is the position within the coset. The arrays enter,
leave, taps, bit_matrices and powers are indexed first by the direction, which
is 0 for encryption and 1 for decryption.
"""

from _emit import array
from _kuznyechik import COLUMNS, FACTORS, INVERSE_COLUMNS, Matrix, multiply
from _pi_nibbles import (COSET, EXP, FIRST, INVERSE, JOIN, LOG, SECOND, SPLIT,
                         TWIST, span)

ZERO_INDEX = 0xff  # As an index it gives zero; it also stands for log(0).


def table(values: list[int]) -> list[int]:
    """Pads the values to 16, and repeats them for the second lane."""
    return 2 * (values + [0])[:16]


def logs(values: list[int], of_zero: int = ZERO_INDEX) -> list[int]:
    return table([LOG.get(value, of_zero) for value in values])


def linear_map(low_lane: list[int], high_lane: list[int]) -> Matrix:
    """Splits each lane's linear table of 256 into one for each nibble."""
    return [low_lane[:16] + high_lane[:16], low_lane[::16] + high_lane[::16]]


def in_linear_order(subspace: list[int]) -> list[int]:
    """Orders a subspace so that indexing it is a linear map."""
    basis: list[int] = []
    for value in subspace:
        if value not in span(basis):
            basis.append(value)
    return span(basis)


COSETS = in_linear_order([x ^ FIRST[0] for x in FIRST])
WITHIN = in_linear_order(SECOND)
FROM_COSET_BASIS = [within ^ coset for within in WITHIN for coset in COSETS]
TO_COSET_BASIS = [FROM_COSET_BASIS.index(x) for x in range(256)]
ENTER, LEAVE = (SPLIT, TO_COSET_BASIS), (JOIN, FROM_COSET_BASIS)


def times(factor: int, direction: int) -> list[int]:
    """The table of products with a factor, in the direction's basis."""
    return [ENTER[direction][multiply(x, factor)] for x in LEAVE[direction]]


def print_sbox() -> None:
    # With these values for log(0), log(a) - log(b) has bit 7 set whenever a or
    # b is zero.
    array("u8", "dividend_logs", logs(list(range(16)), 0xd0))
    array("u8", "divisor_logs", logs(list(range(16)), 0x40))
    # twist and coset are indexed by log(u), and need no entry for u = 0. The C
    # code subtracts log(b), so twist and in_coset work on inverses.
    array("u8", "twist", logs([INVERSE[TWIST[u]] for u in EXP]))
    array("u8", "coset",
          table([SPLIT[FIRST[COSET[u]] ^ FIRST[0]] for u in EXP]))
    # For each byte, exactly one of these two tables adds the constant pi(0).
    array("u8", "in_coset",
          table([SPLIT[SECOND[INVERSE[x]] ^ FIRST[0]] for x in EXP]))
    array("u8", "subfield", table([SPLIT[x] for x in FIRST]))


def print_inverse_sbox() -> None:
    first = [FIRST.index(x ^ FIRST[0]) for x in COSETS]
    ratios = [COSET.index(n) for n in first]
    print(f"#define PI_OF_ZERO {TO_COSET_BASIS[FIRST[0]]}")
    array("u8", "within_logs", logs([SECOND.index(x) for x in WITHIN]))
    array("u8", "ratio_logs", logs(ratios))
    array("u8", "inverse_twist_logs",
          logs([INVERSE[TWIST[u]] for u in ratios]))
    array("u8", "from_a", table([TO_COSET_BASIS[JOIN[a]] for a in EXP]))
    array("u8", "from_b", table([TO_COSET_BASIS[JOIN[b << 4]] for b in EXP]))
    array("u8", "subfield_inverse",
          table([TO_COSET_BASIS[JOIN[a]] for a in first]))


def bit_rows(columns: Matrix, word: int, bit: int) -> list[int]:
    """For each output byte, the word's bytes whose factor has this bit set."""
    return [sum((columns[4 * word + j][i] >> bit & 1) << j for j in range(4))
            for i in range(16)]


def print_single_block_tables() -> None:
    # pair_picks forms the four XORs of each pair of bytes in half a block.
    # sum_picks combines two pairs into the 16 XORs of a word's bytes.
    array("u8", "pair_picks", [
        [table([8 * half + i // 4 * 2 + j if i >> j & 1 else ZERO_INDEX
                for i in range(16)]) for j in range(2)] for half in range(2)])
    array("u8", "sum_picks", [
        [table([8 * word + 4 * j + (i >> 2 * j & 3) for i in range(16)])
         for j in range(2)] for word in range(2)])
    array("u8", "bit_matrices", [
        [[bit_rows(columns, word, bit) + bit_rows(columns, word, bit + 4)
          for word in range(4)] for bit in range(4)]
        for columns in (COLUMNS, INVERSE_COLUMNS)])
    array("u8", "powers", [
        [linear_map(times(1 << bit, direction), times(16 << bit, direction))
         for bit in range(4)] for direction in range(2)])


array("u8", "enter", [linear_map(t, t) for t in ENTER])
array("u8", "leave", [linear_map(t, t) for t in LEAVE])
array("u8", "taps", [
    [linear_map(times(tap, direction), times(tap, direction))
     for tap in FACTORS] for direction in range(2)])
print_sbox()
print_inverse_sbox()
print_single_block_tables()
