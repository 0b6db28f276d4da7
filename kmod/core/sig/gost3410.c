// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Keys and signatures: RFC 7091, 6. The equations of 34.10-94 are the same. */
#include "kmod/core/sig/element.h"
#include "kmod/core/hash/hash.h"

/* In small frames, to keep within the kernel's limit for one. */
static noinline_for_stack void wipe_stack(unsigned int frames)
{
	u8 frame[512];

	if (frames > 1)
		wipe_stack(frames - 1);
	memzero_explicit(frame, sizeof(frame));
}

void kg_scratch_wipe(struct kg_scratch *scratch)
{
	if (scratch)
		memzero_explicit(scratch, sizeof(*scratch));
	wipe_stack(4);
}

void kg_gost3410_scalar_reduce(const struct kg_group *group, u8 *out,
			       const u8 *in, size_t len)
{
	const struct kg_field *q = &group->domain->q;
	u64 k[KG_LIMBS];

	kg_field_reduce_le(q, k, in, len);
	kg_limbs_to_le(out, k, q->limbs);
	kg_scratch_wipe(NULL);
	memzero_explicit(k, sizeof(k));
}

void kg_gost3410_scalar_mul(const struct kg_group *group, u8 *out, const u8 *a,
			    const u8 *b)
{
	const struct kg_field *q = &group->domain->q;
	u64 k[2][KG_LIMBS];

	kg_limbs_from_le(k[0], a, q->limbs);
	kg_limbs_from_le(k[1], b, q->limbs);
	kg_field_encode(q, k[0], k[0]);
	kg_field_mul(q, k[0], k[0], k[1]);
	kg_limbs_to_le(out, k[0], q->limbs);
	kg_scratch_wipe(NULL);
	memzero_explicit(k, sizeof(k));
}

void kg_gost3410_generate(const struct kg_group *group, u8 *priv,
			  const u8 *random)
{
	u32 any = 0;
	size_t i;

	kg_gost3410_scalar_reduce(group, priv, random, KG_KEYGEN_RANDOM);
	for (i = 0; i < group->size; i++)
		any |= priv[i];
	priv[0] |= kg_mask_if_zero(any) & 1;
}

int kg_gost3410_check_private(const struct kg_group *group, const u8 *priv)
{
	const struct kg_field *q = &group->domain->q;
	u64 d[KG_LIMBS];
	bool valid;

	kg_limbs_from_le(d, priv, q->limbs);
	valid = kg_scalar_in_range(q, d);
	memzero_explicit(d, sizeof(d));
	return valid ? 0 : -EINVAL;
}

int kg_gost3410_public(const struct kg_group *group, u8 *pub, const u8 *priv,
		       struct kg_scratch *scratch)
{
	u64 d[KG_LIMBS];

	if (kg_gost3410_check_private(group, priv))
		return -EINVAL;
	kg_limbs_from_le(d, priv, group->domain->q.limbs);
	kg_element_ops(group)->mul_base(group->domain, pub, d, scratch);
	kg_declassify(pub, group->public_size);
	kg_scratch_wipe(scratch);
	memzero_explicit(d, sizeof(d));
	return 0;
}
EXPORT_SYMBOL_GPL(kg_gost3410_public);

int kg_gost3410_check_public(const struct kg_group *group, const u8 *pub,
			     struct kg_scratch *scratch)
{
	return kg_element_ops(group)->check(group->domain, pub, scratch) ?
		       0 :
		       -EINVAL;
}
EXPORT_SYMBOL_GPL(kg_gost3410_check_public);

/* Step 2 of signing, and step 3 of verification. */
static void digest_to_scalar(const struct kg_field *q, u64 *e, const u8 *digest)
{
	kg_field_reduce_le(q, e, digest, 8 * q->limbs);
	kg_scalar_avoid_zero(q, e);
}

int kg_gost3410_verify(const struct kg_group *group, const u8 *pub,
		       const u8 *digest, const u8 *sig,
		       struct kg_scratch *scratch)
{
	struct kg_field scalars = group->domain->q, *q = &scalars;
	u64 r[KG_LIMBS], v[KG_LIMBS], z1[KG_LIMBS], z2[KG_LIMBS];

	q->public = true;
	kg_limbs_from_be(z1, sig, q->limbs);
	kg_limbs_from_be(r, sig + group->size, q->limbs);
	if (!kg_scalar_in_range(q, z1) || !kg_scalar_in_range(q, r))
		return kg_gost3410_check_public(group, pub, scratch) ?:
			       -EKEYREJECTED;

