// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * GOST 28147-89 and Magma with AVX2. gost28147.c gives the round's equation.
 *
 * VPSHUFB uses one table for all the bytes of a lane, but each byte of a word
 * has S-boxes of its own. So 32 blocks are transposed, until each vector (a
 * slice) holds the same byte of every block. During the rounds, bit 7 of each
 * byte is flipped, because AVX2 compares only signed bytes.
 */
#include "kmod/core/block/lanes256.h"

#define BLOCK_BYTES 8
#define SLICES BLOCK_BYTES

#include "kmod/core/block/block_batch.h"

/* clang-format off */
VEC_OP2(__vec, vec, greater, "vpcmpgtb")
VEC_OP2(__vec, vec, subtract_saturating, "vpsubsb")
/* This takes the low 16 bits of each word from a, and the high 16 from b. */
VEC_OP2(__vec, vec, join_halves, "vpblendw $0xaa,")
/* clang-format on */

static __always_inline __vec vec repeat_word(u32 word)
{
	return (vec)((vec32)vec_zero() + word);
}

/*
 * A byte's position has seven bits: three for its vector, and four for its
 * place in the lane. Each pass rotates those bits by one. Four passes transpose
 * the blocks into slices, and three more passes undo that.
 */
static __always_inline __vec void interleave(vec v[SLICES], unsigned int passes)
{
	vec old[SLICES] __batch;
	unsigned int pass, i;

	for_each_vec(pass, passes) {
		for_each_vec(i, SLICES)
			old[i] = v[i];
		for_each_vec(i, SLICES / 2) {
			v[2 * i] = zip_low_bytes(old[i], old[i + 4]);
			v[2 * i + 1] = zip_high_bytes(old[i], old[i + 4]);
		}
	}
}

/* Sets [i][n] to four copies of byte i of the negated key word n. */
static __always_inline __vec void negate_subkeys(u32 negated_keys[4][8],
						 const struct kg_block_key *key)
{
	const vec words = (vec)(-(vec32)vec_load(key->words)) ^ 0x80;
	const vec first = (vec)((vec32)vec_load(ordinals32) % 4 * 0x04040404);
	unsigned int i;

	for_each_vec(i, 4)
		vec_store(negated_keys[i], vec_shuffle(words, first + (u8)i));
}

/*
 * Computes @sum ^= rol32(K(@half + X), 11), a byte at a time. The addition is
 * done as @half - (-X), since a borrow is cheaper to detect than a carry.
 */
static __always_inline __vec void batch_round(const struct kg_sbox *sbox,
					      vec sum[4], const vec half[4],
					      const u32 negated_keys[4][8],
					      unsigned int subkey)
{
	vec borrow = vec_zero(), x[4] __batch;
	unsigned int n;

	vec_reread(sbox);
	for_each_vec(n, 4) {
		const vec k = repeat_word(negated_keys[n][subkey]);

		x[n] = half[n] - k;
		vec_settle(x[n]);
		x[n] += borrow;
		borrow = n ? greater(subtract_saturating(k, half[n]), borrow) :
			     greater(k, half[n]);
	}
	/*
	 * Bytes 2 and 3 go first, because they produce byte 0, where the next
	 * round's chain of borrows starts.
	 */
	for_each_vec(n, 4) {
		const unsigned int i = n ^ 2;
		const vec low = x[i] & 15, high = (vec)((vec32)x[i] >> 4) & 15;
		const u8(*tables)[16] = sbox->rotated[i];

		sum[(i + 1) % 4] ^= vec_shuffle(vec_repeat(tables[0]), low) ^
				    vec_shuffle(vec_repeat(tables[1]), high);
		sum[(i + 2) % 4] ^= vec_shuffle(vec_repeat(tables[2]), high);
		vec_settle(sum[(i + 1) % 4]);
		vec_settle(sum[(i + 2) % 4]);
	}
}

