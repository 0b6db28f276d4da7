/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the tests of GOST R 34.10 share. */
#ifndef KG_TESTING_GOST3410_H
#define KG_TESTING_GOST3410_H

#include "kmod/core/sig/gost3410.h"
#include "tests/unit/testing.h"

#define assert_ok(call) assert_int_equal(call, 0)

static struct kg_scratch scratch __maybe_unused;

/* A key, and something that it signed. */
struct party {
	u8 priv[KG_PRIVATE_MAX], pub[KG_PUBLIC_MAX];
	u8 digest[KG_PRIVATE_MAX], random[KG_SIGN_RANDOM];
	u8 sig[KG_SIGNATURE_MAX];
};

static inline int sign(const struct kg_group *g, struct party *a)
{
	return kg_gost3410_sign(g, a->sig, a->priv, a->digest, a->random,
				&scratch);
}

/* The scratch area is spoilt first: nothing may rely on what it holds. */
static inline int verify(const struct kg_group *g, const struct party *a)
{
	memset(&scratch, 0xa5, sizeof(scratch));
	return kg_gost3410_verify(g, a->pub, a->digest, a->sig, &scratch);
}

static inline void make_party(const struct kg_group *g, struct party *a,
			      u64 *seed)
{
	u8 random[KG_KEYGEN_RANDOM];

	seeded_fill(seed, a, sizeof(*a));
	seeded_fill(seed, random, sizeof(random));
	seeded_fill(seed, &scratch, sizeof(scratch));
	kg_gost3410_generate(g, a->priv, random);
	assert_ok(kg_gost3410_public(g, a->pub, a->priv, &scratch));
	assert_ok(sign(g, a));
}

static inline bool is_alias(const struct kg_group *g)
{
	size_t i = 0;

	while (kg_group_at(i)->domain != g->domain)
		i++;
	return kg_group_at(i) != g;
}

/* Visits each group once, under its first name. */
#define for_each_domain(g)                                       \
	for (size_t g##_ = 0; ((g) = kg_group_at(g##_)); g##_++) \
		if (!is_alias(g))

#endif
