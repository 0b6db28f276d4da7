/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What signatures and key agreement need from a group, written additively with
 * base G. The curves (ec.c) and 34.10-94 (modp.c) each supply it.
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
 * @mul_base: @out = @k G, for a secret and non-zero @k
 * @mul: @out = @k @pub, likewise; or -EINVAL if @pub fails the check
 * @verify: 0 if the first coordinate of @z1 G + @z2 @pub is @r modulo q;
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

/* Whether 0 < @k < q. Only the verdict becomes public. */
static inline bool kg_scalar_in_range(const struct kg_field *q, const u64 *k)
{
	return kg_reveal(kg_limbs_below_mask(k, q->p, q->limbs) &
			 ~kg_limbs_zero_mask(k, q->limbs));
}

/* @k = 1 if it is 0, as the standards ask of a digest and of a UKM. */
static inline void kg_scalar_avoid_zero(const struct kg_field *q, u64 *k)
{
	k[0] |= kg_limbs_zero_mask(k, q->limbs) & 1;
}

/* Wipes @scratch, if any, and what the arithmetic left below on the stack. */
void kg_scratch_wipe(struct kg_scratch *scratch);

#endif
