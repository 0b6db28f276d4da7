# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints each parameter set as a struct of kmod/core/sig/domain.h."""

from collections.abc import Iterable, Iterator

from _domains import CURVES, SUBGROUPS, Curve, Subgroup

COMB_TEETH = 6
COMB_SPACING = 11

Point = tuple[int, int]


class Field:
    """The integers modulo p, in the form that kmod/core/sig/field.h uses."""

    def __init__(self, p: int) -> None:
        self.p = p
        self.limbs = (p.bit_length() + 63) // 64
        self.radix = 1 << 64 * self.limbs
        self.folds = self.radix - p < 1 << 32
        self.one = 1 if self.folds else self.radix % p

    def plain(self, *values: int) -> str:
        limbs = (
            f"{value >> 64 * i & (1 << 64) - 1:#x}"
            for value in values
            for i in range(self.limbs)
        )
        return "(const u64[]){ " + ", ".join(limbs) + " }"

    def encoded(self, *values: int) -> str:
        return self.plain(*(value * self.one % self.p for value in values))

    def initialiser(self) -> str:
        reduction = "FOLD" if self.folds else "MONTGOMERY"
        return struct(
            shape=f"KG_{reduction}_{64 * self.limbs}",
            limbs=self.limbs,
            factor=hex(
                self.radix - self.p
                if self.folds
                else pow(-self.p, -1, 1 << 64)
            ),
            inverse=hex(pow(self.p, -1, 1 << 64)),
            p=self.plain(self.p),
            one=self.plain(self.one),
            encoder=self.encoded(self.one),
        )


def struct(**members: object) -> str:
    lines = (f".{name} = {value},\n" for name, value in members.items())
    return "{\n" + "".join(lines) + "}"


def add(c: Curve, first: Point, second: Point) -> Point:
    """Adds two affine points, which must not be opposite."""
    (x1, y1), (x2, y2) = first, second
    if first == second:
        slope = (3 * x1 * x1 + c.a) * pow(2 * y1, -1, c.p) % c.p
    else:
        slope = (y2 - y1) * pow(x2 - x1, -1, c.p) % c.p
    x3 = (slope * slope - x1 - x2) % c.p
    return x3, (slope * (x1 - x3) - y1) % c.p


def comb(c: Curve, blocks: int) -> Iterator[Point]:
    """Yields the entries of the comb that domain.h describes, in order."""
    powers = [(c.x, c.y)]
    while len(powers) < blocks * COMB_TEETH * COMB_SPACING:
        powers.append(add(c, powers[-1], powers[-1]))
    teeth = powers[::COMB_SPACING]
    for start in range(0, len(teeth), COMB_TEETH):
        *lower, top = teeth[start:start + COMB_TEETH]
        sums = [top]
        for x, y in reversed(lower):
            signed = (x, c.p - y), (x, y)
            sums = [add(c, old, new) for old in sums for new in signed]
        yield from sums


def edwards_constants(c: Curve) -> tuple[int, int]:
    """Returns s = (e - d) / 4 and t = (e + d) / 6 of RFC 7836, 5.2; e is 1."""
    return (
        (1 - c.d) * pow(4, -1, c.p) % c.p,
        (1 + c.d) * pow(6, -1, c.p) % c.p,
    )


def coordinates(c: Curve, points: Iterable[Point]) -> Iterator[int]:
    """Yields each point as (x, y), or in the Edwards form as (u, v, duv)."""
    s, t = edwards_constants(c)
    for x, y in points:
        if c.d:
            # u = (x - t) / y, and v = (x - t - s) / (x - t + s).
            scale = pow(y * (x - t + s), -1, c.p)
            u = (x - t) * (x - t + s) * scale % c.p
            v = (x - t - s) * y * scale % c.p
            yield from (u, v, c.d * u * v)
        else:
            yield from (x, y)


def nonce_size(q: int) -> int:
    """Returns how many random bytes have a bias under 2^-128 modulo q."""
    excess = 2**512 % q
    return 64 if min(excess, q - excess) < 2**384 else 128


def common(group: Curve | Subgroup) -> dict[str, object]:
    """Returns the members that curves and the groups of 34.10-94 share."""
    return {
        "p": Field(group.p).initialiser(),
        "q": Field(group.q).initialiser(),
        "nonce_size": nonce_size(group.q),
    }


def curve(c: Curve) -> str:
    f = Field(c.p)
    members = common(c)
    if c.d:
        s, t = edwards_constants(c)
        members.update(d=f.encoded(c.d), s=f.encoded(s), t=f.encoded(t))
    elif c.a != -3:
        members.update(a_third=f.encoded(c.a * pow(3, -1, c.p)))
    return struct(
        **members,
        base=f.plain(c.x, c.y),
        a=f.encoded(c.a),
        b=f.encoded(c.b),
        comb=f.encoded(*coordinates(c, comb(c, f.limbs))),
    )


def subgroup(group: Subgroup) -> str:
    """Formats a group of 34.10-94, with the comb that modp.c describes."""
    f = Field(group.p)
    entries = [1]
    for limb in range(Field(group.q).limbs):
        tooth = pow(group.a, 1 << 64 * limb, group.p)
        entries += [entry * tooth for entry in entries]
    return struct(
        **common(group), base=f.plain(group.a), comb=f.encoded(*entries)
    )


def main() -> None:
    print(
        f"_Static_assert(KG_COMB_TEETH == {COMB_TEETH} && "
        f'KG_COMB_SPACING == {COMB_SPACING}, "the combs have another shape");'
    )
    domains = {name: curve(c) for name, c in CURVES.items()}
    domains |= {name: subgroup(group) for name, group in SUBGROUPS.items()}
    for name, initialiser in domains.items():
        print(f"static const struct kg_domain {name} = {initialiser};")


if __name__ == "__main__":
    main()
