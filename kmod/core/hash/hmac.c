// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/hash/hmac.h"

#define IPAD 0x36
#define OPAD 0x5c

static void mask_block(u8 *block, u8 mask)
{
	size_t i;

	for (i = 0; i < KG_HASH_MAX_BLOCK_SIZE; i++)
		block[i] ^= mask;
}

void kg_hmac_init(struct kg_hmac *m, enum kg_hash_id id, const void *key,
		  size_t key_len)
{
	const size_t block_size = kg_hashes[id].block_size;
	u8 *pad = m->outer_pad;

	memset(pad, 0, sizeof(m->outer_pad));
	if (key_len > block_size)
		kg_hash_digest_secret(id, key, key_len, pad);
	else if (key_len)
		memcpy(pad, key, key_len);

	mask_block(pad, IPAD);
	kg_hash_init_secret(&m->inner, id);
	kg_hash_update(&m->inner, pad, block_size);
	mask_block(pad, IPAD ^ OPAD);
}
EXPORT_SYMBOL_GPL(kg_hmac_init);

void kg_hmac_update(struct kg_hmac *m, const void *data, size_t len)
{
	kg_hash_update(&m->inner, data, len);
}
EXPORT_SYMBOL_GPL(kg_hmac_update);

void kg_hmac_outer(const struct kg_hmac *m, struct kg_hash *outer)
{
	const enum kg_hash_id id = m->inner.id;

	kg_hash_init_secret(outer, id);
	kg_hash_update(outer, m->outer_pad, kg_hashes[id].block_size);
}

void kg_hmac_final(struct kg_hmac *m, u8 *mac)
{
	u8 *inner_digest = m->outer_pad;
	struct kg_hash outer;

	kg_hmac_outer(m, &outer);
	kg_hash_final(&m->inner, inner_digest);
	kg_hash_update(&outer, inner_digest, kg_hashes[outer.id].digest_size);
	kg_hash_final(&outer, mac);
	memzero_explicit(m, sizeof(*m));
}
EXPORT_SYMBOL_GPL(kg_hmac_final);

void kg_hmac_digest(enum kg_hash_id id, const void *key, size_t key_len,
		    const void *data, size_t len, u8 *mac)
{
	struct kg_hmac m;

	kg_hmac_init(&m, id, key, key_len);
	kg_hmac_update(&m, data, len);
	kg_hmac_final(&m, mac);
}
