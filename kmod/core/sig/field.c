// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Field operations that are built from the basic ones. */
#include "kmod/core/sig/field.h"

void kg_field_encode(const struct kg_field *f, u64 *r, const u64 *a)
{
	kg_field_mul(f, r, a, f->encoder);
}

void kg_field_decode(const struct kg_field *f, u64 *r, const u64 *a)
{
	static const u64 plain_one[KG_FIELD_MAX_LIMBS] = { 1 };

	kg_field_mul(f, r, a, plain_one);
}

bool kg_field_from_le(const struct kg_field *f, u64 *r, const u8 *bytes)
{
	kg_limbs_from_le(r, bytes, f->limbs);
	if (!kg_limbs_below_mask(r, f->p, f->limbs))
		return false;
	kg_field_encode(f, r, r);
	return true;
}

void kg_field_negate(const struct kg_field *f, u64 *a, u64 mask)
{
	static const u64 zero[KG_LIMBS];
	u64 minus[KG_LIMBS];

	if (!f->public) {
		kg_field_sub(f, minus, zero, a);
		kg_limbs_move(a, minus, mask, f->limbs);
	} else if (kg_guarded(mask)) {
		kg_field_sub(f, a, zero, a);
	}
}

void kg_field_reduce_le(const struct kg_field *f, u64 *r, const u8 *bytes,
			size_t len)
{
	const size_t size = 8 * f->limbs;
	u8 padded[8 * KG_LIMBS];
	u64 digit[KG_LIMBS];

	/* Horner's rule, in base R = 2^(8 * size): r = r R + digit mod p. */
	memset(r, 0, size);
	while (len) {
		const size_t part = (len - 1) % size + 1;

		len -= part;
		memset(padded, 0, sizeof(padded));
		memcpy(padded, bytes + len, part);
		kg_limbs_from_le(digit, padded, f->limbs);
		kg_field_mul(f, digit, digit, f->one); /* digit mod p */
		kg_field_encode(f, r, r); /* r R mod p */
		kg_field_add(f, r, r, digit);
	}
	memzero_explicit(padded, sizeof(padded));
	memzero_explicit(digit, sizeof(digit));
}
