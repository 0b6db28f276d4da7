// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GOST 28147-89 and Magma with AVX-512. gost28147.c gives the equations. */
#include "kmod/core/block/lanes512.h"

#define BLOCK_BYTES 8
/*
 * Each pair of vectors is sorted into one vector of N1 and one of N2. This many
 * pairs hide the latency of a round.
 */
#define PAIRS 8
#define BATCH_SIZE (2 * PAIRS * VEC_SIZE)

#include "kmod/core/block/block_batch.h"

/* clang-format off */
VEC_OP2(__vec, vec, even_words, "vshufps $0x88,")
VEC_OP2(__vec, vec, odd_words, "vshufps $0xdd,")
VEC_OP2(__vec, vec, zip_low_words, "vpunpckldq")
VEC_OP2(__vec, vec, zip_high_words, "vpunpckhdq")
/* clang-format on */

static __always_inline __vec vec rotate(vec half, unsigned int bits)
{
	return (vec)((vec32)half << bits | (vec32)half >> (32 - bits));
}

/*
 * Return: @sum ^ K(rol32(@half, 11) + @subkey). The halves are kept rotated
 * right by 11, so that one instruction can XOR both lookups into @sum. A
 * lookup's index is a nibble, with the position of its byte in bits 4 and 5.
 */
static __always_inline __vec vec batch_round(const struct kg_sbox *sbox,
					     vec sum, vec half, u32 subkey)
{
	const vec32 x = (vec32)rotate(half, 11) + subkey;
	const vec low = (vec)((x & 0x0f0f0f0f) | 0x30201000);
	const vec high = (vec)((x >> 4 & 0x0f0f0f0f) | 0x30201000);

	return xor3_512(sum, permute512(low, vec_load(sbox->low)),
			permute512(high, vec_load(sbox->high)));
}

static __always_inline __vec void crypt_pairs(const struct kg_block_key *key,
					      vec *v, unsigned int pairs,
					      bool inverse)
{
	const struct kg_sbox *sbox = key->cipher->sbox;
	vec n1[PAIRS] __batch, n2[PAIRS] __batch;
	unsigned int round, i;

	for_each_vec(i, pairs) {
		n1[i] = rotate(even_words(v[2 * i], v[2 * i + 1]), 32 - 11);
		n2[i] = rotate(odd_words(v[2 * i], v[2 * i + 1]), 32 - 11);
	}
	for (round = 0; round < KG_GOST28147_ROUNDS; round += 2) {
		const unsigned int k = kg_gost28147_subkey(round, inverse);

		for_each_vec(i, pairs)
			n2[i] = batch_round(sbox, n2[i], n1[i], key->words[k]);
		for_each_vec(i, pairs)
			n1[i] = batch_round(sbox, n1[i], n2[i],
					    key->words[k ^ 1]);
	}
	for_each_vec(i, pairs) {
		n1[i] = rotate(n1[i], 11);
		n2[i] = rotate(n2[i], 11);
		v[2 * i] = zip_low_words(n2[i], n1[i]);
		v[2 * i + 1] = zip_high_words(n2[i], n1[i]);
	}
}

static __always_inline __vec void run_pairs(unsigned int pairs,
					    const struct kg_block_key *key,
					    enum kg_block_op op,
					    const u8 *state, u8 *out,
					    const u8 *in, size_t len)
{
	const bool big_endian = key->cipher->kind == KG_MAGMA;
	vec v[2 * PAIRS] __batch;
	unsigned int i;

	batch_begin(v, 2 * pairs, op, state, in, len);
	if (big_endian)
		for_each_vec(i, 2 * pairs)
			v[i] = vec_swab64(v[i]);
	crypt_pairs(key, v, pairs, kg_op_uses_inverse(op));
	if (big_endian)
		for_each_vec(i, 2 * pairs)
			v[i] = vec_swab64(v[i]);
	batch_end(v, 2 * pairs, op, state, out, in, len);
}

static __vec void batch(const struct kg_block_key *key, enum kg_block_op op,
			const u8 *state, u8 *out, const u8 *in, size_t len)
{
	if (len <= 2 * VEC_SIZE)
		run_pairs(1, key, op, state, out, in, len);
	else
		run_pairs(PAIRS, key, op, state, out, in, len);
}

/*
 * The serial modes are limited by the latency of a round, so they hold a half
 * block differently: spread over eight bytes, with one nibble in each. The key
 * word has ones between its nibbles, which pass the carries along. One lookup
 * then serves all eight S-boxes, and the rotation by 11 becomes a rotation by
 * 19. Between rounds, a half block is kept as the lookup leaves it, before that
 * rotation.
 */
#define NIBBLES 0x0f0f0f0f0f0f0f0fULL
#define ROTATE(x, n) ((x) << (n) | (x) >> (64 - (n)))

static __always_inline u64 spread_nibbles(u32 word)
{
	u64 bytes;

	__asm__("pdep %2, %1, %0" : "=r"(bytes) : "r"((u64)word), "r"(NIBBLES));
	return bytes;
}

static __always_inline u64 serial_subkey(u32 word)
{
	return spread_nibbles(word) | ~NIBBLES;
}

static __always_inline __vec vec64 to_serial_form(u32 half)
{
	const u64 bytes = spread_nibbles(half);

	return (vec64)vec_zero() + ROTATE(bytes, 64 - 19);
}

static __always_inline __vec u64 from_serial_form(vec64 half)
{
	u64 word;

	__asm__("vmovq %x1, %0; rol $19, %0; pext %2, %0, %0"
		: "=&r"(word)
		: "v"(half), "r"(NIBBLES)
		: "cc");
	return word;
}

/*
 * Return: @sum ^ K(@x + @subkey), which in this form is a whole round. @sum is
 * ready a round earlier than @x, so it is XORed into the table and not into the
 * result. That leaves four instructions that depend on @x.
 */
static __always_inline __vec vec64 serial_round(const struct kg_sbox *sbox,
						vec64 sum, vec64 x, u64 subkey)
{
	const vec box_of_entry =
		(vec)((vec64)vec_load(ordinals64) / 2 * 0x0101010101010101ULL);
	const vec64 index = ((ROTATE(x, 19) + subkey) & NIBBLES) |
			    0x7060504030201000ULL;
	const vec high = vec_load(sbox->spread + VEC_SIZE) ^
			 vec_shuffle((vec)sum, box_of_entry + 4);
	const vec low = vec_load(sbox->spread) ^
			vec_shuffle((vec)sum, box_of_entry);

	return (vec64)permute2_512((vec)index, low, high);
}

#include "kmod/core/block/gost28147_serial.h"

const struct kg_block_vector kg_gost28147_avx512 = {
	.batch = batch,
	.batch_size = BATCH_SIZE,
	.chain = chain,
};
