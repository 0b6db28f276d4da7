// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Advances the counter of CNT or CTR, or the tweak of XTS. */
#include "kmod/core/block/block_impl.h"

/*
 * The most blocks by which a tweak advances in one step. The bits that overflow
 * are shifted left by up to 7, and must still fit in 64.
 */
#define TWEAK_STEP 32

/*
 * low += blocks * C2 modulo 2^32, and high += blocks * C1 modulo 2^32 - 1. For
 * the latter, each carry out of the word is added back in at bit 0.
 */
static void advance_cnt(u8 *counter, u32 blocks)
{
	u64 high = get_unaligned_le32(counter + 4) +
		   (u64)blocks * KG_CNT_HIGH_STEP;

	high = (u32)high + (high >> 32);
	put_unaligned_le32(get_unaligned_le32(counter) +
				   blocks * KG_CNT_LOW_STEP,
			   counter);
	put_unaligned_le32(high + (high >> 32), counter + 4);
}

/* The counter is a big-endian number as long as the block. */
static void advance_ctr(u8 *counter, unsigned int size, size_t blocks)
{
	const u64 low = get_unaligned_be64(counter + size - 8) + blocks;

	put_unaligned_be64(low, counter + size - 8);
	if (size > 8 && low < blocks)
		put_unaligned_be64(get_unaligned_be64(counter) + 1, counter);
}

/* Multiplies the tweak by x^blocks, modulo x^128 + x^7 + x^2 + x + 1. */
static void advance_tweak(u8 *tweak, size_t blocks)
{
	u64 low = get_unaligned_le64(tweak);
	u64 high = get_unaligned_le64(tweak + 8);

	while (blocks) {
		const unsigned int n = min_t(size_t, blocks, TWEAK_STEP);
		const u64 overflow = high >> (64 - n);

		high = high << n | low >> (64 - n);
		low = low << n ^ overflow << 7 ^ overflow << 2 ^ overflow << 1 ^
		      overflow;
		blocks -= n;
	}
	put_unaligned_le64(low, tweak);
	put_unaligned_le64(high, tweak + 8);
}

void kg_block_advance(enum kg_block_op op, unsigned int block_size, u8 *state,
		      size_t len)
{
	size_t blocks = block_size == 8 ? len / 8 : len / 16;

	if (op == KG_OP_CTR) {
		advance_ctr(state, block_size, blocks);
	} else if (op == KG_OP_XTS_ENCRYPT || op == KG_OP_XTS_DECRYPT) {
		advance_tweak(state, blocks);
	} else if (op == KG_OP_CNT) {
		for (; blocks > 1U << 31; blocks -= 1U << 31)
			advance_cnt(state, 1U << 31);
		advance_cnt(state, blocks);
	}
}
