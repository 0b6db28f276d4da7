// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Streebog's procedure for a whole message (RFC 6986, 9). */
#include "kmod/core/hash/hash_blocks.h"

#define BLOCK KG_STREEBOG_BLOCK_SIZE

static void compress(enum kg_simd_level path, void *state, const u8 *data,
		     size_t n)
{
	switch (path) {
#ifdef KG_X86
	case KG_AVX512:
		kg_streebog_blocks_avx512(state, data, n);
		break;
	case KG_AVX2:
		kg_streebog_blocks_avx2(state, data, n);
		break;
#endif
	default:
		kg_streebog_blocks_portable(state, data, n);
	}
}

void kg_streebog_init(struct kg_streebog *s, unsigned int digest_size)
{
	memset(s, 0, sizeof(*s));
	s->digest_size = digest_size;
	/* Step 1.1: every byte of the IV is 1 for 256 bits, and 0 for 512. */
	if (digest_size == KG_STREEBOG256_DIGEST_SIZE)
		memset(s->h, 1, sizeof(s->h));
}

void kg_streebog_update(struct kg_streebog *s, const void *data, size_t len)
{
	kg_hash_absorb(s, s->buf, &s->len, BLOCK, compress, data, len);
}

void kg_streebog_final(struct kg_streebog *s, u8 *digest)
{
	const size_t held = (size_t)s->len % BLOCK;
	const size_t words = s->digest_size / 8;
	u8 length[BLOCK] = { 0 };
	enum kg_simd_level path;

	/*
	 * Steps 3.1 and 3.3: pad the last block m, and set N to the bit count.
	 */
	put_unaligned_le64(s->len * 8, length);
	memset(s->buf + held, 0, BLOCK - held);
	s->buf[held] = 1;
	s->len -= held;

	path = kg_hash_path_begin();
	/* Steps 3.2 and 3.4: h = g_N(h, m), and m is added to the checksum. */
	compress(path, s, s->buf, 1);
	/* Steps 3.5 and 3.6: h = g_0(g_0(h, N), checksum). */
	kg_words_to_le(s->buf, s->sum, 8);
	s->len = 0;
	compress(path, s, length, 1);
	compress(path, s, s->buf, 1);
	kg_hash_path_end(path);

	kg_words_to_le(digest, s->h + 8 - words, words);
	memzero_explicit(s, sizeof(*s));
}

#ifdef KG_X86
/*
 * Completes each message's partial block, compresses whole blocks of both
 * together, and then adds what remains of each.
 */
static void update_pair(struct kg_streebog *const s[2], const u8 *const data[2],
			size_t len)
{
	size_t left = len, n;
	const u8 *at[2];
	int i;

	for (i = 0; i < 2; i++) {
		n = min_t(size_t, len, -s[i]->len % BLOCK);
		kg_streebog_update(s[i], data[i], n);
		at[i] = data[i] + n;
		left = min_t(size_t, left, len - n);
	}
	for (left -= left % BLOCK; left; left -= n) {
		n = min_t(size_t, left, KG_SIMD_CHUNK / 2);
		kg_simd_begin();
		kg_streebog_pair_avx512(s, at, n / BLOCK);
		kg_simd_end();
		for (i = 0; i < 2; i++) {
			s[i]->len += n;
			at[i] += n;
		}
	}
	for (i = 0; i < 2; i++)
		kg_streebog_update(s[i], at[i], data[i] + len - at[i]);
}
#endif

void kg_streebog_update_many(struct kg_streebog *const s[],
			     const u8 *const data[], size_t len, unsigned int n)
{
	unsigned int i = 0;

#ifdef KG_X86
	for (; i + 2 <= n && kg_simd_level() == KG_AVX512; i += 2)
		update_pair(s + i, data + i, len);
#endif
	for (; i < n; i++)
		kg_streebog_update(s[i], data[i], len);
}
