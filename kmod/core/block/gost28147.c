// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GOST 28147-89 and Magma in general registers. */
#include "kmod/core/block/block_impl.h"

/* So many blocks at once hide the latency of the table lookups. */
#define WAYS 4

/* The low half of @wheel, rotated right by @count mod 64. */
static __always_inline u32 turn(u64 wheel, u32 count)
{
#ifdef KG_X86
	/* From C, gcc masks the count or makes two shifts. */
	__asm__("rorq %%cl, %0" : "+r"(wheel) : "c"(count) : "cc");
	return wheel;
#else
	/* In halves, since a 32-bit CPU would branch on a count of 32 or more. */
	const u32 low = wheel, high = wheel >> 32;
	const u32 swap = (low ^ high) & -(count >> 5 & 1);

	return (low ^ swap) >> (count & 31) | (high ^ swap)
						      << 1 << (~count & 31);
#endif
}

/* The shifter is the busiest unit, and x86 can do this without it. */
static __always_inline u32 second_byte(u32 x)
{
#ifdef KG_X86
	u32 byte;

	__asm__("movzbl %h1, %0" : "=c"(byte) : "Q"(x));
	return byte;
#else
	return x >> 8;
#endif
}

/* Left to itself, the compiler turns a tree of sums into one slow chain. */
static __always_inline u32 add(u32 a, u32 b)
{
	a ^= b;
	__asm__("" : "+r"(a));
	return a;
}

/* What nibble @n of @x adds in a round: it turns its S-box's wheel. */
static __always_inline u32 share(const struct kg_sbox *sbox, u32 x,
				 unsigned int n)
{
	/* Nibbles first and first + 2, each times 4, in a byte of its own. */
	const unsigned int first = n & 5;
	const u32 counts = (first ? x >> (4 * first - 2) : x << 2) & 0x3c3c;

	return turn(sbox->wheel[n], n & 2 ? second_byte(counts) : counts) &
	       rol32(15, 4 * n + 11);
}

static __always_inline u32 add_table_free(const struct kg_sbox *sbox, u32 sum,
					  u32 x)
{
	/* Loading each wheel anew costs no more than copying it would. */
	__asm__ volatile("" : "+r"(sbox));
	sum = add(sum, share(sbox, x, 0));
	sum = add(sum, share(sbox, x, 1));
	sum = add(sum, add(share(sbox, x, 4), share(sbox, x, 5)));
	sum = add(sum, add(share(sbox, x, 2), share(sbox, x, 3)));
	return sum ^ add(share(sbox, x, 6), share(sbox, x, 7));
}

static __always_inline u32 add_round(const struct kg_sbox *sbox, u32 sum, u32 x,
				     bool table_free)
{
	const u32(*table)[256] = sbox->table;

	if (table_free)
		return add_table_free(sbox, sum, x);
	sum = add(add(sum, table[0][x & 0xff]), table[3][x >> 24]);
	return sum ^ add(table[1][x >> 8 & 0xff], table[2][x >> 16 & 0xff]);
}

static __always_inline void run_rounds(const struct kg_block_key *key,
				       u64 *blocks, unsigned int ways,
				       unsigned int rounds, bool inverse,
				       bool table_free)
{
	const struct kg_sbox *sbox = key->cipher->sbox;
	u32 n1[WAYS], n2[WAYS];
	unsigned int round, i;

	kg_unroll
	for (i = 0; i < ways; i++) {
		n1[i] = blocks[i];
		n2[i] = blocks[i] >> 32;
	}
	for (round = 0; round < rounds; round += 2) {
		const unsigned int k = kg_gost28147_subkey(round, inverse);

		kg_unroll
		for (i = 0; i < ways; i++)
			n2[i] = add_round(sbox, n2[i], n1[i] + key->words[k],
					  table_free);
		kg_unroll
		for (i = 0; i < ways; i++)
			n1[i] = add_round(sbox, n1[i],
					  n2[i] + key->words[k ^ 1],
					  table_free);
	}
	/* The 32nd round does not swap the halves. */
	kg_unroll
	for (i = 0; i < ways; i++)
		blocks[i] = rounds == KG_GOST28147_ROUNDS ?
				    (u64)n1[i] << 32 | n2[i] :
				    (u64)n2[i] << 32 | n1[i];
}

/* The vector paths come here for a lone block, and must stay free of tables. */
static bool is_table_free(const struct kg_block_key *key)
{
	return key->table_free || kg_simd_selected != KG_PORTABLE;
}

static __always_inline u64 crypt_one(const struct kg_block_key *key, u64 block,
				     unsigned int rounds, bool inverse)
{
	if (is_table_free(key))
		run_rounds(key, &block, 1, rounds, inverse, true);
	else
		run_rounds(key, &block, 1, rounds, inverse, false);
	return block;
}

void kg_gost28147_ecb(const struct kg_block_key *key, u8 *blocks, size_t len,
		      bool inverse)
{
	const u8 *end = blocks + len;
	unsigned int i;
	u64 x[WAYS];

	for (; end - blocks >= WAYS * 8 && !is_table_free(key);
	     blocks += WAYS * 8) {
		for (i = 0; i < WAYS; i++)
			x[i] = kg_gost28147_load(key, blocks + 8 * i);
		run_rounds(key, x, WAYS, KG_GOST28147_ROUNDS, inverse, false);
		for (i = 0; i < WAYS; i++)
			kg_gost28147_store(key, blocks + 8 * i, x[i]);
	}
	for (; blocks < end; blocks += 8)
		kg_gost28147_store(key, blocks,
				   crypt_one(key,
					     kg_gost28147_load(key, blocks),
					     KG_GOST28147_ROUNDS, inverse));
	memzero_explicit(x, sizeof(x));
}

void kg_gost28147_chain(const struct kg_block_key *key, enum kg_block_op op,
			u8 *state, u8 *out, const u8 *in, size_t len)
{
	const unsigned int rounds = op == KG_OP_IMIT ? KG_IMIT_ROUNDS :
						       KG_GOST28147_ROUNDS;
	u64 x = kg_gost28147_load(key, state);
	size_t at;

	for (at = 0; at < len; at += 8) {
		const u64 data = kg_gost28147_load(key, in + at);
		const u64 after = op == KG_OP_CFB_ENCRYPT ? data : 0;

		x = crypt_one(key, x ^ (data ^ after), rounds, false) ^ after;
		if (out)
			kg_gost28147_store(key, out + at, x);
	}
	kg_gost28147_store(key, state, x);
}
