// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The step function of GOST R 34.11-94 (RFC 5831, 5) with AVX2 or AVX-512. No
 * address depends on the data. gost94_portable.c gives the equations.
 *
 * A register holds a block in the order that the cipher needs: N1 of each of
 * the four quarters in one 128-bit lane, and N2 of each in the other. The four
 * encryptions then run together. Everything outside the cipher is linear, and
 * is done as XORs of byte shuffles. The two paths differ only in the cipher's
 * round.
 */
#include "kmod/core/hash/hash_blocks.h"
#include "kmod/core/vec.h"

#include "gen/gost94_vector.h"

/* clang-format off */
VEC_OP2(__avx2, u8x32, permute32, "vpermd")

/*
 * Unlike ^, the compiler cannot regroup these XORs. Their order is chosen to
 * keep the chain of dependent instructions short.
 */
VEC_OP2(__avx2, u8x16, xor128, "vpxor")
/* clang-format on */

static __always_inline __avx2 u8x32 xor256(u8x32 a, u8x32 b)
{
	__asm__("vpxor %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
	return a;
}

static __always_inline __avx2 u32x4 low_lane(u8x32 x)
{
	u32x4 r;

	__asm__("vmovdqa %x1, %0" : "=x"(r) : "x"(x));
	return r;
}

static __always_inline __avx2 u8x32 join_lanes(u32x4 low, u32x4 high)
{
	u8x32 r;

	__asm__("vinserti128 $1, %2, %t1, %0" : "=x"(r) : "x"(low), "x"(high));
	return r;
}

static __always_inline __avx2 u8x32 load_block(const void *p)
{
	return permute32(load256(to_halves), load256(p));
}

/* Return: the XOR of @n shuffles of @x, summed in two independent chains. */
static __always_inline __avx2 u8x32 xor_of_shuffles(u8x32 x,
						    const u8 (*index)[32],
						    size_t n)
{
	u8x32 sum[2];
	size_t i;

	kg_unroll
	for (i = 0; i < n; i++) {
		const u8x32 term = shuffle256(x, load256(index[i]));

		sum[i % 2] = i < 2 ? term : xor256(sum[i % 2], term);
	}
	return xor256(sum[0], sum[1]);
}

#define LINEAR_MAP(x, table) xor_of_shuffles(x, table, ARRAY_SIZE(table))
#define PSI(power, x)                           \
	(LINEAR_MAP(x, psi##power##_straight) ^ \
	 LINEAR_MAP(swap_lanes256(x), psi##power##_crossed))

/* @round(@arg, x, y) must return rol32(K(x), 11) ^ y, for four words. */
static __always_inline __avx2 void
compress(struct kg_gost94 *s, const u8 *data, size_t n,
	 u32x4 (*round)(const void *arg, u32x4 x, u32x4 y), const void *arg)
{
	const u8x32 c3 = load_block(kg_gost94_c3);
	/* keys[k] holds word k of the four keys, and then word k + 4. */
	u8x32 h = load_block(s->h), keys[4];
	int i;

	for (; n; n--, data += KG_GOST94_BLOCK_SIZE) {
		const u8x32 m = load_block(data);
		u32x4 n1 = low_lane(h), n2 = low_lane(swap_lanes256(h));

		/* 5.1: the keys are linear in M, C[3] and H. */
		kg_unroll
		for (i = 0; i < 4; i++) {
			const u8x32 from_h = LINEAR_MAP(h, keys_from_h[i]);
			const u8x32 from_m = LINEAR_MAP(m, keys_from_m[i]);
			const u8x32 from_c3 = LINEAR_MAP(c3, keys_from_c3[i]);

			keys[i] = xor256(from_m ^ from_c3, from_h);
		}
		/* 5.2: the 32 rounds of the four encryptions give S. */
		for (i = 0; i < 32; i += 2) {
			const int k = kg_gost94_key_index(i);
			const u32x4 *words = (const u32x4 *)keys + k / 4;

			n2 = round(arg, n1 + words[k % 4 * 2], n2);
			n1 = round(arg, n2 + words[k % 4 * 2 ^ 2], n1);
		}
		kg_checksum_add(s->sum, data, 4);

		/*
		 * 5.3: H = psi^61(H) ^ psi^62(M) ^ psi^74(S). In this form,
		 * only the last term depends on the cipher.
		 */
		h = PSI(61, h) ^ PSI(62, m);
		h = xor256(h, PSI(74, join_lanes(n2, n1)));
	}
	store256(s->h, permute32(load256(from_halves), h));
	memzero_explicit(keys, sizeof(keys));
}

struct boxes_avx2 {
	u8x16 low[4], high[4];
	u32x4 excess;
};

/*
 * Each S-box takes one VPSHUFB, in which the other bytes of each word are zero.
 * Those bytes look up entry 0, which adds a constant to the result. XORing with
 * @excess removes it.
 */
static __always_inline __avx2 u32x4 round_avx2(const void *arg, u32x4 x,
					       u32x4 y)
{
	const struct boxes_avx2 *b = arg;
	u8x16 low[4], high[3], low_bits;
	u32x4 rotated;
	int i;

	kg_unroll
	for (i = 0; i < 4; i++)
		low[i] = shuffle128(b->low[i], (u8x16)(x & 15U << 8 * i));
	/* The top nibble needs no mask; its result, at bit 4, belongs at 7. */
	rotated = (u32x4)shuffle128(b->high[3], (u8x16)(x >> 28)) << 3;
	kg_unroll
	for (i = 0; i < 3; i++)
		high[i] =
			shuffle128(b->high[i], (u8x16)(x >> 4 & 15U << 8 * i));

	/* The rotation by 11 shifts bits 0 to 20 left, and the others right. */
	low_bits = xor128(xor128(xor128(low[0], low[1]), high[2]),
			  xor128(xor128(low[2], high[0]), high[1]));
	rotated ^= (u32x4)low[3] >> 21 ^ y ^ b->excess;
	return (u32x4)low_bits << 11 ^
	       (u32x4)xor128((u8x16)rotated, (u8x16)((u32x4)high[2] >> 21));
}

__avx2 void kg_gost94_blocks_avx2(struct kg_gost94 *s, const u8 *data, size_t n)
{
	const struct kg_sbox *sbox = kg_gost94_sbox(s);
	const u32x4 zero = (u32x4)load128(sbox->low) & 0;
	struct boxes_avx2 b;
	int i;

	kg_unroll
	for (i = 0; i < 4; i++) {
		b.low[i] = load128(sbox->low + 16 * i);
		b.high[i] = load128(sbox->high + 16 * i);
	}
	b.excess = zero + kg_sbox_lookup(sbox, 0);
	b.excess = round_avx2(&b, zero, zero);
	compress(s, data, n, round_avx2, &b);
}

/* VPERMB looks up four S-boxes at once: bits 4 and 5 of an index say which. */
static __always_inline __avx512 u32x4 substitute(const u8 table[64], u32x4 x)
{
	const u32x4 index = (x & 0x0f0f0f0f) | 0x30201000;
	u32x4 r;

	__asm__("vpermb %2, %g1, %g0"
		: "=v"(r)
		: "v"(index), "v"(load512(table)));
	return r;
}

static __always_inline __avx512 u32x4 round_avx512(const void *arg, u32x4 x,
						   u32x4 y)
{
	const struct kg_sbox *sbox = arg;
	const u32x4 t = substitute(sbox->low, x) ^
			substitute(sbox->high, x >> 4) ^ (y >> 11 | y << 21);

	/*
	 * @y was rotated right first, so that one instruction does both XORs.
	 */
	return t << 11 | t >> 21;
}

__avx512 void kg_gost94_blocks_avx512(struct kg_gost94 *s, const u8 *data,
				      size_t n)
{
	compress(s, data, n, round_avx512, kg_gost94_sbox(s));
}
