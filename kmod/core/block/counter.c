// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Advances the counter of CNT or CTR, or the tweak of XTS. */
#include "kmod/core/block/block_impl.h"

/* A tweak can be advanced by up to 57 blocks in one step. */
#define TWEAK_STEP 32

/* Each carry out of the high word comes back in at the bottom. */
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

static void advance_ctr(u8 *counter, unsigned int size, size_t blocks)
{
	const u64 low = get_unaligned_be64(counter + size - 8) + blocks;

	put_unaligned_be64(low, counter + size - 8);
	if (size > 8 && low < blocks)
		put_unaligned_be64(get_unaligned_be64(counter) + 1, counter);
}

/* Multiplies by x^blocks, modulo x^128 + x^7 + x^2 + x + 1. */
static void advance_tweak(u8 *tweak, size_t blocks)
{
	u64 low = get_unaligned_le64(tweak),
	    high = get_unaligned_le64(tweak + 8);

	while (blocks) {
		const unsigned int n = min_t(size_t, blocks, TWEAK_STEP);
		const u64 over = high >> (64 - n);

		high = high << n | low >> (64 - n);
		low = low << n ^ over << 7 ^ over << 2 ^ over << 1 ^ over;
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
