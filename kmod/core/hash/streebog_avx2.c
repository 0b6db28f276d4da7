// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streebog with AVX2. No address depends on the data.
 *
 * The key and the message go through each round together, in four registers.
 * A 128-bit lane holds one word of each: the key in its even bytes, and the
 * message in its odd ones.
 *
 * VPSHUFB looks up only 16 entries, so pi is computed, as described in
 * scripts/gen/_pi_nibbles.py. Bytes are kept as the nibbles a and b of that
 * file, and pi ends with two more nibbles, which index the tables of L.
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

/* Unlike ^, this stays where it is written, which keeps few registers live. */
VEC_OP2(__avx2, u8x32, xor_now, "vpxor")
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

/* Two words, in the even bytes. */
static __always_inline __avx2 u8x32 spread(u8x16 words)
{
	u8x32 x;

	__asm__("vpmovzxbw %1, %0" : "=x"(x) : "x"(words));
	return change_basis(split, x);
}

/* Modulo 15. The logarithm of zero has bit 7 set, and so has any sum of it. */
static __always_inline __avx2 u8x32 add_logs(u8x32 x, u8x32 y)
{
	return min_bytes(x + y, x + y - 15);
}

/* Adds what @x gives to four of the sums. */
static __always_inline __avx2 void add_products(u8x32 sum[4],
						const u8 table[4][32], u8x32 x)
{
	int q;

	kg_unroll
	for (q = 0; q < 4; q++)
		sum[q] = xor_now(sum[q], lookup(table[q], x));
}

/* From bytes q and q + 4 of every word in sum[q], to words 2r and 2r + 1. */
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

/* LPS of both; then the key takes @constant, and the message takes the key. */
static __always_inline __avx2 void lpsx(u8x32 x[4], const u8 constant[4][32])
{
	u8x32 nibbles[8], sum[4], crossed[4];
	int r;

	kg_unroll
	for (r = 0; r < 4; r++) {
		const u8x32 over_b = lookup(log_inverse_b, high_nibbles(x[r]));
		const u8x32 u = add_logs(lookup(log_a, x[r] & 15), over_b);
		const u8x32 a_if_alone = add_saturated(x[r], (x[r] & 0) + 0x70);

		nibbles[r] = u ^ lookup(b_zero_fix, a_if_alone);
		nibbles[r + 4] = add_logs(over_b, lookup(log_inverse_twist, u));
	}

	/* Half of what a lane gives belongs to the other lane's bytes. */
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
	u64 bits[2] = { s->len * 8, 0 };
	u8x32 h[4], x[4];
	int r, round;

	kg_unroll
	for (r = 0; r < 4; r++)
		h[r] = spread(load128(s->h + 2 * r));

	for (; n; n--, data += KG_STREEBOG_BLOCK_SIZE, bits[0] += 512) {
		kg_unroll
		for (r = 0; r < 4; r++)
			x[r] = h[r];
		x[0] ^= spread(load128(bits));
		lpsx(x, constants[0]);
		kg_unroll
		for (r = 0; r < 4; r++) {
			const u8x32 m = spread(load128(data + 16 * r));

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
	for (r = 0; r < 4; r += 2)
		store256(s->h + 2 * r,
			 change_basis(join, swap_middle64(pack_bytes(
						    h[r], h[r + 1]))));
}
