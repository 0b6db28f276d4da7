// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streebog with AVX-512 and GFNI. No address depends on the data.
 * streebog_portable.c gives the equations.
 *
 * A state is one register. L is an 8x8 matrix over GF(2^8). With each byte
 * mapped into the field of AES, L takes one VGF2P8MULB for each of its eight
 * diagonals.
 *
 * The transposition P is never carried out. Instead, two kinds of round
 * alternate. One mixes the register's words, and leaves the state transposed.
 * The next mixes the bytes within each word, which restores the order.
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

/* The diagonal stays in memory, since 16 of them would fill the registers. */
static __always_inline __avx512 u8x64 times(u8x64 x, const u8 (*diagonal)[64])
{
	__asm__("vgf2p8mulb %2, %1, %0" : "=v"(x) : "v"(x), "m"(*diagonal));
	return x;
}

/* What a round mixes. A round that mixes WORDS leaves the state transposed. */
enum mixing {
	WORDS,
	BYTES
};

/*
 * Sets @rotations[i] to @x rotated by i lanes, or by i bytes within each 32-bit
 * word. Intel runs VPRORD and GFNI on the same port, so two of the three
 * rotations of bytes are shuffles.
 */
static __always_inline __avx512 void rotate_all(u8x64 rotations[4], u8x64 x,
						enum mixing mixing)
{
	rotations[0] = x;
	if (mixing == WORDS) {
		rotations[1] = rotate_lanes1(x, x);
		rotations[2] = rotate_lanes2(x, x);
		rotations[3] = rotate_lanes3(x, x);
	} else {
		rotations[1] = shuffle512(x, load512(rotate_bytes[0]));
		rotations[2] = shuffle512(x, load512(rotate_bytes[1]));
		rotations[3] = rotate_bytes3(x);
	}
}

static __always_inline __avx512 u8x64 swap_halves(u8x64 x, enum mixing mixing)
{
	return mixing == WORDS ? swap64(x) : swap32(x);
}

static __always_inline __avx512 u8x64 three_products(const u8x64 rotations[4],
						     const u8 m[4][64])
{
	return xor3_512(times(rotations[1], &m[1]), times(rotations[2], &m[2]),
			times(rotations[3], &m[3]));
}

/*
 * Return: LP(@x) ^ @addend, with the lowest latency. Four diagonals multiply
 * the four rotations of @x. The other four also need the halves swapped, and
 * three of them share one swap, which is made after they are summed.
 */
static __always_inline __avx512 u8x64 mix(u8x64 x, u8x64 addend,
					  enum mixing mixing)
{
	u8x64 rotations[4], far, near;

	rotate_all(rotations, x, mixing);
	far = three_products(rotations, far_diagonals[mixing]);
	near = three_products(rotations, near_diagonals[mixing]);
	addend = xor3_512(times(x, &near_diagonals[mixing][0]),
			  times(swap_halves(x, mixing),
				&swapped_diagonal[mixing]),
			  addend);
	return xor3_512(swap_halves(far, mixing), near, addend);
}

/*
 * Does what mix() does, in fewer instructions. All four diagonals share one
 * swap, and so does @addend, which the caller must swap first.
 */
static __always_inline __avx512 u8x64 mix_for_throughput(u8x64 x, u8x64 addend,
							 enum mixing mixing)
{
	u8x64 rotations[4], far;

	rotate_all(rotations, x, mixing);
	far = xor3_512(three_products(rotations, far_diagonals[mixing]),
		       times(x, &far_diagonals[mixing][0]), addend);
	return xor3_512(three_products(rotations, near_diagonals[mixing]),
			times(x, &near_diagonals[mixing][0]),
			swap_halves(far, mixing));
}

/*
 * One round: key = LPS(key) ^ @c, and x = LPS(x) ^ LPS(key) with the old key.
 * One message is limited by latency, and two by the number of instructions.
 */
static __always_inline __avx512 void run_round(const u8x64 sbox[4], u8x64 key[],
					       u8x64 x[], u8x64 c,
					       enum mixing mixing, int messages)
{
	const u8x64 swapped = swap_halves(c, mixing);
	int i;

	kg_unroll
	for (i = 0; i < messages; i++) {
		const u8x64 s = lookup512(sbox, key[i]);

		if (messages == 1) {
			key[i] = mix(s, c, mixing);
			x[i] = mix(lookup512(sbox, x[i]), key[i] ^ c, mixing);
		} else {
			key[i] = mix_for_throughput(s, swapped, mixing);
			x[i] = mix_for_throughput(lookup512(sbox, x[i]) ^ s,
						  c & 0, mixing);
		}
	}
}

/* Does what kg_checksum_add() does, in half as many instructions. */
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

/* Return: @n as a 512-bit number, mapped into the field of AES. */
static __always_inline __avx512 u8x64 number_mapped(u64 n)
{
	u8x64 v;

	__asm__("vmovq %1, %x0" : "=v"(v) : "r"(n));
	return affine512(v, load512(to_aes));
}

/*
 * key and x are kept in the form that enters S. That is, key already includes
 * its constant C[i], and x already includes its round key K[i].
 */
static __always_inline __avx512 void compress(struct kg_streebog *const s[],
					      const u8 *const data[], size_t n,
					      const int messages)
{
	u8x64 sbox[4], h[2], key[2], x[2];
	size_t at;
	int i, round;

	kg_unroll
	for (i = 0; i < 4; i++)
		sbox[i] = load512(pi + 64 * i);
	kg_unroll
	for (i = 0; i < messages; i++)
		h[i] = load_mapped(s[i]->h);

	for (at = 0; n; n--, at += KG_STREEBOG_BLOCK_SIZE) {
		const u8x64 c = load512(constants[0]);

		kg_unroll
		for (i = 0; i < messages; i++) {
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
				  WORDS, messages);
			run_round(sbox, key, x, load512(constants[round + 1]),
				  BYTES, messages);
		}
		kg_unroll
		for (i = 0; i < messages; i++)
			h[i] ^= x[i];
	}

	kg_unroll
	for (i = 0; i < messages; i++)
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
