// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Kuznyechik (RFC 7801) in portable C.
 *
 * X[k] XORs a block with k, S applies pi to each byte, and L is linear (4.3).
 * With the round keys K1 to K10 (4.5):
 *
 *   E = X[K10] L S X[K9] ... L S X[K1]
 *   D = X[K1] S^-1 L^-1 X[K2] ... S^-1 L^-1 X[K10]
 */
#include "kmod/core/block/block_impl.h"

#define SIZE KG_KUZNYECHIK_BLOCK_SIZE
#define LAST (KG_KUZNYECHIK_ROUND_KEYS - 1)

/* A block is its bytes 0 to 7 and 8 to 15, each read as little-endian. */
struct block {
	u64 low, high;
};

/*
 * ls_table[j][x] is what a byte x at position j of a contributes to L(S(a)).
 * ls_inverse_table[j][x] is the same for L^-1(S^-1(a)).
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

static __always_inline struct block xor_blocks(struct block a, struct block b)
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
		sum = xor_blocks(sum, entry(table[j][byte_at(a, j)]));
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

/*
 * Return: all ones if @bit is 1, or zero if it is 0. The empty assembly keeps
 * the compiler from turning the mask into a branch.
 */
static __always_inline u64 mask_of(u32 bit)
{
	__asm__("" : "+r"(bit));
	return -(u64)bit;
}

/* Return: pi[@x]. This reads all of pi, so that no address depends on @x. */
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

/*
 * Return: L(S(@a)), with no address that depends on @a. L is linear, so the
 * result is the XOR of a fixed column for each set bit of S(@a).
 */
static struct block ls_table_free(struct block a)
{
	struct block sum = { 0, 0 };
	unsigned int j, bit;

	for (j = 0; j < SIZE; j++) {
		const u32 s = pi_table_free(byte_at(a, j));

		for (bit = 0; bit < 8; bit++) {
			const u64 *column = ls_table[j][pi_inverse[1 << bit]];
			const u64 mask = mask_of(s >> bit & 1);

			sum.low ^= column[0] & mask;
			sum.high ^= column[1] & mask;
		}
	}
	return sum;
}

static __always_inline struct block ls(const struct kg_block_key *key,
				       struct block a)
{
	return key->table_free ? ls_table_free(a) : look_up(ls_table, a);
}

/*
 * The key schedule (4.4) applies F[C](a1, a0) = (L(S(a1 ^ C)) ^ a0, a1) for
 * each of the 32 constants C. Every eighth result is the next pair of round
 * keys.
 */
void kg_kuznyechik_expand(struct kg_block_key *key)
{
	struct block a1 = load(key->round[0]), a0 = load(key->round[1]);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(constants); i++) {
		const struct block next = xor_blocks(
			ls(key, xor_blocks(a1, load(constants[i]))), a0);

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
		a = ls(key, xor_blocks(a, load(key->round[i])));
	return xor_blocks(a, load(key->round[LAST]));
}

/* The table applies S^-1 as well, so S is applied first to cancel that. */
static struct block l_inverse(struct block a)
{
	return look_up(ls_inverse_table, substitute(pi, a));
}

/*
 * L^-1(a ^ K) = L^-1(a) ^ L^-1(K). So with L^-1 applied to the round keys, each
 * L^-1 directly follows an S^-1, and one table does both.
 */
static void decrypt_blocks(const struct kg_block_key *key, u8 *blocks,
			   size_t len)
{
	struct block inverse_keys[LAST + 1];
	unsigned int i;

	for (i = 1; i <= LAST; i++)
		inverse_keys[i] = l_inverse(load(key->round[i]));
	for (; len; len -= SIZE, blocks += SIZE) {
		struct block a =
			xor_blocks(l_inverse(load(blocks)), inverse_keys[LAST]);

		for (i = LAST - 1; i; i--)
			a = xor_blocks(look_up(ls_inverse_table, a),
				       inverse_keys[i]);
		store(blocks, xor_blocks(substitute(pi_inverse, a),
					 load(key->round[0])));
	}
	memzero_explicit(inverse_keys, sizeof(inverse_keys));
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
		a = encrypt_block(key, xor_blocks(a, load(in + at)));
		if (out)
			store(out + at, a);
	}
	store(state, a);
}
