/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Kuznyechik on 16 vectors of either width. They are transposed so that each
 * holds the same byte of every block; then L can run as the shift register that
 * defines it, which takes 6 products a byte where its matrix takes 16. The
 * includer defines to_basis() and from_basis(), and the two functions that are
 * declared here.
 */
#ifndef KG_X86_KUZNYECHIK_SLICED_H
#define KG_X86_KUZNYECHIK_SLICED_H

#define SLICES 16

/* As FACTORS in scripts/gen/_kuznyechik.py. */
enum {
	BY_148,
	BY_32,
	BY_16,
	BY_194,
	BY_192,
	BY_251
};

/*
 * L or its inverse: 16 steps, each of which replaces the oldest byte. The taps
 * are symmetric, so L^-1 is the same walk in the other direction. From the
 * newest byte they are 148, 32, 133, 16, 194, 192, 1 and 251, and 133 is the sum
 * of 148, 16 and 1.
 */
static __vec void shift_register(vec v[SLICES], bool inverse);

/* For shift_register(): the byte of age @n at a step, and with its mirror. */
#define AGED(n) v[(inverse ? 15 + step - (n) : 16 + (n)-step) % 16]
#define PAIR(n) (AGED(n) ^ AGED(14 - (n)))

/* Adds a round key and applies S, or applies S^-1 and adds the key. */
static __vec void substitute_slices(vec v[SLICES], const u32 key[SLICES],
				    bool inverse);

/* Two bits of a byte's place in its lane change with two of its vector's. */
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

/* Fills a word with each byte, since a load repeats a word at no cost. */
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
		/* Ahead of L, so that the next S need not wait for it. */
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