	digest_to_scalar(q, v, digest);
	kg_field_invert(q, v, v);
	kg_field_mul(q, z1, z1, v);
	kg_field_mul(q, z2, r, v);
	kg_field_negate(q, z2, ~0ULL);
	return kg_element_ops(group)->verify(group->domain, z1, z2, pub, r,
					     scratch);
}
EXPORT_SYMBOL_GPL(kg_gost3410_verify);

/* s = rd + ke. Return: 0, or -EAGAIN if this @k will not do. */
static noinline_for_stack int sign(const struct kg_group *group, u8 *sig,
				   const u8 *priv, const u8 *digest,
				   const u64 *k, struct kg_scratch *scratch)
{
	const struct kg_domain *dom = group->domain;
	const struct kg_field *q = &dom->q;
	struct {
		u8 element[KG_PUBLIC_MAX];
		u64 r[KG_LIMBS], s[KG_LIMBS], ke[KG_LIMBS];
	} t;
	int err = -EAGAIN;

	if (!kg_scalar_in_range(q, k))
		return err;
	kg_element_ops(group)->mul_base(dom, t.element, k, scratch);
	kg_field_reduce_le(q, t.r, t.element, 8 * dom->p.limbs);

	digest_to_scalar(q, t.ke, digest);
	kg_field_encode(q, t.ke, t.ke);
	kg_field_mul(q, t.ke, t.ke, k);
	kg_limbs_from_le(t.s, priv, q->limbs);
	kg_field_encode(q, t.s, t.s);
	kg_field_mul(q, t.s, t.s, t.r);
	kg_field_add(q, t.s, t.s, t.ke);

	if (kg_scalar_in_range(q, t.r) && kg_scalar_in_range(q, t.s)) {
		kg_limbs_to_be(sig, t.s, q->limbs);
		kg_limbs_to_be(sig + group->size, t.r, q->limbs);
		kg_declassify(sig, 2 * group->size);
		err = 0;
	}
	kg_scratch_wipe(scratch);
	memzero_explicit(&t, sizeof(t));
	return err;
}

int kg_gost3410_sign_with_nonce(const struct kg_group *group, u8 *sig,
				const u8 *priv, const u8 *digest, const u8 *k,
				struct kg_scratch *scratch)
{
	u64 nonce[KG_LIMBS];
	int err;

	if (kg_gost3410_check_private(group, priv) ||
	    kg_gost3410_check_private(group, k))
		return -EINVAL;
	kg_limbs_from_le(nonce, k, group->domain->q.limbs);
	err = sign(group, sig, priv, digest, nonce, scratch);
	memzero_explicit(nonce, sizeof(nonce));
	return err;
}

/*
 * The group is hashed too, since one nonce on two groups would reveal the key.
 * Each hash takes the next value of @counter.
 */
static noinline_for_stack void make_nonce(const struct kg_group *group, u64 *k,
					  const u8 *priv, const u8 *digest,
					  const u8 *random, u32 *counter)
{
	const struct kg_domain *dom = group->domain;
	u8 bytes[2 * KG_STREEBOG512_DIGEST_SIZE], label[12];
	struct kg_hash hash;
	size_t len;

	put_unaligned_le64(dom->q.p[0], label);
	for (len = 0; len < dom->nonce_size;
	     len += KG_STREEBOG512_DIGEST_SIZE) {
		put_unaligned_le32((*counter)++, label + 8);
		kg_hash_init_secret(&hash, KG_STREEBOG512);
		kg_hash_update(&hash, priv, group->size);
		kg_hash_update(&hash, random, KG_SIGN_RANDOM);
		kg_hash_update(&hash, digest, group->size);
		kg_hash_update(&hash, label, sizeof(label));
		kg_hash_final(&hash, bytes + len);
	}
	kg_field_reduce_le(&dom->q, k, bytes, len);
	memzero_explicit(bytes, sizeof(bytes));
}

int kg_gost3410_sign(const struct kg_group *group, u8 *sig, const u8 *priv,
		     const u8 *digest, const u8 *random,
		     struct kg_scratch *scratch)
{
	u64 k[KG_LIMBS];
	u32 counter = 0;

	if (kg_gost3410_check_private(group, priv))
		return -EINVAL;
	do {
		make_nonce(group, k, priv, digest, random, &counter);
	} while (sign(group, sig, priv, digest, k, scratch));
	memzero_explicit(k, sizeof(k));
	return 0;
}
EXPORT_SYMBOL_GPL(kg_gost3410_sign);
