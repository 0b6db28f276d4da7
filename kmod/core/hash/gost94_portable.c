// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The step function of GOST R 34.11-94 (RFC 5831, 5) in portable C. It makes
 * four keys from the hash value H and the message block M (5.1), encrypts each
 * quarter of H with one of them to give S (5.2), and mixes S, M and H (5.3).
 */
#include "kmod/core/hash/hash_blocks.h"

/* The values of one step, which are as secret as the message. */
struct step {
	const struct kg_sbox *sbox;
	u32 keys[8][4]; /* [n][i] is word n of the key K[i + 1] */
	u64 m[4];
	u64 s[4];
};

/* A(x4 | x3 | x2 | x1) = (x1 ^ x2) | x4 | x3 | x2 */
static __always_inline void transform_a(u64 x[4])
{
	const u64 top = x[0] ^ x[1];

	x[0] = x[1];
	x[1] = x[2];
	x[2] = x[3];
	x[3] = top;
}

/* Swaps the bits of @a under @mask << @shift with those of @b under @mask. */
static __always_inline void swap_bits(u64 *a, u64 *b, int shift, u64 mask)
{
	const u64 diff = (*a >> shift ^ *b) & mask;

	*a ^= diff << shift;
	*b ^= diff;
}

/*
 * Key generation (5.1). Starting from U = H and V = M, each key is P(U ^ V),
 * after which U = A(U) ^ C and V = A(A(V)). Only C[3] is not zero. P transposes
 * bytes: word n of a key consists of byte n of each quarter of W = U ^ V.
 */
static __always_inline void make_keys(struct step *step, const u64 h[4])
{
	u64 u[4], v[4], w[4];
	int i, j;

	memcpy(u, h, sizeof(u));
	memcpy(v, step->m, sizeof(v));
	kg_unroll
	for (i = 0; i < 4; i++) {
		kg_unroll
		for (j = 0; j < 4; j++) {
			if (i == 2)
				u[j] ^= kg_gost94_c3[j];
			w[j] = u[j] ^ v[j];
		}
		swap_bits(&w[0], &w[1], 8, 0x00ff00ff00ff00ffULL);
		swap_bits(&w[2], &w[3], 8, 0x00ff00ff00ff00ffULL);
		swap_bits(&w[0], &w[2], 16, 0x0000ffff0000ffffULL);
		swap_bits(&w[1], &w[3], 16, 0x0000ffff0000ffffULL);
		kg_unroll
		for (j = 0; j < 4; j++) {
			step->keys[j][i] = (u32)w[j];
			step->keys[j + 4][i] = w[j] >> 32;
		}
		transform_a(u);
		transform_a(v);
		transform_a(v);
	}
}

/*
 * Does what kg_sbox_lookup() does, with no address that depends on @x. It
 * starts from all 16 results for each nibble, and each bit of the nibble
 * selects half of those that remain.
 */
static __always_inline u32 sbox_secret(const struct kg_sbox *sbox, u32 x)
{
	u32 candidates[16];
	int bit, i;

	memcpy(candidates, sbox->words, sizeof(candidates));
	kg_unroll
	for (bit = 0; bit < 4; bit++) {
		const u32 ones = x >> bit & 0x11111111;
		const u32 mask = (ones << 4) - ones;
		const int left = 8 >> bit;

		kg_unroll
		for (i = 0; i < left; i++)
			candidates[i] =
				candidates[2 * i] ^
				((candidates[2 * i] ^ candidates[2 * i + 1]) &
				 mask);
	}
	return rol32(candidates[0], 11);
}

/* The four encryptions are interleaved, to hide the latency of their rounds. */
static __always_inline void two_rounds(u32 n1[4], u32 n2[4],
				       const struct step *step, int round,
				       u32 (*f)(const struct kg_sbox *, u32))
{
	const int k = kg_gost94_key_index(round);
	int i;

	kg_unroll
	for (i = 0; i < 4; i++)
		n2[i] ^= f(step->sbox, n1[i] + step->keys[k][i]);
	kg_unroll
	for (i = 0; i < 4; i++)
		n1[i] ^= f(step->sbox, n2[i] + step->keys[k ^ 1][i]);
}

/* The encryption (5.2): s[i] = E(K[i], h[i]), for the four quarters of H. */
static void encrypt4(struct step *step, const u64 h[4], bool secret)
{
	u32 n1[4], n2[4];
	int i;

	kg_unroll
	for (i = 0; i < 4; i++) {
		n1[i] = (u32)h[i];
		n2[i] = h[i] >> 32;
	}
	if (secret) {
		for (i = 0; i < 32; i += 2)
			two_rounds(n1, n2, step, i, sbox_secret);
	} else {
		kg_unroll
		for (i = 0; i < 32; i += 2)
			two_rounds(n1, n2, step, i, kg_sbox_lookup);
	}
	kg_unroll
	for (i = 0; i < 4; i++)
		step->s[i] = (u64)n1[i] << 32 | n2[i];
}

/*
 * psi (5.3) is a shift register of 16-bit words, whose next word is
 *
 *   eta[1] ^ eta[2] ^ eta[3] ^ eta[4] ^ eta[13] ^ eta[16]
 *
 * Return: the next four words that it produces.
 */
static __always_inline u64 feedback(const u64 x[4])
{
	u64 next = x[0] ^ x[0] >> 16 ^ x[0] >> 32 ^ x[0] >> 48 ^ x[1] << 48 ^
		   x[1] << 32 ^ x[1] << 16 ^ x[3] ^ x[3] >> 48;

	next ^= next << 16;
	return next ^ next << 32;
}

/* Applies psi 4 * @word_steps times, and then again if @once_more is set. */
static __always_inline void psi(u64 x[4], int word_steps, bool once_more)
{
	u64 next = feedback(x);
	int i;

	kg_unroll
	for (i = 0; i < word_steps; i++) {
		x[0] = x[1];
		x[1] = x[2];
		x[2] = x[3];
		x[3] = next;
		next = feedback(x);
	}
	if (!once_more)
		return;
	kg_unroll
	for (i = 0; i < 4; i++)
		x[i] = x[i] >> 16 | (i < 3 ? x[i + 1] : next) << 48;
}

/* The mixing (5.3): H = psi^61(H ^ psi(M ^ psi^12(S))). */
static void mix(u64 h[4], const struct step *step)
{
	u64 x[4] = { step->s[0], step->s[1], step->s[2], step->s[3] };
	int i;

	psi(x, 3, false);
	kg_unroll
	for (i = 0; i < 4; i++)
		x[i] ^= step->m[i];
	psi(x, 0, true);
	kg_unroll
	for (i = 0; i < 4; i++)
		x[i] ^= h[i];
	psi(x, 15, true);
	kg_unroll
	for (i = 0; i < 4; i++)
		h[i] = x[i];
}

void kg_gost94_blocks_portable(struct kg_gost94 *s, const u8 *data, size_t n)
{
	const bool secret = kg_hash_avoids_tables(s->secret);
	struct step step = { .sbox = kg_gost94_sbox(s) };
	int i;

	for (; n; n--, data += KG_GOST94_BLOCK_SIZE) {
		kg_unroll
		for (i = 0; i < 4; i++)
			step.m[i] = get_unaligned_le64(data + 8 * i);
		make_keys(&step, s->h);
		encrypt4(&step, s->h, secret);
		mix(s->h, &step);
		kg_checksum_add(s->sum, data, 4);
	}
	memzero_explicit(&step, sizeof(step));
}
