/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Kuznyechik's CBC encryption and key schedule, at either vector width. The one
 * block is repeated in every lane.
 *
 * Each path represents bytes in the basis that suits its instructions. The
 * including file defines the linear maps to_basis() and from_basis(), and ls(a,
 * addend), which returns L(S(a)) ^ addend in that basis.
 */
#ifndef KG_KUZNYECHIK_SERIAL_H
#define KG_KUZNYECHIK_SERIAL_H

#include "gen/kuznyechik_constants.h"

static __always_inline __vec vec load_block(const u8 *block)
{
	return to_basis(vec_repeat(block), false);
}

static __always_inline __vec void store_block(u8 *block, vec a)
{
	vec_store_lane(block, from_basis(a, false));
}

static __always_inline __vec vec encrypt_block(const struct kg_block_key *key,
					       vec a)
{
	unsigned int i;

	a ^= load_block(key->round[0]);
	for (i = 1; i < KG_KUZNYECHIK_ROUND_KEYS; i++)
		a = ls(a, load_block(key->round[i]));
	return a;
}

static __vec void chain(const struct kg_block_key *key,
			enum kg_block_op op __maybe_unused, u8 *state, u8 *out,
			const u8 *in, size_t len)
{
	vec a = load_block(state);
	size_t at;

	for (at = 0; at < len; at += BLOCK_BYTES) {
		a = encrypt_block(key, a ^ load_block(in + at));
		if (out)
			store_block(out + at, a);
	}
	store_block(state, a);
}

/*
 * Each pair of round keys comes from the previous pair by eight Feistel rounds
 * F[C](a1, a0) = (L(S(a1 ^ C)) ^ a0, a1) (RFC 7801, 4.4).
 */
static __vec void expand(struct kg_block_key *key)
{
	vec a1 = load_block(key->round[0]), a0 = load_block(key->round[1]);
	unsigned int pair, i;

	for (pair = 2; pair < KG_KUZNYECHIK_ROUND_KEYS; pair += 2) {
		for (i = 4 * pair - 8; i < 4 * pair; i += 2) {
			a0 = ls(a1 ^ load_block(constants[i]), a0);
			a1 = ls(a0 ^ load_block(constants[i + 1]), a1);
		}
		store_block(key->round[pair], a1);
		store_block(key->round[pair + 1], a0);
	}
}

#endif
