// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Key agreement: RFC 4357, 5; RFC 7836, 4.3; RFC 9189, 8.3.1. */
#include "kmod/core/bytes.h"
#include "kmod/core/sig/element.h"
#include "kmod/core/hash/kdf.h"

static const struct {
	enum kg_group_kind kind;
	unsigned int size; /* of the private key, or 0 for either */
	enum kg_hash_id hash;
} variants[] = {
	[KG_VKO_94] = { KG_GROUP_94, 32, KG_GOST94 },
	[KG_VKO_2001] = { KG_GROUP_CURVE, 32, KG_GOST94 },
	[KG_VKO_2012_256] = { KG_GROUP_CURVE, 0, KG_STREEBOG256 },
	[KG_VKO_2012_512] = { KG_GROUP_CURVE, 64, KG_STREEBOG512 },
};

static bool is_defined(const struct kg_group *group, enum kg_vko vko)
{
	return (size_t)vko < ARRAY_SIZE(variants) &&
	       variants[vko].kind == group->kind &&
	       (!variants[vko].size || variants[vko].size == group->size);
}

/* RFC 4357 forbids a public key that is the generator, on either side. */
static bool uses_generator(const struct kg_group *group, const u8 *priv,
			   const u8 *peer)
{
	static const u8 one[KG_PRIVATE_MAX] = { 1 };
	u8 base[KG_PUBLIC_MAX];

	kg_limbs_to_le(base, group->domain->base, group->public_size / 8);
	return kg_equal(peer, base, group->public_size) ||
	       kg_equal(priv, one, group->size);
}

/*
 * @k = (m / q) UKM mod q, encoded. The cofactor m / q is 4 for a curve with an
 * Edwards form, and 1 for the others. A UKM of 0 counts as 1.
 */
static void cofactor_times_ukm(const struct kg_domain *dom, u64 *k,
			       const u8 *ukm, size_t ukm_len)
{
	const struct kg_field *q = &dom->q;
	u8 padded[KG_PRIVATE_MAX] = { 0 };

	if (ukm_len)
		memcpy(padded, ukm, ukm_len);
	kg_limbs_from_le(k, padded, q->limbs);
	kg_scalar_avoid_zero(q, k);
	kg_field_encode(q, k, k);
	if (dom->d) {
		kg_field_add(q, k, k, k);
		kg_field_add(q, k, k, k);
	}
}

int kg_vko(const struct kg_group *group, enum kg_vko vko, u8 *kek,
	   const u8 *priv, const u8 *peer, const u8 *ukm, size_t ukm_len,
	   struct kg_scratch *scratch)
{
	const struct kg_domain *dom = group->domain;
	struct {
		u64 d[KG_LIMBS], k[KG_LIMBS];
		u8 shared[KG_PUBLIC_MAX];
	} t;
	u64 *factor = t.k;
	int err = -EINVAL;

	if (vko == KG_VKO_94)
		ukm_len = 0;
	if (!is_defined(group, vko) || ukm_len > group->size ||
	    kg_gost3410_check_private(group, priv))
		return -EINVAL;
	if (variants[vko].hash == KG_GOST94 &&
	    uses_generator(group, priv, peer))
		return -EINVAL;

	/* KEK = H(K), where K = k Q, and k = (m / q) UKM d mod q. */
	kg_limbs_from_le(t.d, priv, dom->q.limbs);
	cofactor_times_ukm(dom, factor, ukm, ukm_len);
	kg_field_mul(&dom->q, t.k, factor, t.d); /* plain, in [0, q) */
	if (kg_scalar_in_range(&dom->q, t.k))
		err = kg_element_ops(group)->mul(dom, t.shared, t.k, peer,
						 scratch);
	if (!err)
		kg_hash_digest_secret(variants[vko].hash, t.shared,
				      group->public_size, kek);
	kg_scratch_wipe(scratch);
	memzero_explicit(&t, sizeof(t));
	return err;
}

int kg_keg(const struct kg_group *group, u8 *keys, const u8 *priv,
	   const u8 *peer, const u8 *h, struct kg_scratch *scratch)
{
	static const char label[] = "kdf tree";
	const u8 *seed = h + 16;
	u8 ukm[16];
	int err;

	/* The UKM is the big-endian H[1..16], and the seed is H[17..24]. */
	kg_reverse(ukm, h, sizeof(ukm));
	/* KEG_512 is VKO_512(d, Q, UKM). */
	if (group->size == 64)
		return kg_vko(group, KG_VKO_2012_512, keys, priv, peer, ukm,
			      sizeof(ukm), scratch);
	/* KEG_256 is KDF_TREE(VKO_256(d, Q, UKM), "kdf tree", seed, 1). */
	err = kg_vko(group, KG_VKO_2012_256, keys, priv, peer, ukm, sizeof(ukm),
		     scratch);
	if (err)
		return err;
	return kg_kdf_tree(keys, 32, label, sizeof(label) - 1, seed, 8, 1, keys,
			   64);
}
