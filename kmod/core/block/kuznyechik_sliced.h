/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Kuznyechik on 16 vectors of either width.
 *
 * The vectors are transposed into slices, each of which holds the same byte of
 * every block. L can then run as the shift register that defines it, which
 * takes 6 products for each byte where L's matrix takes 16. The including file
 * defines to_basis(), from_basis() and the two functions that are declared
 * here.
 */
#ifndef KG_KUZNYECHIK_SLICED_H
#define KG_KUZNYECHIK_SLICED_H

#define SLICES 16

/* These index the products, in the order of FACTORS in _kuznyechik.py. */
enum {
	BY_148,
	BY_32,
	BY_16,
	BY_194,
	BY_192,
	BY_251
};

/*
 * Applies L = R^16 or its inverse (RFC 7801, 4.2 and 4.3). Call the register's
 * bytes c0, the newest, to c15, and let pn = cn + c(14 - n). Each step R drops
 * c15, and shifts in
 *
 *   148 p0 + 32 p1 + 133 p2 + 16 p3 + 194 p4 + 192 p5 + p6 + 251 c7 + c15
 *
 * Since 133 = 148 + 16 + 1, p2 needs no product of its own. The coefficients
 * are symmetric, so L^-1 takes the same steps with the bytes in reverse order.
 */
static __vec void shift_register(vec v[SLICES], bool inverse);

/*
 * These are cn and pn at a step of shift_register(). The slices never move: the
 * new byte overwrites c15, and the index accounts for the shift.
 */
#define CELL(n) v[(inverse ? 15 + step - (n) : 16 + (n)-step) % 16]
#define CELL_PAIR(n) (CELL(n) ^ CELL(14 - (n)))

/* Adds a round key and applies S, or applies S^-1 and adds the key. */
static __vec void substitute_slices(vec v[SLICES], const u32 key[SLICES],
				    bool inverse);

/*
 * Exchanges two bits of each byte's position in its lane with two bits of the
 * index of its vector. Two such exchanges transpose a 16x16 matrix.
 */
static __always_inline __vec void transpose_fours(vec v[SLICES],
						  unsigned int stride)
{
	unsigned int group;

	for_each_in_batch(group, 4) {
		vec *a = v + group * (4 / stride), *b = a + stride;
		vec *c = b + stride, *d = c + stride;
		const vec ac_low = zip_low_bytes(*a, *c);
		const vec ac_high = zip_high_bytes(*a, *c);
		const vec bd_low = zip_low_bytes(*b, *d);
		const vec bd_high = zip_high_bytes(*b, *d);

		*a = zip_low_bytes(ac_low, bd_low);
		*b = zip_high_bytes(ac_low, bd_low);
		*c = zip_low_bytes(ac_high, bd_high);
		*d = zip_high_bytes(ac_high, bd_high);
	}
}

static __always_inline __vec void transpose(vec v[SLICES])
{
	transpose_fours(v, 4);
	transpose_fours(v, 1);
}

static __always_inline __vec vec round_key(const struct kg_block_key *key,
					   unsigned int round, bool inverse)
{
	return to_basis(vec_repeat(key->round[round]), inverse);
}

/*
 * Stores each byte of @key four times over, in a word of its own. A load can
 * broadcast a word at no cost, but not a byte.
 */
static __always_inline __vec void spread_key(u32 words[SLICES], vec key)
{
	unsigned int i;

	for_each_vec(i, SLICES * 4 / VEC_SIZE) {
		const vec32 bytes = (vec32)vec_load(ordinals32 + 8 * i);

		vec_store(words + 8 * i,
			  vec_shuffle(key, (vec)(bytes * 0x01010101)));
	}
	__asm__("" : "+m"(*(u32(*)[SLICES])words));
}

static __always_inline __vec void crypt_slices(const struct kg_block_key *key,
					       vec v[SLICES], bool inverse)
{
	const unsigned int last = KG_KUZNYECHIK_ROUND_KEYS - 1;
	const vec before = inverse ? vec_repeat(key->round[last]) : vec_zero();
	unsigned int round, i;
	u32 words[SLICES] __aligned(VEC_SIZE);

	for_each_in_batch(i, SLICES)
		v[i] = to_basis(v[i] ^ before, inverse);
	transpose(v);
	if (!inverse)
		spread_key(words, round_key(key, 0, false));
	for (round = 1; round <= last; round++) {
		if (!inverse)
			substitute_slices(v, words, false);
		/*
		 * The key is prepared before L, so that S need not wait for it.
		 */
		spread_key(words, round_key(key, inverse ? last - round : round,
					    inverse));
		shift_register(v, inverse);
		if (inverse)
			substitute_slices(v, words, true);
	}
	transpose(v);
	memzero_explicit(words, sizeof(words));
	for_each_in_batch(i, SLICES)
		v[i] = from_basis(v[i], inverse) ^
		       (inverse ? vec_zero() : vec_repeat(key->round[last]));
}

#endif
