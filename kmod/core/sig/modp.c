// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The group of GOST R 34.10-94: the powers of a, which has order q modulo p. In
 * element.h's additive terms, k P is a^k mod p. Every value is encoded and in
 * [0, p) until it is exported.
 */
#include "kmod/core/sig/element.h"

/*
 * Powers of y use the comb method, with one tooth for each of the exponent's
 * four limbs: entry i is the product of y^(2^(64j)) over the set bits j of i. A
 * public key's comb is computed once, for both checking the key and using it.
 */
#define TEETH 4
#define ENTRIES (1 << TEETH)

struct exponentiator {
	u64 comb[ENTRIES * KG_FIELD_MAX_LIMBS];
	u64 factor[KG_FIELD_MAX_LIMBS];
	u64 result[KG_FIELD_MAX_LIMBS];
	u64 y_z2[KG_FIELD_MAX_LIMBS];
	u8 bytes[KG_PUBLIC_MAX];
};

_Static_assert(sizeof(struct exponentiator) <= sizeof(struct kg_scratch),
	       "the scratch area is too small");

/* Computes the comb of @y, and overwrites @y. */
static void make_comb(const struct kg_field *f, u64 *comb, u64 *y)
{
	const size_t n = f->limbs;
	size_t filled, i;

	kg_limbs_copy(comb, f->one, n);
	for (filled = 1; filled < ENTRIES; filled *= 2) {
		for (i = 0; filled > 1 && i < 64; i++)
			kg_field_sqr(f, y, y);
		for (i = 0; i < filled; i++)
			kg_field_mul(f, comb + (filled + i) * n, comb + i * n,
				     y);
	}
}

/* x->result = y^@k, in constant time, where @comb is the comb of y. */
static void power(const struct kg_field *f, struct exponentiator *x,
		  const u64 *comb, const u64 *k)
{
	int bit = 64, tooth;

	kg_limbs_copy(x->result, f->one, f->limbs);
	while (bit--) {
		u64 index = 0;

		for (tooth = 0; tooth < TEETH; tooth++)
			index |= (k[tooth] >> bit & 1) << tooth;
		kg_limbs_lookup(x->factor, comb, ENTRIES, index, f->limbs);
		kg_field_sqr(f, x->result, x->result);
		kg_field_mul(f, x->result, x->result, x->factor);
	}
}

static void export_result(const struct kg_field *f, struct exponentiator *x,
			  u8 *out)
{
	kg_field_decode(f, x->result, x->result);
	kg_limbs_to_le(out, x->result, f->limbs);
}

/*
 * The key y has order q if y < p, y != 1 and y^q = 1. This leaves the comb of y
 * in the scratch area.
 */
static bool modp_check(const struct kg_domain *dom, const u8 *pub,
		       struct kg_scratch *scratch)
{
	struct exponentiator *x = (struct exponentiator *)scratch;
	const struct kg_field *f = &dom->p;
	u64 *y = x->factor;

	if (!kg_field_from_le(f, y, pub) || !memcmp(y, f->one, 8 * f->limbs))
		return false;
	make_comb(f, x->comb, y);
	power(&dom->p, x, x->comb, dom->q.p);
	return !memcmp(x->result, f->one, 8 * f->limbs);
}

static void modp_mul_base(const struct kg_domain *dom, u8 *out, const u64 *k,
			  struct kg_scratch *scratch)
{
	struct exponentiator *x = (struct exponentiator *)scratch;

	power(&dom->p, x, dom->comb, k);
	export_result(&dom->p, x, out);
}

static int modp_mul(const struct kg_domain *dom, u8 *out, const u64 *k,
		    const u8 *pub, struct kg_scratch *scratch)
{
	struct exponentiator *x = (struct exponentiator *)scratch;

	if (!modp_check(dom, pub, scratch))
		return -EINVAL;
	power(&dom->p, x, x->comb, k);
	export_result(&dom->p, x, out);
	return 0;
}

/* The signature is valid if (a^z1 y^z2 mod p) mod q is r. */
static int modp_verify(const struct kg_domain *dom, const u64 *z1,
		       const u64 *z2, const u8 *pub, const u64 *r,
		       struct kg_scratch *scratch)
{
	struct exponentiator *x = (struct exponentiator *)scratch;
	const struct kg_field *f = &dom->p;

	if (!modp_check(dom, pub, scratch))
		return -EINVAL;
	power(&dom->p, x, x->comb, z2); /* y^z2 */
	kg_limbs_copy(x->y_z2, x->result, f->limbs);
	power(&dom->p, x, dom->comb, z1); /* a^z1 */
	kg_field_mul(f, x->result, x->result, x->y_z2); /* a^z1 y^z2 */
	export_result(f, x, x->bytes);
	kg_field_reduce_le(&dom->q, x->result, x->bytes, 8 * f->limbs);
	return memcmp(x->result, r, 8 * dom->q.limbs) ? -EKEYREJECTED : 0;
}

const struct kg_element_ops kg_modp_ops = {
	.check = modp_check,
	.mul_base = modp_mul_base,
	.mul = modp_mul,
	.verify = modp_verify,
};
