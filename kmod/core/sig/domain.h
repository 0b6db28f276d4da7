/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The numbers of a parameter set, which scripts/gen/domains.py works out. */
#ifndef KG_DOMAIN_H
#define KG_DOMAIN_H

#include "kmod/core/sig/field.h"

/*
 * A curve's comb has one block for each limb of p. Tooth j of block b stands for
 * 2^((b * TEETH + j) * SPACING) times the base point. An entry is the sum of a
 * block's top tooth and the others, each negated if its bit of the index is 0.
 */
#define KG_COMB_TEETH 6
#define KG_COMB_SPACING 11
#define KG_COMB_ENTRIES (1 << (KG_COMB_TEETH - 1))

/**
 * struct kg_domain - a group of prime order q, built on the integers modulo p
 * @p: the field of coordinates
 * @q: the field of scalars
 * @nonce_size: how many random bytes are uniform once taken modulo q
 * @base: the generator, plain, laid out as a public key
 * @a: of a curve y^2 = x^3 + ax + b. This and the rest are encoded.
 * @b: likewise
 * @a_third: a / 3, on a curve with no Edwards form, unless a is -3
 * @d: of the Edwards form u^2 + v^2 = 1 + d u^2 v^2, where there is one
 * @s: with @t, maps between the two forms (RFC 7836, 5.2)
 * @t: see @s
 * @comb: entries of (x, y), or in the Edwards form (u, v, duv); for 94, see
 *	modp.c
 */
struct kg_domain {
	struct kg_field p;
	struct kg_field q;
	unsigned int nonce_size;
	const u64 *base;
	const u64 *a, *b, *a_third;
	const u64 *d, *s, *t;
	const u64 *comb;
};

#endif
