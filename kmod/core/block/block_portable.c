// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The modes whose blocks are independent, in portable C. */
#include "kmod/core/block/block_impl.h"
#include "kmod/core/bytes.h"

/*
 * Fills @states with the state that each block of a batch uses: its counter,
 * its tweak, or the block of ciphertext before it.
 */
static void derive_block_states(enum kg_block_op op, unsigned int size,
				const u8 *state, u8 *states, const u8 *in,
				size_t len)
{
	size_t at;

	kg_copy_block(states, state, size);
	if (op == KG_OP_CBC_DECRYPT || op == KG_OP_CFB_DECRYPT) {
		memcpy(states + size, in, len - size);
		return;
	}
	/* CNT's state is the last counter used, not the next one. */
	if (op == KG_OP_CNT)
		kg_block_advance(op, size, states, size);
	for (at = size; at < len; at += size) {
		kg_copy_block(states + at, states, size);
		kg_block_advance(op, size, states + at, at);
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
	u8 states[KG_PORTABLE_BATCH_SIZE];

	if (op == KG_OP_ENCRYPT || op == KG_OP_DECRYPT) {
		memmove(out, in, len);
		portable_ecb(key, op, out, len);
		return;
	}

	derive_block_states(op, key->cipher->size, state, states, in, len);
	if (op == KG_OP_CFB_DECRYPT || op == KG_OP_CNT || op == KG_OP_CTR) {
		/* out = in ^ E(state) */
		portable_ecb(key, op, states, len);
		kg_xor(out, in, states, len);
	} else {
		/*
		 * CBC: out = D(in) ^ state.
		 * XTS: out = E(in ^ state) ^ state, or the same with D.
		 */
		if (op == KG_OP_CBC_DECRYPT)
			memmove(out, in, len);
		else
			kg_xor(out, in, states, len);
		portable_ecb(key, op, out, len);
		kg_xor(out, out, states, len);
	}
	memzero_explicit(states, len);
}
