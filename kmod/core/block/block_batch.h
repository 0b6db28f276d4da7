/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The modes whose blocks are independent, for any cipher and vector width: what
 * goes into the cipher, and what becomes of its results. The includer defines
 * BLOCK_BYTES, and first includes lanes256.h or lanes512.h.
 */
#ifndef KG_X86_BLOCK_BATCH_H
#define KG_X86_BLOCK_BATCH_H

#include "kmod/core/block/block_impl.h"

#define VEC_BLOCKS (VEC_SIZE / BLOCK_BYTES)

#define for_each_vec(i, count) \
	kg_unroll              \
	for ((i) = 0; (i) < (count); (i)++)

/* A batch lives in registers, unless the includer has too few of them. */
#ifdef BATCH_IN_MEMORY
#define for_each_in_batch(i, count) for ((i) = 0; (i) < (count); (i)++)
#else
#define for_each_in_batch for_each_vec
#endif

/* The kernel has locals zeroed, even an array that ends up in registers. */
#if __has_attribute(__uninitialized__)
#define __batch __attribute__((__uninitialized__))
#else
#define __batch
#endif

/* Makes the compiler read through @p again, and not spill what it had read. */
#define vec_reread(p) __asm__ volatile("" : "+r"(p))

/* Keeps the compiler from regrouping a sum across this point. */
#define vec_settle(v) __asm__("" : "+v"(v))

/* clang-format off */
/* (index, table), in 32-bit words across the whole register. */
VEC_OP2(__vec, vec32, vec_permute32, "vpermd")
/* Swaps the halves of each 128-bit lane. */
VEC_OP1(__vec, vec, vec_swap64, "vpshufd $0x4e,")
VEC_OP2(__vec, vec, zip_low_bytes, "vpunpcklbw")
VEC_OP2(__vec, vec, zip_high_bytes, "vpunpckhbw")
/* clang-format on */

static const u32 ordinals32[] = { 0, 1, 2,  3,	4,  5,	6,  7,
				  8, 9, 10, 11, 12, 13, 14, 15 };
static const u64 ordinals64[] = { 0, 1, 2, 3, 4, 5, 6, 7 };

/* 16 bytes, in every 128-bit lane. */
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

/* In each 64-bit word of vector @i, the number of its block in the batch. */
static __always_inline __vec vec64 block_numbers(unsigned int i)
{
	return (vec64)vec_load(ordinals64) / (BLOCK_BYTES / 8) + i * VEC_BLOCKS;
}

/* All ones in the last 64-bit word of each block. */
static __always_inline __vec vec64 last_words(void)
{
	return -(((vec64)vec_load(ordinals64) | (BLOCK_BYTES == 8)) & 1);
}

/* Vector @i of @len bytes that start @back bytes before @in; then zeros. */
static __always_inline __vec vec data(const u8 *in, size_t len, unsigned int i,
				      size_t back)
{
	const size_t at = i * VEC_SIZE;

	if (likely(at + VEC_SIZE <= len))
		return vec_load(in + at - back);
	return at < len ? vec_load_part(in + at - back, len - at) : vec_zero();
}

/* For each block, the one before it. */
static __always_inline __vec vec previous(const u8 *state, const u8 *in,
					  size_t len, unsigned int i)
{
	const vec32 from = (vec32)vec_load(ordinals32) - BLOCK_BYTES / 4;
	const vec first = (vec)(-(from >> 31));

	if (i)
		return data(in, len, i, BLOCK_BYTES);
	return (first & repeat_block(state)) |
	       (~first & (vec)vec_permute32(from, (vec32)data(in, len, 0, 0)));
}

static __always_inline __vec vec ctr_counters(const u8 *state, unsigned int i)
{
	return vec_swab64((vec)((vec64)vec_swab64(repeat_block(state)) +
				(block_numbers(i) & last_words())));
}

/* A batch is too short for a multiple of either step to overflow. */
static __always_inline __vec vec cnt_counters(const u8 *state, unsigned int i)
{
	const u64 step = (u64)KG_CNT_HIGH_STEP << 32 | KG_CNT_LOW_STEP;
	const vec32 steps = (vec32)((block_numbers(i) + 1) * step);
	const vec32 sum = (vec32)repeat_block(state) + steps;

	return (vec)(sum + (vec32)((vec64)(vec32)(sum < steps) & 1ULL << 32));
}

/* The bits that leave a tweak come back: once in @rotated, and thrice here. */
static __always_inline __vec vec fold_over(vec rotated, vec64 over)
{
	return vec_xor3(rotated, (vec)(over << 7), (vec)(over << 2)) ^
	       (vec)(over << 1);
}

/* Multiplies by x^n, as advance_tweak() does, for @n up to 32. */
static __always_inline __vec vec times_x(vec64 tweak, vec64 n)
{
	const vec64 carry = (vec64)vec_swap64((vec)(tweak >> 1 >> (63 - n)));

	return fold_over((vec)(tweak << n ^ carry), carry & ~last_words());
}

/* The tweak of four vectors on. That is a move by whole bytes. */
static __always_inline __vec vec skip_four(vec tweak)
{
	vec rotated, over;

	__asm__("vpsrldq %3, %2, %1; vpalignr %3, %2, %2, %0"
		: "=v"(rotated), "=&v"(over)
		: "v"(tweak), "i"(16 - 4 * VEC_BLOCKS / 8));
	return fold_over(rotated, (vec64)over);
}

static __always_inline __vec void add_tweaks(vec *v, unsigned int count,
					     const u8 *state)
{
	vec tweak[4] __batch;
	unsigned int i;

	for_each_vec(i, count) {
		tweak[i % 4] = i < 4 ? times_x((vec64)repeat_block(state),
					       block_numbers(i)) :
				       skip_four(tweak[i % 4]);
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
			v[i] = previous(state, in, len, i);
	} else {
		for_each_in_batch(i, count)
			v[i] = data(in, len, i, 0);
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
			v[i] ^= previous(state, in, len, i);
	} else if (op != KG_OP_ENCRYPT && op != KG_OP_DECRYPT) {
		for_each_in_batch(i, count)
			v[i] ^= data(in, len, i, 0);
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
