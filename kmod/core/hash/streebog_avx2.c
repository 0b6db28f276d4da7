// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streebog with AVX2. No address depends on the data. streebog_portable.c gives
 * the equations.
 *
 * The key and the message go through each round together, in four registers. A
 * 128-bit lane holds one word of each: the key in its even bytes, and the
 * message in its odd ones.
 *
 * VPSHUFB looks up only 16 entries, so pi is computed in GF(16), as
 * scripts/gen/_pi_nibbles.py derives. A byte is kept as two nibbles a and b.
 * With u = a / b,
 *
 *   pi = FIRST[COSET[u]] ^ SECOND[b * TWIST[u]]
 *
 * L is linear, so the two terms are never added. The logarithms of u and of 1 /
 * (b * TWIST[u]) directly index tables of the terms' products with L.
 */
#include "kmod/core/hash/hash_blocks.h"
#include "kmod/core/vec.h"

#include "gen/streebog_avx2.h"

/* clang-format off */
VEC_OP2(__avx2, u8x32, min_bytes, "vpminub")
VEC_OP2(__avx2, u8x32, add_saturated, "vpaddusb")
VEC_OP2(__avx2, u8x32, pack_bytes, "vpackuswb")
VEC_OP2(__avx2, u8x32, zip_low16, "vpunpcklwd")
VEC_OP2(__avx2, u8x32, zip_high16, "vpunpckhwd")
VEC_OP2(__avx2, u8x32, zip_low32, "vpunpckldq")
VEC_OP2(__avx2, u8x32, zip_high32, "vpunpckhdq")
VEC_OP1(__avx2, u8x32, swap_middle64, "vpermq $0xd8,")

/* The compiler cannot postpone this XOR, which keeps few registers in use. */
VEC_OP2(__avx2, u8x32, xor_ordered, "vpxor")
/* clang-format on */

static __always_inline __avx2 u8x32 lookup(const u8 table[32], u8x32 index)
{
	return shuffle256(load256(table), index);
}

static __always_inline __avx2 u8x32 high_nibbles(u8x32 x)
{
	return (u8x32)((u16x16)x >> 4) & 15;
}

static __always_inline __avx2 u8x32 change_basis(const u8 map[2][32], u8x32 x)
{
	return lookup(map[0], x & 15) ^ lookup(map[1], high_nibbles(x));
}

/*
 * Return: the two words, one in the even bytes of each lane, as nibbles a and
 * b.
 */
static __always_inline __avx2 u8x32 widen_words(u8x16 words)
{
	u8x32 x;

	__asm__("vpmovzxbw %1, %0" : "=x"(x) : "x"(words));
	return change_basis(split, x);
}

/*
 * Adds logarithms modulo 15. The value that stands for log(0) has bit 7 set,
 * and so has any sum with it, for which VPSHUFB gives zero.
 */
static __always_inline __avx2 u8x32 add_logs(u8x32 x, u8x32 y)
{
	return min_bytes(x + y, x + y - 15);
}

/* Adds the products of the nibbles in @x to each of the four sums. */
static __always_inline __avx2 void add_products(u8x32 sum[4],
						const u8 table[4][32], u8x32 x)
{
	int q;

	kg_unroll
	for (q = 0; q < 4; q++)
		sum[q] = xor_ordered(sum[q], lookup(table[q], x));
}

/*
 * On entry, @sum[q] holds bytes q and q + 4 of every word. This sets @x[r] to
 * words 2r and 2r + 1.
 */
static __always_inline __avx2 void transpose(u8x32 x[4], const u8x32 sum[4])
{
	const u8x32 a = zip_low16(sum[0], sum[1]);
	const u8x32 b = zip_low16(sum[2], sum[3]);
	const u8x32 c = zip_high16(sum[0], sum[1]);
	const u8x32 d = zip_high16(sum[2], sum[3]);

	x[0] = swap_middle64(zip_low32(a, b));
	x[1] = swap_middle64(zip_high32(a, b));
	x[2] = swap_middle64(zip_low32(c, d));
	x[3] = swap_middle64(zip_high32(c, d));
}

/*
 * One round: key = LPS(key) ^ @constant, and then message = LPS(message) ^ key.
 */
static __always_inline __avx2 void lpsx(u8x32 x[4], const u8 constant[4][32])
{
	u8x32 nibbles[8], sum[4], crossed[4];
	int r;

	kg_unroll
	for (r = 0; r < 4; r++) {
		const u8x32 log_1_over_b =
			lookup(log_inverse_b, high_nibbles(x[r]));
		const u8x32 log_u =
			add_logs(lookup(log_a, x[r] & 15), log_1_over_b);
		const u8x32 a_if_b_zero =
			add_saturated(x[r], (x[r] & 0) + 0x70);

		nibbles[r] = log_u ^ lookup(index_if_b_zero, a_if_b_zero);
		nibbles[r + 4] = add_logs(log_1_over_b,
					  lookup(log_inverse_twist, log_u));
	}

	/* Half of each lane's products belong to the other lane's bytes. */
	kg_unroll
	for (r = 0; r < 4; r++) {
		sum[r] = load256(constant[r]);
		crossed[r] = lookup(products[0][1][r], nibbles[0]);
	}
	kg_unroll
	for (r = 0; r < 8; r++) {
		if (r)
			add_products(crossed, products[r][1], nibbles[r]);
		add_products(sum, products[r][0], nibbles[r]);
	}
	kg_unroll
	for (r = 0; r < 4; r++)
		sum[r] ^= swap_lanes256(crossed[r]);

	transpose(x, sum);
	kg_unroll
	for (r = 0; r < 4; r++)
		x[r] ^= (u8x32)((u16x16)x[r] << 8);
}

__avx2 void kg_streebog_blocks_avx2(struct kg_streebog *s, const u8 *data,
				    size_t n)
{
	u64 counter[2] = { s->len * 8, 0 };
	u8x32 h[4], x[4];
	int r, round;

	kg_unroll
	for (r = 0; r < 4; r++)
		h[r] = widen_words(load128(s->h + 2 * r));

	for (; n; n--, data += KG_STREEBOG_BLOCK_SIZE, counter[0] += 512) {
		kg_unroll
		for (r = 0; r < 4; r++)
			x[r] = h[r];
		x[0] ^= widen_words(load128(counter));
		lpsx(x, constants[0]);
		kg_unroll
		for (r = 0; r < 4; r++) {
			const u8x32 m = widen_words(load128(data + 16 * r));

			x[r] ^= (u8x32)((u16x16)m << 8);
			h[r] ^= m;
		}
		kg_checksum_add(s->sum, data, 8);
		for (round = 1; round < 13; round++)
			lpsx(x, constants[round]);
		kg_unroll
		for (r = 0; r < 4; r++)
			h[r] ^= (u8x32)((u16x16)x[r] >> 8);
	}

	kg_unroll
	for (r = 0; r < 4; r += 2) {
		const u8x32 words = swap_middle64(pack_bytes(h[r], h[r + 1]));

		store256(s->h + 2 * r, change_basis(join, words));
	}
}
