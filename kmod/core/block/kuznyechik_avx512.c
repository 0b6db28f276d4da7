// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Kuznyechik with AVX-512 and GFNI. kuznyechik.c gives the cipher's equations.
 *
 * Kuznyechik's field is isomorphic to that of AES, in which one instruction
 * multiplies 64 pairs of bytes, so bytes are mapped into that field. Up to 512
 * bytes, blocks keep their order in memory, four to a register. Longer batches
 * are transposed, as kuznyechik_sliced.h describes.
 */
#include "kmod/core/block/lanes512.h"

#define BLOCK_BYTES 16
#define VECTORS 8

#include "kmod/core/block/block_batch.h"

/* This defines to_aes, from_aes, taps, sboxes and diagonals. */
#include "gen/kuznyechik_avx512.h"

/* clang-format off */
/* These move word i of a block to i + 1 and to i + 3, modulo 4. */
VEC_OP1(__vec, vec, rotate_one_word, "vpshufd $0x93,")
VEC_OP1(__vec, vec, rotate_three_words, "vpshufd $0x39,")
/* clang-format on */

static __always_inline __vec vec to_basis(vec a, bool inverse __maybe_unused)
{
	return affine512(a, vec_load(to_aes));
}

static __always_inline __vec vec from_basis(vec a, bool inverse __maybe_unused)
{
	return affine512(a, vec_load(from_aes));
}

static __always_inline __vec vec substitute(vec a, bool inverse)
{
	return lookup_many512((const vec *)sboxes[inverse], a);
}

/*
 * Return: L(@a) ^ @addend, or the same with L^-1. L's matrix is split into 16
 * diagonals, so that
 *
 *   L(a) = sum over w and b of rotate_words(factors[w][b] * rotate(a, b), w)
 *
 * where w and b run from 0 to 3, and rotate() moves the bytes within each word.
 * The terms share their rotations, so only six are needed.
 */
static __always_inline __vec vec linear(vec a, vec addend, bool inverse)
{
	const u8(*factors)[4][VEC_SIZE] = diagonals[inverse];
	const vec32 words = (vec32)a;
	vec rotated[4], sum[4], product[4];
	unsigned int word, byte;

	vec_reread(factors);
	rotated[0] = a;
	for_each_vec(byte, 3)
		rotated[byte + 1] = (vec)(words << (8 + 8 * byte) |
					  words >> (24 - 8 * byte));
	for_each_vec(word, 4) {
		/* sum[0] needs no rotation, so it is computed last. */
		for_each_vec(byte, 4)
			product[byte] =
				gf_mul512(rotated[byte],
					  vec_load(factors[3 - word][byte]));
		sum[3 - word] = xor3_512(product[0], product[1], product[2]);
		if (word == 3)
			sum[0] = xor3_512(sum[0], product[3], addend);
		else
			sum[3 - word] ^= product[3];
	}
	return xor3_512(rotate_three_words(sum[3]) ^ vec_swap64(sum[2]),
			rotate_one_word(sum[1]), sum[0]);
}

static __always_inline __vec vec ls(vec a, vec addend)
{
	return linear(lookup512((const vec *)sboxes[0], a), addend, false);
}

#include "kmod/core/block/kuznyechik_serial.h"
#include "kmod/core/block/kuznyechik_sliced.h"

static __always_inline __vec vec times(unsigned int tap, vec a)
{
	return gf_mul512(a, vec_load(taps[tap]));
}

/*
 * CELL(0) is the result of the previous step, so it gets a product of its own,
 * which keeps the chain of dependent instructions short.
 */
static __always_inline __vec void shift_register(vec v[SLICES], bool inverse)
{
	unsigned int step;

	for_each_vec(step, SLICES) {
		const vec pair2 = CELL_PAIR(2);
		vec sum = xor3_512(CELL(15), CELL(6), CELL(8));

		sum = xor3_512(sum, times(BY_251, CELL(7)),
			       times(BY_192, CELL_PAIR(5)));
		sum = xor3_512(sum, times(BY_194, CELL_PAIR(4)), pair2);
		sum = xor3_512(sum, times(BY_148, CELL(14) ^ pair2),
			       times(BY_16,
				     xor3_512(pair2, CELL(3), CELL(11))));
		CELL(15) = xor3_512(sum, times(BY_32, CELL_PAIR(1)),
				    times(BY_148, CELL(0)));
	}
}

static __always_inline __vec void
substitute_slices(vec v[SLICES], const u32 key[SLICES], bool inverse)
{
	unsigned int i;

	for_each_vec(i, SLICES)
		if (inverse)
			v[i] = (vec)((vec32)substitute(v[i], true) ^ key[i]);
		else
			v[i] = substitute((vec)((vec32)v[i] ^ key[i]), false);
}

static __always_inline __vec void
encrypt_vectors(const struct kg_block_key *key, vec *v, unsigned int count)
{
	unsigned int round, i;

	for_each_vec(i, count)
		v[i] = to_basis(v[i] ^ vec_repeat(key->round[0]), false);
	for (round = 1; round < KG_KUZNYECHIK_ROUND_KEYS; round++) {
		const vec k = load_block(key->round[round]);

		for_each_vec(i, count)
			v[i] = substitute(v[i], false);
		for_each_vec(i, count)
			v[i] = linear(v[i], k, false);
	}
	for_each_vec(i, count)
		v[i] = from_basis(v[i], false);
}

static __always_inline __vec void
decrypt_vectors(const struct kg_block_key *key, vec *v, unsigned int count)
{
	unsigned int round = KG_KUZNYECHIK_ROUND_KEYS - 1, i;

	for_each_vec(i, count)
		v[i] = to_basis(v[i] ^ vec_repeat(key->round[round]), true);
	for (; round; round--) {
		const vec k = load_block(key->round[round - 1]);

		for_each_vec(i, count)
			v[i] = linear(v[i], vec_zero(), true);
		for_each_vec(i, count)
			v[i] = substitute(v[i], true) ^ k;
	}
	for_each_vec(i, count)
		v[i] = from_basis(v[i], false);
}

static __always_inline __vec void run_vectors(unsigned int count,
					      const struct kg_block_key *key,
					      enum kg_block_op op,
					      const u8 *state, u8 *out,
					      const u8 *in, size_t len)
{
	vec v[SLICES] __batch;

	batch_begin(v, count, op, state, in, len);
	if (count == SLICES && kg_op_uses_inverse(op))
		crypt_slices(key, v, true);
	else if (count == SLICES)
		crypt_slices(key, v, false);
	else if (kg_op_uses_inverse(op))
		decrypt_vectors(key, v, count);
	else
		encrypt_vectors(key, v, count);
	batch_end(v, count, op, state, out, in, len);
}

static __vec void batch(const struct kg_block_key *key, enum kg_block_op op,
			const u8 *state, u8 *out, const u8 *in, size_t len)
{
	if (len <= VEC_SIZE)
		run_vectors(1, key, op, state, out, in, len);
	else if (len <= VECTORS * VEC_SIZE)
		run_vectors(VECTORS, key, op, state, out, in, len);
	else
		run_vectors(SLICES, key, op, state, out, in, len);
}

const struct kg_block_vector kg_kuznyechik_avx512 = {
	.batch = batch,
	.batch_size = SLICES * VEC_SIZE,
	.chain = chain,
	.expand = expand,
};
