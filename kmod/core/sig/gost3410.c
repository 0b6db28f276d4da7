// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Keys and signatures. The steps and the letters are those of RFC 7091, 6: P is
 * the base point, of order q; d is the private key, and Q = d P the public key.
 * GOST R 34.10-94 has the same equations, with powers modulo p in place of
 * points.
 *
 * Scalars are in [0, q), and plain unless they are marked encoded. The product
 * of an encoded and a plain scalar is plain.
 */
#include "kmod/core/sig/element.h"
#include "kmod/core/hash/hash.h"

/* Recursion keeps each frame within the kernel's limit on frame size. */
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
	u64 k[2][KG_LIMBS], *x = k[0], *y = k[1], *product = x;

	kg_limbs_from_le(x, a, q->limbs);
	kg_limbs_from_le(y, b, q->limbs);
	kg_field_encode(q, x, x); /* in [0, q), so y may be q or above */
	kg_field_mul(q, product, x, y);
	kg_limbs_to_le(out, product, q->limbs);
	kg_scratch_wipe(NULL);
	memzero_explicit(k, sizeof(k));
}

void kg_gost3410_generate(const struct kg_group *group, u8 *priv,
			  const u8 *random)
{
	u32 any = 0;
	size_t i;

	/* d = random mod q, or 1 if that is 0. */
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
	if (!kg_element_ops(group)->check(group->domain, pub, scratch))
		return -EINVAL;
	return 0;
}
EXPORT_SYMBOL_GPL(kg_gost3410_check_public);

/* e = digest mod q, or 1 if that is 0. The digest is little-endian. */
static void digest_to_scalar(const struct kg_field *q, u64 *e, const u8 *digest)
{
	kg_field_reduce_le(q, e, digest, 8 * q->limbs);
	kg_scalar_avoid_zero(q, e);
}

/* RFC 7091, 6.2. The caller has done step 2, the hash. */
int kg_gost3410_verify(const struct kg_group *group, const u8 *pub,
		       const u8 *digest, const u8 *sig,
		       struct kg_scratch *scratch)
{
	struct kg_field scalars = group->domain->q, *q = &scalars;
	u64 r[KG_LIMBS], e[KG_LIMBS], s[KG_LIMBS], z2[KG_LIMBS];
	u64 *v = e, *z1 = s;

	q->public = true;

	/* Step 1: 0 < r < q and 0 < s < q. A bad key is reported first. */
	kg_limbs_from_be(s, sig, q->limbs);
	kg_limbs_from_be(r, sig + group->size, q->limbs);
	if (!kg_scalar_in_range(q, s) || !kg_scalar_in_range(q, r)) {
		if (kg_gost3410_check_public(group, pub, scratch))
			return -EINVAL;
		return -EKEYREJECTED;
	}

	/* Step 3: e, from the digest. */
	digest_to_scalar(q, e, digest);

	/* Step 4: v = 1 / e mod q, encoded. */
	kg_field_invert(q, v, e);

	/* Step 5: z1 = s v mod q, and z2 = -r v mod q. */
	kg_field_mul(q, z1, s, v);
	kg_field_mul(q, z2, r, v);
	kg_field_negate(q, z2, ~0ULL);

	/* Steps 6 and 7: C = z1 P + z2 Q, and x_C mod q must be r. */
	return kg_element_ops(group)->verify(group->domain, z1, z2, pub, r,
					     scratch);
}
EXPORT_SYMBOL_GPL(kg_gost3410_verify);

/*
 * RFC 7091, 6.1, for a given nonce @k. The caller has done step 1, the hash.
 * Returns 0, or -EAGAIN if another @k must be tried.
 */
static noinline_for_stack int sign(const struct kg_group *group, u8 *sig,
				   const u8 *priv, const u8 *digest,
				   const u64 *k, struct kg_scratch *scratch)
{
	const struct kg_domain *dom = group->domain;
	const struct kg_field *q = &dom->q;
	struct {
		u8 c[KG_PUBLIC_MAX];
		u64 r[KG_LIMBS], s[KG_LIMBS], ke[KG_LIMBS];
	} t;
	u64 *e = t.ke, *d = t.s, *rd = t.s;
	int err = -EAGAIN;

	/* Step 3: 0 < k < q. */
	if (!kg_scalar_in_range(q, k))
		return err;

	/* Step 4: C = k P, and r = x_C mod q. */
	kg_element_ops(group)->mul_base(dom, t.c, k, scratch);
	kg_field_reduce_le(q, t.r, t.c, 8 * dom->p.limbs);

	/* Step 2: e, from the digest. */
	digest_to_scalar(q, e, digest);

	/* Step 5: s = r d + k e mod q. */
	kg_field_encode(q, e, e); /* e, encoded */
	kg_field_mul(q, t.ke, e, k);
	kg_limbs_from_le(d, priv, q->limbs);
	kg_field_encode(q, d, d); /* d, encoded */
	kg_field_mul(q, rd, d, t.r);
	kg_field_add(q, t.s, rd, t.ke);

	/* Steps 4 and 5 go back to step 3 if r or s is 0. */
	if (kg_scalar_in_range(q, t.r) && kg_scalar_in_range(q, t.s)) {
		/* Step 6, in the order of X.509: s, and then r. */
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
 * Step 3 of signing. The nonce k is one or two blocks of
 *
 *	Streebog-512(d || random || digest || low limb of q || counter),
 *
 * taken modulo q. Each block takes the next value of @counter. The hash covers
 * q because one nonce used in two groups would reveal the key.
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
