// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * GOST 28147-89 (RFC 5830, 5) and Magma in portable C.
 *
 * A block is two words, N1 and N2. With a key word X, each round computes
 *
 *   (N1, N2) = (N2 ^ rol32(K(N1 + X), 11), N1)
 *
 * where K substitutes each nibble. The code does two rounds at a time, so that
 * the halves need not be swapped. K is four lookups in tables or, where no
 * secret may index memory, eight rotations of S-boxes packed into words.
 */
#include "kmod/core/block/block_impl.h"

/* This many blocks are interleaved, to hide the latency of the lookups. */
#define WAYS 4

/* Return: the low 32 bits of @packed_sbox, rotated right by @count mod 64. */
static __always_inline u32 rotate(u64 packed_sbox, u32 count)
{
#ifdef KG_X86
	/* For a rotation written in C, gcc masks the count or shifts twice. */
	__asm__("rorq %%cl, %0" : "+r"(packed_sbox) : "c"(count) : "cc");
	return packed_sbox;
#else
	/* A 32-bit CPU would branch on bit 5 of the count, so a mask swaps. */
	const u32 low = packed_sbox, high = packed_sbox >> 32;
	const u32 swap = (low ^ high) & -(count >> 5 & 1);
	const u32 lower = low ^ swap, upper = high ^ swap;

	return lower >> (count & 31) | upper << 1 << (~count & 31);
#endif
}

/*
 * Return: a value whose low byte is byte 1 of @x. The rotations keep the shift
 * unit busy, and x86 can do this without it.
 */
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

/*
 * Return: @a ^ @b. The empty assembly keeps the compiler from regrouping a tree
 * of XORs into one long chain.
 */
static __always_inline u32 xor_ordered(u32 a, u32 b)
{
	a ^= b;
	__asm__("" : "+r"(a));
	return a;
}

/* Return: the four bits that nibble @n of @x contributes to rol32(K(x), 11). */
static __always_inline u32 substitute_nibble(const struct kg_sbox *sbox, u32 x,
					     unsigned int n)
{
	/*
	 * Nibbles 0 and 2, 1 and 3, 4 and 6, and 5 and 7 are extracted in
	 * pairs. Each byte of counts is 4 times one nibble of the pair.
	 */
	const unsigned int first = n & 5;
	const u32 counts = (first ? x >> (4 * first - 2) : x << 2) & 0x3c3c;

	return rotate(sbox->packed[n], n & 2 ? second_byte(counts) : counts) &
	       rol32(15, 4 * n + 11);
}

static __always_inline u32 round_table_free(const struct kg_sbox *sbox, u32 sum,
					    u32 x)
{
	/*
	 * This reloads each S-box, which costs no more than copying it would.
	 */
	__asm__ volatile("" : "+r"(sbox));
	sum = xor_ordered(sum, substitute_nibble(sbox, x, 0));
	sum = xor_ordered(sum, substitute_nibble(sbox, x, 1));
	sum = xor_ordered(sum, xor_ordered(substitute_nibble(sbox, x, 4),
					   substitute_nibble(sbox, x, 5)));
	sum = xor_ordered(sum, xor_ordered(substitute_nibble(sbox, x, 2),
					   substitute_nibble(sbox, x, 3)));
	return sum ^ xor_ordered(substitute_nibble(sbox, x, 6),
				 substitute_nibble(sbox, x, 7));
}

/* Return: @sum ^ rol32(K(@x), 11). */
static __always_inline u32 run_round(const struct kg_sbox *sbox, u32 sum, u32 x,
				     bool table_free)
{
	const u32(*table)[256] = sbox->table;

	if (table_free)
		return round_table_free(sbox, sum, x);
	sum = xor_ordered(xor_ordered(sum, table[0][x & 0xff]),
			  table[3][x >> 24]);
	return sum ^
	       xor_ordered(table[1][x >> 8 & 0xff], table[2][x >> 16 & 0xff]);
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
			n2[i] = run_round(sbox, n2[i], n1[i] + key->words[k],
					  table_free);
		kg_unroll
		for (i = 0; i < ways; i++)
			n1[i] = run_round(sbox, n1[i],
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

/* The vector paths use this file for a single block, and must avoid tables. */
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
	for (; blocks < end; blocks += 8) {
		u64 block = kg_gost28147_load(key, blocks);

		block = crypt_one(key, block, KG_GOST28147_ROUNDS, inverse);
		kg_gost28147_store(key, blocks, block);
	}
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
		/*
		 * CFB computes E(x) ^ data. CBC and the MAC compute E(x ^
		 * data).
		 */
		const u64 xor_after = op == KG_OP_CFB_ENCRYPT ? data : 0;

		x = crypt_one(key, x ^ (data ^ xor_after), rounds, false) ^
		    xor_after;
		if (out)
			kg_gost28147_store(key, out + at, x);
	}
	kg_gost28147_store(key, state, x);
}
