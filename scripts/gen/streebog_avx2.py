# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the tables of kmod/core/hash/streebog_avx2.c."""

from typing import Callable

from _emit import array
from _pi import PI
from _pi_nibbles import (COSET, EXP, FIRST, JOIN, LOG, SECOND, SPLIT, TWIST,
                         mul)
from _streebog import CONSTANTS, MATRIX

# This stands for log(0). Sums keep its bit 7, for which VPSHUFB gives zero.
NO_LOG = 0xe0


def lanes(entry: Callable[[int], int]) -> list[int]:
    return 2 * [entry(n) for n in range(16)]


def add_logs(x: int, y: int) -> int:
    return min((x + y) % 256, (x + y - 15) % 256)


def log(x: int) -> int:
    return LOG.get(x, NO_LOG)


# These are the two terms of pi, by the indices that the C code computes.
# They leave out the constant PI[0], which the round constants add.
first = [FIRST[COSET[u]] ^ PI[0] for u in EXP] + [0]
second = [SECOND[EXP[-n % 15]] for n in range(16)]

array("u8", "split", [lanes(lambda n: SPLIT[n << s]) for s in (0, 4)])
array("u8", "join", [lanes(lambda n: JOIN[n << s]) for s in (0, 4)])
array("u8", "log_a", lanes(log))
array("u8", "log_inverse_b", lanes(lambda b: -LOG[b] % 15 if b else NO_LOG))
array("u8", "log_inverse_twist",
      lanes(lambda n: -LOG[TWIST[EXP[n % 15]]] % 15))
array("u8", "index_if_b_zero", lanes(
    lambda a: add_logs(log(a), NO_LOG) ^ first.index(FIRST[a] ^ PI[0])))

# Lane l of register r holds word 2r + l. [4 * term + r][crossed][q] is what
# that word contributes to lane l ^ crossed of sum q, which holds output byte
# q + 4 * (l ^ crossed).
array("u8", "products",
      [[[[SPLIT[mul(MATRIX[q + 4 * (lane ^ crossed)][2 * r + lane], x)]
          for lane in (0, 1) for x in term]
         for q in range(4)] for crossed in (0, 1)]
       for term in (first, second) for r in range(4)])


def linear_of_repeated(x: int, k: int) -> int:
    """Byte k of l(w), where every byte of w is x."""
    total = 0
    for m in MATRIX[k]:
        total ^= mul(m, x)
    return total


# These are the initial values of the sums, in the sums' layout: the next round
# constant, plus the contribution of PI[0]. The message's half also gets the
# round constant, which cancels when the key is added to it. In the first round
# that half is zero and must stay zero, so it gets no contribution of PI[0].
array("u8", "constants",
      [[[SPLIT[c[8 * i + k] ^
               (0 if half and n == 0 else linear_of_repeated(PI[0], k))]
         for k in (q, q + 4) for i in range(8) for half in (0, 1)]
        for q in range(4)] for n, c in enumerate(CONSTANTS + [bytes(64)])])
