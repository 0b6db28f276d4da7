// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/hash/kdf.h"

#include "kmod/core/bytes.h"
#include "kmod/core/hash/hmac.h"

/* Adds the low @size bytes of @value to the message, most significant first. */
static void hmac_number_be(struct kg_hmac *m, u64 value, size_t size)
{
	u8 bytes[8];

	put_unaligned_be64(value, bytes);
	kg_hmac_update(m, bytes + sizeof(bytes) - size, size);
}

int kg_kdf_tree(const u8 *key, size_t key_len, const void *label,
		size_t label_len, const void *seed, size_t seed_len,
		unsigned int counter_size, u8 *out, size_t out_len)
{
	const u64 bits = (u64)out_len * 8;
	struct kg_hmac keyed, m;
	u8 block[KG_KDF_256_SIZE];
	size_t bits_size = 1;
	u32 counter;

	if (counter_size < 1 || counter_size > 4 || !out_len ||
	    out_len > ((1ULL << 8 * counter_size) - 1) * sizeof(block))
		return -EINVAL;
	while (bits >> 8 * bits_size)
		bits_size++;

	kg_hmac_init(&keyed, KG_STREEBOG256, key, key_len);
	for (counter = 1; out_len; counter++) {
		const size_t n = min_t(size_t, out_len, sizeof(block));

		/* K(i) = HMAC(K_in, [i] | label | 0x00 | seed | [L]) */
		m = keyed;
		hmac_number_be(&m, counter, counter_size);
		kg_hmac_update(&m, label, label_len);
		hmac_number_be(&m, 0, 1);
		kg_hmac_update(&m, seed, seed_len);
		hmac_number_be(&m, bits, bits_size);
		kg_hmac_final(&m, block);
		memcpy(out, block, n);
		out += n;
		out_len -= n;
	}
	memzero_explicit(&keyed, sizeof(keyed));
	memzero_explicit(block, sizeof(block));
	return 0;
}

void kg_kdf_256(const u8 *key, size_t key_len, const void *label,
		size_t label_len, const void *seed, size_t seed_len, u8 *out)
{
	kg_kdf_tree(key, key_len, label, label_len, seed, seed_len, 1, out,
		    KG_KDF_256_SIZE);
}

/*
 * Sets @u = H(prefix | @u), where @prefix is a state that has hashed the
 * prefix.
 */
static void hash_with_prefix(const struct kg_hash *prefix, u8 *u)
{
	struct kg_hash h = *prefix;

	kg_hash_update(&h, u, kg_hashes[h.id].digest_size);
	kg_hash_final(&h, u);
}

/* Computes the inner hash of U_1 = HMAC(password, @salt | @index). */
static noinline_for_stack void hash_salt(const struct kg_hmac *keyed,
					 const void *salt, size_t salt_len,
					 u32 index, u8 *u)
{
	struct kg_hmac m = *keyed;

	kg_hmac_update(&m, salt, salt_len);
	hmac_number_be(&m, index, 4);
	kg_hash_final(&m.inner, u);
	memzero_explicit(&m, sizeof(m));
}

int kg_pbkdf2(enum kg_hash_id id, const void *password, size_t password_len,
	      const void *salt, size_t salt_len, u32 iterations, u8 *out,
	      size_t out_len)
{
	u8 u[KG_HASH_MAX_DIGEST_SIZE];
	struct kg_hmac keyed;
	struct kg_hash outer;
	u32 index, i;

	if (!iterations)
		return -EINVAL;

	/* Each padded key is hashed once, and not in every iteration. */
	kg_hmac_init(&keyed, id, password, password_len);
	kg_hmac_outer(&keyed, &outer);
	for (index = 1; out_len; index++) {
		const size_t n =
			min_t(size_t, out_len, kg_hashes[id].digest_size);

		/* T = U_1 ^ ... ^ U_c, where U_i = HMAC(password, U_(i-1)). */
		hash_salt(&keyed, salt, salt_len, index, u);
		hash_with_prefix(&outer, u);
		memcpy(out, u, n);
		for (i = 1; i < iterations; i++) {
			hash_with_prefix(&keyed.inner, u);
			hash_with_prefix(&outer, u);
			kg_xor(out, out, u, n);
		}
		out += n;
		out_len -= n;
	}
	memzero_explicit(&keyed, sizeof(keyed));
	memzero_explicit(&outer, sizeof(outer));
	memzero_explicit(u, sizeof(u));
	return 0;
}
