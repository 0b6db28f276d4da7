/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The constants of a parameter set, which scripts/gen/domains.py computes. */
#ifndef KG_DOMAIN_H
#define KG_DOMAIN_H

#include "kmod/core/sig/field.h"

/*
 * Multiples of the base point P come from a precomputed table, by the comb
 * method with signed digits. The table has one block for each limb of p. With
 *
 *	T(b, j) = 2^((b * TEETH + j) * SPACING) P
 *
 * as tooth j of block b, entry i of that block is
 *
 *	T(b, TEETH - 1) + the sum of +/-T(b, j) for j < TEETH - 1,
 *
 * where the sign is plus if bit j of i is set.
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
 * @a: of a curve y^2 = x^3 + ax + b. It and all below are encoded (field.h).
 * @b: of the same curve
 * @a_third: a / 3, on a curve with no Edwards form, unless a is -3
 * @d: of the Edwards form u^2 + v^2 = 1 + d u^2 v^2, where there is one
 * @s: with @t, maps between the two forms (RFC 7836, 5.2)
 * @t: see @s
 * @comb: entries of (x, y), or in the Edwards form (u, v, duv); modp.c has
 *	the layout for 34.10-94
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
