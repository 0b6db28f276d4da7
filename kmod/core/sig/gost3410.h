/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * GOST R 34.10-2012 and -2001 (RFC 7091, RFC 5832), GOST R 34.10-94, and the
 * key agreement built on them. The same calls serve all three: 2001 differs
 * from 2012 only in the hash, which the caller applies.
 *
 * Byte strings are in the order of X.509 (RFC 4491, RFC 9215):
 *
 *   priv    size bytes         little-endian
 *   pub     public_size bytes  little-endian x, then y; for 94, one integer
 *   digest  size bytes         as the hash function outputs it
 *   sig     2 * size bytes     big-endian s, then r
 *
 * A key needs no set-up, and no buffer needs alignment. A function that takes a
 * private key runs in constant time and wipes the scratch area afterwards.
 */
#ifndef KG_GOST3410_H
#define KG_GOST3410_H

#include "kmod/core/port.h"

#define KG_PRIVATE_MAX 64
#define KG_PUBLIC_MAX 128
#define KG_SIGNATURE_MAX 128

/* How many random bytes key generation and signing take. */
#define KG_KEYGEN_RANDOM 128
#define KG_SIGN_RANDOM 32

enum kg_group_kind {
	KG_GROUP_CURVE,
	KG_GROUP_94,
};

/* Whether a key's parameters name the digest (RFC 9215, 4.2). */
enum kg_digest_param {
	KG_DIGEST_PARAM_REQUIRED,
	KG_DIGEST_PARAM_DISCOURAGED, /* SHOULD be omitted */
	KG_DIGEST_PARAM_FORBIDDEN, /* MUST be omitted */
};

/**
 * struct kg_group - a parameter set
 * @name: such as "cryptopro-a", "tc26-512-c" or "gost94-cryptopro-a"
 * @oid: publicKeyParamSet, dotted
 * @kind: a curve, or a 34.10-94 subgroup of the integers modulo p
 * @size: bytes in a private key, a digest and half a signature: 32 or 64
 * @public_size: bytes in a public key: 64 or 128
 * @test: a standard's example, not meant for real keys
 * @digest_param: the rule for digestParamSet
 * @domain: the constants. Different names for one group share the pointer.
 */
struct kg_group {
	const char *name;
	const char *oid;
	enum kg_group_kind kind;
	unsigned int size;
	unsigned int public_size;
	bool test;
	enum kg_digest_param digest_param;
	const struct kg_domain *domain;
};

/* Each returns NULL if there is no such row. kg_group_at() counts from 0. */
const struct kg_group *kg_group_at(size_t index);
const struct kg_group *kg_group_by_name(const char *name);
const struct kg_group *kg_group_by_oid(const char *dotted);
/* @der is the contents of the OBJECT IDENTIFIER, without tag and length. */
const struct kg_group *kg_group_by_der(const u8 *der, size_t len);

/*
 * Working memory for one call, which need not be initialised. Userspace can
 * keep it on the stack; the kernel, in a request context or on the heap.
 */
struct kg_scratch {
	u64 words[496];
};

/* Makes a private key from KG_KEYGEN_RANDOM bytes. */
void kg_gost3410_generate(const struct kg_group *group, u8 *priv,
			  const u8 *random);

/* Return: 0 if 0 < @priv < q, or -EINVAL. */
int __must_check kg_gost3410_check_private(const struct kg_group *group,
					   const u8 *priv);

/* Return: 0, or -EINVAL for a bad private key. */
int __must_check kg_gost3410_public(const struct kg_group *group, u8 *pub,
				    const u8 *priv, struct kg_scratch *scratch);

/**
 * kg_gost3410_check_public() - check that a key is an element of order q
 *
 * Coordinates must be below p and on the curve; a point of small order, or
 * with a part of small order, is refused. Verification and key agreement check
 * the key themselves, so this is only for refusing a bad key early.
 *
 * Return: 0 or -EINVAL.
 */
int __must_check kg_gost3410_check_public(const struct kg_group *group,
					  const u8 *pub,
					  struct kg_scratch *scratch);

/* Return: 0 if valid, -EKEYREJECTED if not, or -EINVAL for a bad public key. */
int __must_check kg_gost3410_verify(const struct kg_group *group, const u8 *pub,
				    const u8 *digest, const u8 *sig,
				    struct kg_scratch *scratch);

/**
 * kg_gost3410_sign() - sign a digest
 *
 * The nonce is a hash of the group, the key, the digest and KG_SIGN_RANDOM
 * bytes of @random, so a weak or repeating source does not reveal the key.
 * A deterministic signature is one for which @random is all zeros. Users
 * reproduce those byte for byte, so the derivation must not change.
 *
 * Return: 0, or -EINVAL for a bad private key.
 */
int __must_check kg_gost3410_sign(const struct kg_group *group, u8 *sig,
				  const u8 *priv, const u8 *digest,
				  const u8 *random, struct kg_scratch *scratch);

/**
 * kg_gost3410_sign_with_nonce() - sign with a chosen k, for known-answer tests
 *
 * @k has the form of a private key. Anyone who knows it can compute the key.
 *
 * Return: 0, -EINVAL for a bad key or @k, or -EAGAIN if r or s came out zero.
 */
int __must_check kg_gost3410_sign_with_nonce(const struct kg_group *group,
					     u8 *sig, const u8 *priv,
					     const u8 *digest, const u8 *k,
					     struct kg_scratch *scratch);

/*
 * @out = @a * @b mod q. All have the form of a private key, but may exceed q.
 */
void kg_gost3410_scalar_mul(const struct kg_group *group, u8 *out, const u8 *a,
			    const u8 *b);

/* @out = @in mod q, for a little-endian @in of any length. */
void kg_gost3410_scalar_reduce(const struct kg_group *group, u8 *out,
			       const u8 *in, size_t len);

enum kg_vko {
	KG_VKO_94, /* RFC 4357, 5.1: 32 bytes, and no UKM */
	KG_VKO_2001, /* RFC 4357, 5.2: 32 bytes */
	KG_VKO_2012_256, /* RFC 7836, 4.3.1: 32 bytes */
	KG_VKO_2012_512, /* RFC 7836, 4.3.2: 64 bytes */
};

/**
 * kg_vko() - agree on a key encryption key
 *
 * @ukm is a little-endian integer of at most group->size bytes. Zero, or no
 * bytes, counts as 1. KG_VKO_94 ignores it.
 *
 * Return: 0, or -EINVAL for a bad key or UKM, or a @vko that is not defined on
 * @group.
 */
int __must_check kg_vko(const struct kg_group *group, enum kg_vko vko, u8 *kek,
			const u8 *priv, const u8 *peer, const u8 *ukm,
			size_t ukm_len, struct kg_scratch *scratch);

/**
 * kg_keg() - derive the 64 bytes of export keys from the 32 bytes of @h
 *
 * RFC 9189, 8.3.1. The MAC key comes first, then the encryption key.
 *
 * Return: as kg_vko().
 */
int __must_check kg_keg(const struct kg_group *group, u8 *keys, const u8 *priv,
			const u8 *peer, const u8 *h,
			struct kg_scratch *scratch);

#endif
