// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Chooses a code path for a run of blocks, and cuts the run into batches. */
#include "kmod/core/block/block_impl.h"

/* Runs a parallel operation. @vector is NULL for the portable path. */
static void run_batches(const struct kg_block_vector *vector,
			const struct kg_block_key *key, enum kg_block_op op,
			u8 *state, u8 *out, const u8 *in, size_t len)
{
	const bool chained = op == KG_OP_CBC_DECRYPT || op == KG_OP_CFB_DECRYPT;
	const size_t batch_size = vector ? vector->batch_size :
					   KG_PORTABLE_BATCH_SIZE;
	const unsigned int size = key->cipher->size;
	u8 last_ciphertext[KG_MAX_BLOCK_SIZE] = { 0 };
	size_t n;

	for (; len; len -= n, in += n, out += n) {
		n = min_t(size_t, len, batch_size);
		if (chained)
			kg_copy_block(last_ciphertext, in + n - size, size);
		/*
		 * The vector code does not carry out of the counter's low 64
		 * bits, so a batch ends where they wrap around.
		 */
		if (op == KG_OP_CTR && size > 8 &&
		    ~get_unaligned_be64(state + 8) < n / 16)
			n = 16 * (~get_unaligned_be64(state + 8) + 1);

		if (vector)
			vector->batch(key, op, state, out, in, n);
		else
			kg_block_batch_portable(key, op, state, out, in, n);

		if (chained)
			kg_copy_block(state, last_ciphertext, size);
		else
			kg_block_advance(op, size, state, n);
	}
}

/* Releases the vector unit after each KG_SIMD_CHUNK bytes. */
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

	/*
	 * For a single 64-bit block, kg_simd_begin() costs more than it saves.
	 */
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
