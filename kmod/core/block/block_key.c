// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Expands the key of a block cipher, and recovers the raw key. */
#include "kmod/core/block/block_impl.h"

void kg_block_rekey(struct kg_block_key *key, const u8 raw[KG_KEY_SIZE])
{
	const struct kg_block_vector *vector;
	unsigned int i;

	if (!kg_is_kuznyechik(key)) {
		for (i = 0; i < ARRAY_SIZE(key->words); i++, raw += 4)
			key->words[i] = key->cipher->kind == KG_MAGMA ?
						get_unaligned_be32(raw) :
						get_unaligned_le32(raw);
		return;
	}

	memcpy(key->round, raw, KG_KEY_SIZE);
	vector = kg_block_vector_for(key);
	if (vector) {
		kg_simd_begin();
		vector->expand(key);
		kg_simd_end();
	} else {
		kg_kuznyechik_expand(key);
	}
}

void kg_block_setkey(struct kg_block_key *key,
		     const struct kg_block_cipher *cipher,
		     const u8 raw[KG_KEY_SIZE])
{
	key->cipher = cipher;
	key->table_free = false;
	kg_block_rekey(key, raw);
}
EXPORT_SYMBOL_GPL(kg_block_setkey);

void kg_block_getkey(const struct kg_block_key *key, u8 raw[KG_KEY_SIZE])
{
	unsigned int i;

	if (kg_is_kuznyechik(key)) {
		memcpy(raw, key->round, KG_KEY_SIZE);
		return;
	}
	for (i = 0; i < ARRAY_SIZE(key->words); i++, raw += 4)
		if (key->cipher->kind == KG_MAGMA)
			put_unaligned_be32(key->words[i], raw);
		else
			put_unaligned_le32(key->words[i], raw);
}
