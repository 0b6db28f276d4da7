// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Chooses a code path for a run of blocks, and cuts the run into batches. */
#include "kmod/core/block/block_impl.h"

static void run_batches(const struct kg_block_vector *vector,
			const struct kg_block_key *key, enum kg_block_op op,
			u8 *state, u8 *out, const u8 *in, size_t len)
{
	const bool chained = op == KG_OP_CBC_DECRYPT || op == KG_OP_CFB_DECRYPT;
	const size_t most = vector ? vector->batch_size :
				     KG_PORTABLE_BATCH_SIZE;
	const unsigned int size = key->cipher->size;
	u8 last[KG_MAX_BLOCK_SIZE] = { 0 };
	size_t n;

	for (; len; len -= n, in += n, out += n) {
		n = min_t(size_t, len, most);
		if (chained)
			kg_copy_block(last, in + n - size, size);
		/* A vector's counters carry no further than 64 bits. */
		if (op == KG_OP_CTR && size > 8 &&
		    ~get_unaligned_be64(state + 8) < n / 16)
			n = 16 * (~get_unaligned_be64(state + 8) + 1);

		if (vector)
			vector->batch(key, op, state, out, in, n);
		else
			kg_block_batch_portable(key, op, state, out, in, n);

		if (chained)
			kg_copy_block(state, last, size);
		else
			kg_block_advance(op, size, state, n);
	}
}

static void run_vector(const struct kg_block_vector *vector,
		       const struct kg_block_key *key, enum kg_block_op op,
		       u8 *state, u8 *out, const u8 *in, size_t len)
{
	size_t at, n;

	for (at = 0; at < len; at += n) {
		n = min_t(size_t, len - at, KG_SIMD_CHUNK);
		kg_simd_begin();
		if (kg_op_is_serial(op))
			vector->chain(key, op, state, out ? out + at : NULL,
				      in + at, n);
		else
			run_batches(vector, key, op, state, out + at, in + at,
				    n);
		kg_simd_end();
	}
}

void kg_block_run(const struct kg_block_key *key, enum kg_block_op op,
		  u8 *state, u8 *out, const u8 *in, size_t len)
{
	const struct kg_block_vector *vector = kg_block_vector_for(key);
	const bool serial = kg_op_is_serial(op);

	/* A lone 64-bit block is not worth borrowing the vector unit for. */
	if (vector && len > KG_GOST28147_BLOCK_SIZE)
		run_vector(vector, key, op, state, out, in, len);
	else if (!serial)
		run_batches(NULL, key, op, state, out, in, len);
	else if (kg_is_kuznyechik(key))
		kg_kuznyechik_chain(key, state, out, in, len);
	else
		kg_gost28147_chain(key, op, state, out, in, len);
}
EXPORT_SYMBOL_GPL(kg_block_run);
