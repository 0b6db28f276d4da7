// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streebog with AVX-512 and GFNI. No address depends on the data.
 *
 * A state is one register. L is an 8x8 matrix over GF(2^8), so with each byte
 * mapped into the field of AES it is eight VGF2P8MULB, one a diagonal. P, which
 * transposes, is never carried out. Instead, rounds take turns: one mixes the
 * register's words and leaves the state transposed, and the next mixes the
 * bytes of each word, which puts it back.
 */
#include "kmod/core/hash/hash_blocks.h"
#include "kmod/core/vec.h"

#include "gen/streebog_avx512.h"

/* clang-format off */
VEC_OP1(__avx512, u8x64, swap32, "vpshufd $0xb1,")
VEC_OP1(__avx512, u8x64, swap64, "vpshufd $0x4e,")
VEC_OP1(__avx512, u8x64, rotate_bytes3, "vprord $24,")
VEC_OP2(__avx512, u8x64, rotate_lanes1, "valignq $2,")
VEC_OP2(__avx512, u8x64, rotate_lanes2, "valignq $4,")
VEC_OP2(__avx512, u8x64, rotate_lanes3, "valignq $6,")
/* clang-format on */

/* Straight from memory: 16 diagonals would crowd the registers. */
static __always_inline __avx512 u8x64 times(u8x64 x, const u8 (*diagonal)[64])
{
	__asm__("vgf2p8mulb %2, %1, %0" : "=v"(x) : "v"(x), "m"(*diagonal));
	return x;
}

/* What a round mixes. After a round of WORDS, the state is transposed. */
enum mixing {
	WORDS,
	BYTES
};

/* Intel rotates on the one port that has GFNI, so two of three are shuffles. */
static __always_inline __avx512 void turn(u8x64 turns[4], u8x64 x,
					  enum mixing way)
{
	turns[0] = x;
	if (way == WORDS) {
		turns[1] = rotate_lanes1(x, x);
		turns[2] = rotate_lanes2(x, x);
		turns[3] = rotate_lanes3(x, x);
	} else {
		turns[1] = shuffle512(x, load512(rotate_bytes[0]));
		turns[2] = shuffle512(x, load512(rotate_bytes[1]));
		turns[3] = rotate_bytes3(x);
	}
}

static __always_inline __avx512 u8x64 swap_halves(u8x64 x, enum mixing way)
{
	return way == WORDS ? swap64(x) : swap32(x);
}

static __always_inline __avx512 u8x64 three_products(const u8x64 turns[4],
						     const u8 m[4][64])
{
	return xor3_512(times(turns[1], &m[1]), times(turns[2], &m[2]),
			times(turns[3], &m[3]));
}

/*
 * LP(@x) ^ @add, with the shortest wait. Four diagonals take the four turns of
 * @x. The other four need its halves swapped too, and three of them can share
 * one swap, made after they are summed.
 */
static __always_inline __avx512 u8x64 mix(u8x64 x, u8x64 add, enum mixing way)
{
	u8x64 turns[4], far, near;

	turn(turns, x, way);
	far = three_products(turns, far_diagonals[way]);
	near = three_products(turns, near_diagonals[way]);
	add = xor3_512(times(x, &near_diagonals[way][0]),
		       times(swap_halves(x, way), &swapped_diagonal[way]), add);
	return xor3_512(swap_halves(far, way), near, add);
}

/* The same with one swap for all four, and for @add, which comes swapped. */
static __always_inline __avx512 u8x64 mix_busy(u8x64 x, u8x64 add,
					       enum mixing way)
{
	u8x64 turns[4], far;

	turn(turns, x, way);
	far = xor3_512(three_products(turns, far_diagonals[way]),
		       times(x, &far_diagonals[way][0]), add);
	return xor3_512(three_products(turns, near_diagonals[way]),
			times(x, &near_diagonals[way][0]),
			swap_halves(far, way));
}

/* One message is bound by latency, and two by the count of instructions. */
static __always_inline __avx512 void run_round(const u8x64 sbox[4], u8x64 key[],
					       u8x64 x[], u8x64 c,
					       enum mixing way, int lanes)
{
	const u8x64 swapped = swap_halves(c, way);
	int i;

	kg_unroll
	for (i = 0; i < lanes; i++) {
		const u8x64 s = lookup512(sbox, key[i]);

		if (lanes == 1) {
			key[i] = mix(s, c, way);
			x[i] = mix(lookup512(sbox, x[i]), key[i] ^ c, way);
		} else {
			key[i] = mix_busy(s, swapped, way);
			x[i] = mix_busy(lookup512(sbox, x[i]) ^ s, c & 0, way);
		}
	}
}

/* As kg_checksum_add(), in half the instructions that the compiler takes. */
static __always_inline void add_to_checksum(u64 sum[8], const u8 *block)
{
	u64 word;

	__asm__("clc; .irp at, 0, 8, 16, 24, 32, 40, 48, 56;"
		"mov \\at(%2), %0; adc \\at(%3), %0; mov %0, \\at(%2); .endr"
		: "=&r"(word), "+m"(*(u64(*)[8])sum)
		: "r"(sum), "r"(block), "m"(*(const u8(*)[64])block)
		: "cc");
}

static __always_inline __avx512 u8x64 load_mapped(const void *p)
{
	return affine512(load512(p), load512(to_aes));
}

/* The 512-bit number @n. */
static __always_inline __avx512 u8x64 number_mapped(u64 n)
{
	u8x64 v;

	__asm__("vmovq %1, %x0" : "=v"(v) : "r"(n));
	return affine512(v, load512(to_aes));
}

/*
 * @key and @x are kept as they enter S: the key with its constant added, and
 * the message with its key.
 */
static __always_inline __avx512 void compress(struct kg_streebog *const s[],
					      const u8 *const data[], size_t n,
					      const int lanes)
{
	u8x64 sbox[4], h[2], key[2], x[2];
	size_t at;
	int i, round;

	kg_unroll
	for (i = 0; i < 4; i++)
		sbox[i] = load512(pi + 64 * i);
	kg_unroll
	for (i = 0; i < lanes; i++)
		h[i] = load_mapped(s[i]->h);

	for (at = 0; n; n--, at += KG_STREEBOG_BLOCK_SIZE) {
		const u8x64 c = load512(constants[0]);

		kg_unroll
		for (i = 0; i < lanes; i++) {
			const u8x64 m = load_mapped(data[i] + at);

			key[i] = h[i] ^ number_mapped((s[i]->len + at) * 8);
			key[i] = permute512(load512(tau), key[i]);
			key[i] = mix(lookup512(sbox, key[i]), c, BYTES);
			x[i] = xor3_512(m, c, key[i]);
			h[i] ^= m;
			add_to_checksum(s[i]->sum, data[i] + at);
		}
		for (round = 1; round < 13; round += 2) {
			run_round(sbox, key, x, load512(constants[round]),
				  WORDS, lanes);
			run_round(sbox, key, x, load512(constants[round + 1]),
				  BYTES, lanes);
		}
		kg_unroll
		for (i = 0; i < lanes; i++)
			h[i] ^= x[i];
	}

	kg_unroll
	for (i = 0; i < lanes; i++)
		store512(s[i]->h, affine512(h[i], load512(from_aes)));
}

__avx512 void kg_streebog_blocks_avx512(struct kg_streebog *s, const u8 *data,
					size_t n)
{
	compress(&s, &data, n, 1);
}

__avx512 void kg_streebog_pair_avx512(struct kg_streebog *const s[2],
				      const u8 *const data[2], size_t n)
{
	compress(s, data, n, 2);
}
