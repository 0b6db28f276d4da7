// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streebog's compression function (RFC 6986, 7 and 8) in portable C:
 *
 *   g_N(h, m) = E(K[1], m) ^ h ^ m
 *   K[1]      = LPS(h ^ N)
 *   K[i + 1]  = LPS(K[i] ^ C[i]), for i from 1 to 12
 *   E(K, m)   = X[K[13]] LPSX[K[12]] ... LPSX[K[1]](m)
 *
 * N counts the bits before the block m, and X[k] XORs with k. S applies pi to
 * each byte, P transposes the 8x8 bytes, and L is linear on each 64-bit word.
 * LPS has two forms here: tables for public data, and a circuit for secrets.
 */
#include "kmod/core/hash/hash_blocks.h"

#include "gen/pi_sliced.h"
#include "gen/streebog_portable.h"

/*
 * Computes @out = LPS(@x ^ @y), where @out may be @x or @y. Without
 * kg_opaque(), the compiler regroups the XORs until it runs out of registers,
 * and uses twice as many shifts to extract the bytes.
 */
static __always_inline void lpsx_tables(u64 *out, const u64 *x, const u64 *y)
{
	u64 sum[8] = { 0 };
	int i, j;

	kg_unroll
	for (j = 0; j < 8; j++) {
		u64 word = x[j] ^ y[j];

		kg_unroll
		for (i = 0; i < 8; i += 2) {
			sum[i] = kg_opaque(sum[i] ^ lps_table[j][word & 0xff]);
			sum[i + 1] = kg_opaque(sum[i + 1] ^
					       lps_table[j][word >> 8 & 0xff]);
			word = kg_opaque(word >> 16);
		}
	}
	kg_unroll
	for (i = 0; i < 8; i++)
		out[i] = sum[i];
}

/*
 * Transposes 8x8 matrices whose rows are the eight words. If @unit is 1, there
 * is a matrix of bits in each byte position. If it is 8, there is one matrix of
 * bytes.
 */
static __always_inline void transpose(u64 w[8], int unit)
{
	int step, i;

	kg_unroll
	for (step = 1; step < 8; step *= 2) {
		const int shift = step * unit;
		const u64 mask = ~0ULL / ((1ULL << shift) + 1);

		kg_unroll
		for (i = 0; i < 8; i++) {
			u64 diff;

			if (i & step)
				continue;
			diff = (w[i] >> shift ^ w[i + step]) & mask;
			w[i] ^= diff << shift;
			w[i + step] ^= diff;
		}
	}
}

/* Doubles eight elements of GF(2^8), modulo x^8 + x^4 + x^3 + x^2 + 1. */
static __always_inline u64 double_bytes(u64 x)
{
	const u64 top = x & 0x8080808080808080ULL;

	return (x ^ top) << 1 ^ ((top - (top >> 7)) & 0x1d1d1d1d1d1d1d1dULL);
}

/* Sets sums[set] to the XOR of each w[i] for which bit i of set is 1. */
static __always_inline void subset_sums(u64 sums[16], const u64 w[4])
{
	int bit, set;

	sums[0] = 0;
	kg_unroll
	for (bit = 0; bit < 4; bit++) {
		const int known = 1 << bit;

		kg_unroll
		for (set = 0; set < known; set++)
			sums[set | known] = sums[set] ^ w[bit];
	}
}

/* Does what lpsx_tables() does, with no address that depends on the data. */
static void lpsx_secret(u64 *out, const u64 *x, const u64 *y)
{
	u64 w[8], low[16], high[16];
	int k, bit;

	kg_unroll
	for (k = 0; k < 8; k++)
		w[k] = kg_opaque(x[k] ^ y[k]);
	/* S is a circuit on bit planes: word n holds bit n of every byte. */
	transpose(w, 1);
	pi_sliced(w);
	transpose(w, 1);

	/*
	 * L is a matrix over GF(2^8). Applied before P, it combines whole
	 * words: word k becomes the sum of MATRIX[k][j] * w[j]. The products
	 * are done by Horner's rule, over the bits of the matrix's entries.
	 */
	subset_sums(low, w);
	subset_sums(high, w + 4);
	kg_unroll
	for (k = 0; k < 8; k++) {
		w[k] = 0;
		kg_unroll
		for (bit = 7; bit >= 0; bit--)
			w[k] = double_bytes(w[k]) ^
			       low[matrix_bits[bit][k] & 15] ^
			       high[matrix_bits[bit][k] >> 4];
	}
	/* P is the transposition of the bytes. */
	transpose(w, 8);
	kg_unroll
	for (k = 0; k < 8; k++)
		out[k] = kg_opaque(w[k]);
}

static __always_inline void
compress(struct kg_streebog *s, const u8 *data, size_t n,
	 void (*lpsx)(u64 *, const u64 *, const u64 *))
{
	u64 counter[8] = { s->len * 8 }, key[8], x[8];
	int i;

	for (; n; n--, data += KG_STREEBOG_BLOCK_SIZE, counter[0] += 512) {
		lpsx(key, s->h, counter);
		kg_unroll
		for (i = 0; i < 8; i++) {
			x[i] = get_unaligned_le64(data + 8 * i);
			s->h[i] ^= x[i];
		}
		for (i = 0; i < 12; i++) {
			lpsx(x, x, key);
			lpsx(key, key, constants[i]);
		}
		kg_unroll
		for (i = 0; i < 8; i++)
			s->h[i] ^= x[i] ^ key[i];
		kg_checksum_add(s->sum, data, 8);
	}
	memzero_explicit(key, sizeof(key));
	memzero_explicit(x, sizeof(x));
}

void kg_streebog_blocks_portable(struct kg_streebog *s, const u8 *data,
				 size_t n)
{
	if (kg_hash_avoids_tables(s->secret))
		compress(s, data, n, lpsx_secret);
	else
		compress(s, data, n, lpsx_tables);
}
