// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The modes whose blocks are independent, in portable C. */
#include "kmod/core/block/block_impl.h"
#include "kmod/core/bytes.h"

/* The value that each block of a batch takes from the state. */
static void spread_state(enum kg_block_op op, unsigned int size,
			 const u8 *state, u8 *values, const u8 *in, size_t len)
{
	size_t at;

	kg_copy_block(values, state, size);
	if (op == KG_OP_CBC_DECRYPT || op == KG_OP_CFB_DECRYPT) {
		memcpy(values + size, in, len - size);
		return;
	}
	if (op == KG_OP_CNT)
		kg_block_advance(op, size, values, size);
	for (at = size; at < len; at += size) {
		kg_copy_block(values + at, values, size);
		kg_block_advance(op, size, values + at, at);
	}
}

static void portable_ecb(const struct kg_block_key *key, enum kg_block_op op,
			 u8 *blocks, size_t len)
{
	if (kg_is_kuznyechik(key))
		kg_kuznyechik_ecb(key, blocks, len, kg_op_uses_inverse(op));
	else
		kg_gost28147_ecb(key, blocks, len, kg_op_uses_inverse(op));
}

void kg_block_batch_portable(const struct kg_block_key *key,
			     enum kg_block_op op, const u8 *state, u8 *out,
			     const u8 *in, size_t len)
{
	u8 values[KG_PORTABLE_BATCH_SIZE];

	if (op == KG_OP_ENCRYPT || op == KG_OP_DECRYPT) {
		memmove(out, in, len);
		portable_ecb(key, op, out, len);
		return;
	}

	spread_state(op, key->cipher->size, state, values, in, len);
	if (op == KG_OP_CFB_DECRYPT || op == KG_OP_CNT || op == KG_OP_CTR) {
		portable_ecb(key, op, values, len);
		kg_xor(out, in, values, len);
	} else {
		if (op == KG_OP_CBC_DECRYPT)
			memmove(out, in, len);
		else
			kg_xor(out, in, values, len);
		portable_ecb(key, op, out, len);
		kg_xor(out, out, values, len);
	}
	memzero_explicit(values, len);
}
