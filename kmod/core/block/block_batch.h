/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The parallel modes, for any cipher and vector width. batch_begin() prepares
 * the cipher's input, and batch_end() combines its output with the message:
 *
 *   mode             input            result
 *   ECB              in[i]            output
 *   CTR, CNT         counter[i]       output ^ in[i]
 *   CFB decryption   in[i - 1]        output ^ in[i]
 *   CBC decryption   in[i]            output ^ in[i - 1]
 *   XTS              in[i] ^ tweak[i] output ^ tweak[i]
 *
 * Before including this file, include lanes256.h or lanes512.h, and define
 * BLOCK_BYTES.
 */
#ifndef KG_BLOCK_BATCH_H
#define KG_BLOCK_BATCH_H

#include "kmod/core/block/block_impl.h"

#define VEC_BLOCKS (VEC_SIZE / BLOCK_BYTES)

#define for_each_vec(i, count) \
	kg_unroll              \
	for ((i) = 0; (i) < (count); (i)++)

/*
 * A loop over a batch is unrolled, so that the batch can stay in registers. A
 * file that has too few registers for that defines BATCH_IN_MEMORY.
 */
#ifdef BATCH_IN_MEMORY
#define for_each_in_batch(i, count) for ((i) = 0; (i) < (count); (i)++)
#else
#define for_each_in_batch for_each_vec
#endif

/*
 * The kernel has the compiler zero every local variable, even an array that
 * ends up in registers. This attribute exempts one.
 */
#if __has_attribute(__uninitialized__)
#define __batch __attribute__((__uninitialized__))
#else
#define __batch
#endif

/*
 * Makes the compiler load through @p again, rather than keep on the stack what
 * it loaded before.
 */
#define vec_reread(p) __asm__ volatile("" : "+r"(p))

/* Keeps the compiler from regrouping a sum across this point. */
#define vec_settle(v) __asm__("" : "+v"(v))

/* clang-format off */
/* vec_permute32(index, table)[i] = table[index[i]], on 32-bit words. */
VEC_OP2(__vec, vec32, vec_permute32, "vpermd")
/* Swaps the halves of each 128-bit lane. */
VEC_OP1(__vec, vec, vec_swap64, "vpshufd $0x4e,")
VEC_OP2(__vec, vec, zip_low_bytes, "vpunpcklbw")
VEC_OP2(__vec, vec, zip_high_bytes, "vpunpckhbw")
/* clang-format on */

static const u32 ordinals32[] = { 0, 1, 2,  3,	4,  5,	6,  7,
				  8, 9, 10, 11, 12, 13, 14, 15 };
static const u64 ordinals64[] = { 0, 1, 2, 3, 4, 5, 6, 7 };

/* Return: the 16 bytes at @p, in every 128-bit lane. */
static __always_inline __vec vec vec_repeat(const u8 *p)
{
	vec v;

	__asm__(VEC_BROADCAST128 " %1, %0"
		: "=v"(v)
		: "m"(*(const u8(*)[16])p));
	return v;
}

static __always_inline __vec void vec_store_lane(u8 *p, vec v)
{
	__asm__("vmovdqu %x1, %0" : "=m"(*(u8(*)[16])p) : "x"(v));
}

static __always_inline __vec vec vec_zero(void)
{
	return vec_load(ordinals64) & 0;
}

static __always_inline __vec vec vec_swab64(vec v)
{
	static const u8 order[] = { 7,	6,  5,	4,  3,	2,  1, 0,
				    15, 14, 13, 12, 11, 10, 9, 8 };

	return vec_shuffle(v, vec_repeat(order));
}

static __always_inline __vec vec repeat_block(const u8 *block)
{
	if (BLOCK_BYTES == 16)
		return vec_repeat(block);
	return (vec)((vec64)vec_zero() + get_unaligned_le64(block));
}

/* Return: in each 64-bit word of vector @i, its block's index in the batch. */
static __always_inline __vec vec64 block_numbers(unsigned int i)
{
	return (vec64)vec_load(ordinals64) / (BLOCK_BYTES / 8) + i * VEC_BLOCKS;
}

/*
 * Return: all ones in the last 64-bit word of each block, and zero elsewhere.
 */
static __always_inline __vec vec64 last_words(void)
{
	return -(((vec64)vec_load(ordinals64) | (BLOCK_BYTES == 8)) & 1);
}

/*
 * Return: vector @i of the @len bytes that start @back bytes before @in. Bytes
 * beyond those are zero.
 */
static __always_inline __vec vec load_input(const u8 *in, size_t len,
					    unsigned int i, size_t back)
{
	const size_t at = i * VEC_SIZE;

	if (likely(at + VEC_SIZE <= len))
		return vec_load(in + at - back);
	return at < len ? vec_load_part(in + at - back, len - at) : vec_zero();
}

/*
 * Return: the block of ciphertext before each block of vector @i. For the first
 * block of the batch, that is @state.
 */
static __always_inline __vec vec previous_blocks(const u8 *state, const u8 *in,
						 size_t len, unsigned int i)
{
	const vec32 from = (vec32)vec_load(ordinals32) - BLOCK_BYTES / 4;
	const vec first = (vec)(-(from >> 31));

	if (i)
		return load_input(in, len, i, BLOCK_BYTES);
	return (first & repeat_block(state)) |
	       (~first &
		(vec)vec_permute32(from, (vec32)load_input(in, len, 0, 0)));
}

