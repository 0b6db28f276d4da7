// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Kuznyechik (RFC 7801) in portable C. */
#include "kmod/core/block/block_impl.h"

#define SIZE KG_KUZNYECHIK_BLOCK_SIZE
#define LAST (KG_KUZNYECHIK_ROUND_KEYS - 1)

/* Bytes 0 to 7 and 8 to 15 of a block, each read as little-endian. */
struct block {
	u64 low, high;
};

/*
 * At [j][x], ls_table has the share in L(S(a)) of a byte x at position j, and
 * ls_inverse_table its share in L^-1(S^-1(a)).
 */
#include "gen/kuznyechik.h"
#include "gen/kuznyechik_constants.h"

static __always_inline struct block load(const u8 *p)
{
	return (struct block){ get_unaligned_le64(p),
			       get_unaligned_le64(p + 8) };
}

static __always_inline struct block entry(const u64 words[2])
{
	return (struct block){ words[0], words[1] };
}

static __always_inline void store(u8 *p, struct block a)
{
	put_unaligned_le64(a.low, p);
	put_unaligned_le64(a.high, p + 8);
}

static __always_inline struct block add(struct block a, struct block b)
{
	return (struct block){ a.low ^ b.low, a.high ^ b.high };
}

static __always_inline u8 byte_at(struct block a, unsigned int j)
{
	return (j < 8 ? a.low : a.high) >> 8 * (j % 8);
}

static __always_inline struct block look_up(const u64 table[][256][2],
					    struct block a)
{
	struct block sum = { 0, 0 };
	unsigned int j;

	kg_unroll
	for (j = 0; j < SIZE; j++)
		sum = add(sum, entry(table[j][byte_at(a, j)]));
	return sum;
}

static struct block substitute(const u8 box[256], struct block a)
{
	struct block b = { 0, 0 };
	unsigned int j;

	kg_unroll
	for (j = 0; j < 8; j++) {
		b.low |= (u64)box[byte_at(a, j)] << 8 * j;
		b.high |= (u64)box[byte_at(a, j + 8)] << 8 * j;
	}
	return b;
}

/* All ones if @bit, which is 0 or 1. The compiler is not to see a choice. */
static __always_inline u64 mask_of(u32 bit)
{
	__asm__("" : "+r"(bit));
	return -(u64)bit;
}

/* pi[x], having read all of pi. */
static u32 pi_table_free(u32 x)
{
	u64 row = 0;
	u32 i, half;

	for (i = 0; i < 32; i++)
		row |= get_unaligned_le64(pi + 8 * i) &
		       mask_of(((i ^ x >> 3) - 1) >> 31);
	half = row ^ ((row ^ row >> 32) & mask_of(x >> 2 & 1));
	return half >> 8 * (x & 3) & 0xff;
}

/* L is linear, so each bit of S(a) adds an entry whose place is public. */
static struct block ls_table_free(struct block a)
{
	struct block sum = { 0, 0 };
	unsigned int j, bit;

	for (j = 0; j < SIZE; j++) {
		const u32 s = pi_table_free(byte_at(a, j));

		for (bit = 0; bit < 8; bit++) {
			const u64 *share = ls_table[j][pi_inverse[1 << bit]];
			const u64 mask = mask_of(s >> bit & 1);

			sum.low ^= share[0] & mask;
			sum.high ^= share[1] & mask;
		}
	}
	return sum;
}

static __always_inline struct block ls(const struct kg_block_key *key,
				       struct block a)
{
	return key->table_free ? ls_table_free(a) : look_up(ls_table, a);
}

void kg_kuznyechik_expand(struct kg_block_key *key)
{
	struct block a1 = load(key->round[0]), a0 = load(key->round[1]);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(constants); i++) {
		const struct block next =
			add(ls(key, add(a1, load(constants[i]))), a0);

		a0 = a1;
		a1 = next;
		if (i % 8 == 7) {
			store(key->round[i / 4 + 1], a1);
			store(key->round[i / 4 + 2], a0);
		}
	}
}

static struct block encrypt_block(const struct kg_block_key *key,
				  struct block a)
{
	unsigned int i;

	for (i = 0; i < LAST; i++)
		a = ls(key, add(a, load(key->round[i])));
	return add(a, load(key->round[LAST]));
}

static struct block l_inverse(struct block a)
{
	return look_up(ls_inverse_table, substitute(pi, a));
}

/* L^-1 is moved ahead of adding each key, so that it joins S^-1 in a table. */
static void decrypt_blocks(const struct kg_block_key *key, u8 *blocks,
			   size_t len)
{
	struct block moved[LAST + 1];
	unsigned int i;

	for (i = 1; i <= LAST; i++)
		moved[i] = l_inverse(load(key->round[i]));
	for (; len; len -= SIZE, blocks += SIZE) {
		struct block a = add(l_inverse(load(blocks)), moved[LAST]);

		for (i = LAST - 1; i; i--)
			a = add(look_up(ls_inverse_table, a), moved[i]);
		store(blocks,
		      add(substitute(pi_inverse, a), load(key->round[0])));
	}
	memzero_explicit(moved, sizeof(moved));
}

void kg_kuznyechik_ecb(const struct kg_block_key *key, u8 *blocks, size_t len,
		       bool inverse)
{
	if (inverse) {
		decrypt_blocks(key, blocks, len);
		return;
	}
	for (; len; len -= SIZE, blocks += SIZE)
		store(blocks, encrypt_block(key, load(blocks)));
}

void kg_kuznyechik_chain(const struct kg_block_key *key, u8 *state, u8 *out,
			 const u8 *in, size_t len)
{
	struct block a = load(state);
	size_t at;

	for (at = 0; at < len; at += SIZE) {
		a = encrypt_block(key, add(a, load(in + at)));
		if (out)
			store(out + at, a);
	}
	store(state, a);
}
