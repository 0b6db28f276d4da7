/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The group operations that signatures and key agreement need, written
 * additively with the base P. ec.c implements them for the curves, and modp.c
 * for GOST R 34.10-94.
 *
 * Elements are byte strings in the form of a public key. Scalars are plain
 * limbs, below q.
 */
#ifndef KG_ELEMENT_H
#define KG_ELEMENT_H

#include "kmod/core/sig/domain.h"
#include "kmod/core/sig/gost3410.h"

/**
 * struct kg_element_ops - one kind of group
 * @check: whether @pub has order q
 * @mul_base: @out = @k P, for a secret and non-zero @k
 * @mul: @out = @k @pub, likewise; or -EINVAL if @pub fails the check
 * @verify: 0 if the first coordinate of @z1 P + @z2 @pub is @r modulo q;
 *	-EKEYREJECTED if not; or -EINVAL if @pub fails the check
 */
struct kg_element_ops {
	bool (*check)(const struct kg_domain *dom, const u8 *pub,
		      struct kg_scratch *scratch);
	void (*mul_base)(const struct kg_domain *dom, u8 *out, const u64 *k,
			 struct kg_scratch *scratch);
	int (*mul)(const struct kg_domain *dom, u8 *out, const u64 *k,
		   const u8 *pub, struct kg_scratch *scratch);
	int (*verify)(const struct kg_domain *dom, const u64 *z1, const u64 *z2,
		      const u8 *pub, const u64 *r, struct kg_scratch *scratch);
};

extern const struct kg_element_ops kg_ec_ops, kg_modp_ops;

static inline const struct kg_element_ops *
kg_element_ops(const struct kg_group *group)
{
	return group->kind == KG_GROUP_CURVE ? &kg_ec_ops : &kg_modp_ops;
}

/* Returns whether 0 < @k < q. Only that result is revealed about @k. */
static inline bool kg_scalar_in_range(const struct kg_field *q, const u64 *k)
{
	return kg_reveal(kg_limbs_below_mask(k, q->p, q->limbs) &
			 ~kg_limbs_zero_mask(k, q->limbs));
}

/* Replaces 0 with 1, as the standards require for a digest and for a UKM. */
static inline void kg_scalar_avoid_zero(const struct kg_field *q, u64 *k)
{
	k[0] |= kg_limbs_zero_mask(k, q->limbs) & 1;
}

/* Wipes @scratch unless it is NULL, and the stack that the arithmetic used. */
void kg_scratch_wipe(struct kg_scratch *scratch);

#endif
