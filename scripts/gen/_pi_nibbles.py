# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Pi as arithmetic on nibbles, for code that may not index a table of 256.

Take bytes as GF(2^8) modulo x^8 + x^4 + x^3 + x^2 + 1, and write one as
a + b * THETA, with a and b in the subfield GF(16). Perrin found that pi maps
each multiplicative coset of that subfield onto an additive one, and always in
the same way. So for b = 0 it is FIRST[a], and otherwise

    u = a / b
    pi = FIRST[COSET[u]] ^ SECOND[b * TWIST[u]]

Everything here is derived from PI, and checked against it.
"""

from _pi import PI


def mul(x: int, y: int, modulus: int = 0x11d) -> int:
    """The product in GF(2^8)."""
    product = 0
    for bit in range(8):
        if y >> bit & 1:
            product ^= x
        x = x << 1 ^ (modulus if x & 0x80 else 0)
    return product


def powers(x: int, count: int, modulus: int = 0x11d) -> list[int]:
    result = [1]
    while len(result) < count:
        result.append(mul(result[-1], x, modulus))
    return result


def span(basis: list[int]) -> list[int]:
    """The table of the linear map that takes bit n to basis[n]."""
    table = [0]
    for vector in basis:
        table += [value ^ vector for value in table]
    return table


# This THETA makes COSET[0] = 0 and TWIST[0] = 1.
THETA, _GENERATOR = powers(2, 18)[16:]

# _BYTE[n] is the element of the subfield that the nibble n stands for.
# Nibbles multiply modulo x^4 + x^3 + 1.
_BYTE = span(powers(_GENERATOR, 4))
EXP = [_BYTE.index(x) for x in powers(_GENERATOR, 15)]
LOG = {x: n for n, x in enumerate(EXP)}

# JOIN[a | b << 4] is the byte a + b * THETA, and SPLIT undoes it.
JOIN = [a ^ mul(b, THETA) for b in _BYTE for a in _BYTE]
SPLIT = [JOIN.index(x) for x in range(256)]


def nibble_mul(x: int, y: int) -> int:
    return EXP[(LOG[x] + LOG[y]) % 15] if x and y else 0


INVERSE = [0] + [EXP[-LOG[x] % 15] for x in range(1, 16)]

FIRST = [PI[a] for a in _BYTE]
SECOND = [PI[JOIN[b << 4]] ^ PI[0] for b in range(16)]
COSET = [next(n for n in range(16) if PI[x] ^ FIRST[n] in SECOND)
         for x in JOIN[16:32]]
TWIST = [SECOND.index(PI[x] ^ FIRST[n]) for x, n in zip(JOIN[16:32], COSET)]


def _pi(a: int, b: int) -> int:
    u = nibble_mul(a, INVERSE[b])
    return FIRST[COSET[u] if b else a] ^ SECOND[nibble_mul(b, TWIST[u])]


assert [_pi(x & 15, x >> 4) for x in SPLIT] == PI
assert (COSET[0], TWIST[0]) == (0, 1)