static __always_inline __vec void crypt_slices(const struct kg_block_key *key,
					       vec v[SLICES], bool inverse)
{
	const struct kg_sbox *sbox = key->cipher->sbox;
	vec n1[4] __batch, n2[4] __batch;
	u32 negated_keys[4][8] __aligned(VEC_SIZE);
	unsigned int round, i;

	negate_subkeys(negated_keys, key);
	interleave(v, 4);
	for_each_vec(i, 4) {
		n1[i] = v[i] ^ 0x80;
		n2[i] = v[i + 4] ^ 0x80;
	}
	for (round = 0; round < KG_GOST28147_ROUNDS; round += 2) {
		const unsigned int k = kg_gost28147_subkey(round, inverse);

		batch_round(sbox, n2, n1, negated_keys, k);
		batch_round(sbox, n1, n2, negated_keys, k ^ 1);
	}
	for_each_vec(i, 4) {
		v[i] = n2[i] ^ 0x80;
		v[i + 4] = n1[i] ^ 0x80;
	}
	interleave(v, 3);
	memzero_explicit(negated_keys, sizeof(negated_keys));
}

static __vec void batch(const struct kg_block_key *key, enum kg_block_op op,
			const u8 *state, u8 *out, const u8 *in, size_t len)
{
	const bool big_endian = key->cipher->kind == KG_MAGMA;
	vec v[SLICES] __batch;
	unsigned int i;

	batch_begin(v, SLICES, op, state, in, len);
	if (big_endian)
		for_each_vec(i, SLICES)
			v[i] = vec_swab64(v[i]);
	crypt_slices(key, v, kg_op_uses_inverse(op));
	if (big_endian)
		for_each_vec(i, SLICES)
			v[i] = vec_swab64(v[i]);
	batch_end(v, SLICES, op, state, out, in, len);
}

/*
 * The serial modes are limited by the latency of a round, so they hold a half
 * block differently: rotated right by 11, and repeated in every 32-bit word.
 * Bits 21 to 52 of two such words are then the half block itself, so adding the
 * key word there needs no rotation.
 */
static __always_inline u64 serial_subkey(u32 word)
{
	return (u64)word << 21;
}

static __always_inline __vec vec64 to_serial_form(u32 half)
{
	return (vec64)repeat_word(rol32(half, 32 - 11));
}

static __always_inline __vec u64 from_serial_form(vec64 half)
{
	u32 word;

	__asm__("vmovd %x1, %0" : "=r"(word) : "x"(half));
	return rol32(word, 11);
}

/*
 * Looks up the S-boxes for the low nibble of byte @low and for the high nibble
 * of byte @high, in one table.
 */
static __always_inline __vec vec look_up_two_sboxes(const struct kg_sbox *sbox,
						    unsigned int low,
						    unsigned int high,
						    vec index)
{
	return vec_shuffle(vec_repeat(sbox->low + 16 * low) |
				   vec_repeat(sbox->high + 16 * high),
			   index);
}

/* Return: @sum ^ K(@x + @subkey), which in this form is a whole round. */
static __always_inline __vec vec64 serial_round(const struct kg_sbox *sbox,
						vec64 sum, vec64 x, u64 subkey)
{
	const u64 outer = 0xf00ff00ff00ff00fULL;
	/*
	 * The low nibbles move to bytes 0 to 3, and the high ones to 8 to 11.
	 */
	const vec64 shifts = (vec64)vec_load(ordinals64) % 2 * 4 + 21;
	const vec nibbles = (vec)((x + subkey) >> shifts) & 15;
	/*
	 * a gets nibbles 0, 3, 4 and 7, and b gets nibbles 1, 2, 5 and 6, each
	 * in the byte that it came from.
	 */
	const vec a = vec_shuffle(nibbles, repeat_word(0x0b020900));
	const vec b = vec_shuffle(nibbles, repeat_word(0x030a0108));
	const vec64 from_a =
		(vec64)join_halves(look_up_two_sboxes(sbox, 0, 1, a),
				   look_up_two_sboxes(sbox, 2, 3, a));
	const vec64 from_b =
		(vec64)join_halves(look_up_two_sboxes(sbox, 1, 0, b),
				   look_up_two_sboxes(sbox, 3, 2, b));

	sum ^= from_a & outer;
	vec_settle(sum);
	return sum ^ (from_b & ~outer);
}

#include "kmod/core/block/gost28147_serial.h"

const struct kg_block_vector kg_gost28147_avx2 = {
	.batch = batch,
	.batch_size = SLICES * VEC_SIZE,
	.chain = chain,
};
