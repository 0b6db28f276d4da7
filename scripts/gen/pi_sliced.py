# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints pi as a circuit of ANDs and XORs, following _pi_nibbles.py."""

from collections import Counter
from functools import cache
from itertools import combinations

import _pi_nibbles as pi

Wires = list[str]
ONE = "~0ULL"
lines: list[str] = []


@cache
def gate(x: str, operator: str, y: str) -> str:
    name = f"t{len(lines)}"
    lines.append(f"\tconst u64 {name} = {x} {operator} {y};")
    return name


def sums(terms: list[tuple[str, int]], width: int) -> Wires:
    """Output n is the XOR of the wires whose mask has bit n.

    To save gates, the pair that most outputs share is always added first.
    """
    rows = [{wire for wire, mask in terms if mask >> n & 1}
            for n in range(width)]
    while pairs := Counter(pair for row in rows
                           for pair in combinations(sorted(row), 2)):
        x, y = pairs.most_common(1)[0][0]
        for row in rows:
            if {x, y} <= row:
                row ^= {x, y, gate(x, "^", y)}
    return [row.pop() for row in rows]


def monomial(x: Wires, subset: int) -> str:
    """The AND of the wires of x that the bits of `subset` select."""
    if not subset:
        return ONE
    top = subset.bit_length() - 1
    rest = subset ^ 1 << top
    return gate(monomial(x, rest), "&", x[top]) if rest else x[top]


def lookup(table: list[int], x: Wires) -> list[tuple[str, int]]:
    """The terms of table[x] in algebraic normal form."""
    form = list(table)
    for bit in (1, 2, 4, 8):
        form = [v ^ form[n ^ bit] if n & bit else v
                for n, v in enumerate(form)]
    return [(monomial(x, n), mask) for n, mask in enumerate(form) if mask]


def multiply(x: Wires, y: Wires) -> Wires:
    return sums([(gate(x[i], "&", y[j]), pi.nibble_mul(1 << i, 1 << j))
                 for i in range(4) for j in range(4)], 4)


def circuit(x: Wires) -> Wires:
    halves = sums([(x[n], pi.SPLIT[1 << n]) for n in range(8)], 8)
    a, b = halves[:4], halves[4:]
    u = multiply(a, sums(lookup(pi.INVERSE, b), 4))
    both = sums(lookup([c | t << 4 for c, t in zip(pi.COSET, pi.TWIST)], u), 8)
    b_is_zero = gate(gate(gate(b[0], "|", b[1]), "|", gate(b[2], "|", b[3])),
                     "^", ONE)
    first = [gate(both[n], "|", gate(a[n], "&", b_is_zero)) for n in range(4)]
    second = multiply(b, both[4:])
    return sums(lookup(pi.FIRST, first) + lookup(pi.SECOND, second), 8)


outputs = circuit([f"x{n}" for n in range(8)])
print("/* Applies pi to 64 bytes, of which plane[n] holds bit n. */")
print("static noinline_for_stack void pi_sliced(u64 plane[8])\n{")
print("\n".join(f"\tconst u64 x{n} = plane[{n}];" for n in range(8)))
print("\n".join(lines))
print("\n".join(f"\tplane[{n}] = {wire};" for n, wire in enumerate(outputs)))
print("}")