/* Return: the big-endian counter @state + n, for each block n of vector @i. */
static __always_inline __vec vec ctr_counters(const u8 *state, unsigned int i)
{
	return vec_swab64((vec)((vec64)vec_swab64(repeat_block(state)) +
				(block_numbers(i) & last_words())));
}

/*
 * Return: the counter @state + (n + 1) * (C1, C2), for each block n of vector
 * @i. The high word is modulo 2^32 - 1, so its carry is added back. A batch is
 * too short for the products themselves to overflow.
 */
static __always_inline __vec vec cnt_counters(const u8 *state, unsigned int i)
{
	const u64 step = (u64)KG_CNT_HIGH_STEP << 32 | KG_CNT_LOW_STEP;
	const vec32 steps = (vec32)((block_numbers(i) + 1) * step);
	const vec32 sum = (vec32)repeat_block(state) + steps;

	return (vec)(sum + (vec32)((vec64)(vec32)(sum < steps) & 1ULL << 32));
}

/*
 * Reduces by x^128 = x^7 + x^2 + x + 1. @overflow holds the bits that were
 * shifted out of the tweak, and @rotated already includes their term for 1.
 */
static __always_inline __vec vec reduce_tweak(vec rotated, vec64 overflow)
{
	return vec_xor3(rotated, (vec)(overflow << 7), (vec)(overflow << 2)) ^
	       (vec)(overflow << 1);
}

/* Return: @tweak * x^n in GF(2^128), for @n up to 32. */
static __always_inline __vec vec times_x(vec64 tweak, vec64 n)
{
	const vec64 carry = (vec64)vec_swap64((vec)(tweak >> 1 >> (63 - n)));

	return reduce_tweak((vec)(tweak << n ^ carry), carry & ~last_words());
}

/*
 * Return: the tweaks of the blocks that lie four vectors later. The exponent of
 * x is a multiple of 8, so this is a rotation by whole bytes.
 */
static __always_inline __vec vec advance_four_vectors(vec tweak)
{
	vec rotated, overflow;

	__asm__("vpsrldq %3, %2, %1; vpalignr %3, %2, %2, %0"
		: "=v"(rotated), "=&v"(overflow)
		: "v"(tweak), "i"(16 - 4 * VEC_BLOCKS / 8));
	return reduce_tweak(rotated, (vec64)overflow);
}

static __always_inline __vec void add_tweaks(vec *v, unsigned int count,
					     const u8 *state)
{
	vec tweak[4] __batch;
	unsigned int i;

	for_each_vec(i, count) {
		tweak[i % 4] = i < 4 ? times_x((vec64)repeat_block(state),
					       block_numbers(i)) :
				       advance_four_vectors(tweak[i % 4]);
		v[i] ^= tweak[i % 4];
	}
}

static __always_inline bool is_xts(enum kg_block_op op)
{
	return BLOCK_BYTES == 16 &&
	       (op == KG_OP_XTS_ENCRYPT || op == KG_OP_XTS_DECRYPT);
}

/* Fills @count vectors with the cipher's input. */
static __always_inline __vec void batch_begin(vec *v, unsigned int count,
					      enum kg_block_op op,
					      const u8 *state, const u8 *in,
					      size_t len)
{
	unsigned int i;

	if (op == KG_OP_CTR) {
		for_each_vec(i, count)
			v[i] = ctr_counters(state, i);
	} else if (BLOCK_BYTES == 8 && op == KG_OP_CNT) {
		for_each_in_batch(i, count)
			v[i] = cnt_counters(state, i);
	} else if (BLOCK_BYTES == 8 && op == KG_OP_CFB_DECRYPT) {
		for_each_in_batch(i, count)
			v[i] = previous_blocks(state, in, len, i);
	} else {
		for_each_in_batch(i, count)
			v[i] = load_input(in, len, i, 0);
	}
	if (is_xts(op))
		add_tweaks(v, count, state);
}

/* Reads all that it needs of @in before it writes, so @out may be @in. */
static __always_inline __vec void batch_end(vec *v, unsigned int count,
					    enum kg_block_op op,
					    const u8 *state, u8 *out,
					    const u8 *in, size_t len)
{
	unsigned int i;

	vec_reread(state);
	vec_reread(in);
	vec_reread(len);

	if (is_xts(op)) {
		add_tweaks(v, count, state);
	} else if (op == KG_OP_CBC_DECRYPT) {
		for_each_in_batch(i, count)
			v[i] ^= previous_blocks(state, in, len, i);
	} else if (op != KG_OP_ENCRYPT && op != KG_OP_DECRYPT) {
		for_each_in_batch(i, count)
			v[i] ^= load_input(in, len, i, 0);
	}
	for_each_in_batch(i, count) {
		const size_t at = i * VEC_SIZE;

		if (likely(at + VEC_SIZE <= len))
			vec_store(out + at, v[i]);
		else if (at < len)
			vec_store_part(out + at, v[i], len - at);
	}
}

#endif
