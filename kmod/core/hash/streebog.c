// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Streebog around its compression function: RFC 6986, 9. */
#include "kmod/core/hash/hash_blocks.h"

#define BLOCK KG_STREEBOG_BLOCK_SIZE

static void blocks(enum kg_simd_level path, void *state, const u8 *data,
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
	if (digest_size == KG_STREEBOG256_DIGEST_SIZE)
		memset(s->h, 1, sizeof(s->h));
}

void kg_streebog_update(struct kg_streebog *s, const void *data, size_t len)
{
	kg_hash_absorb(s, s->buf, &s->len, BLOCK, blocks, data, len);
}

void kg_streebog_final(struct kg_streebog *s, u8 *digest)
{
	const size_t held = (size_t)s->len % BLOCK;
	const size_t words = s->digest_size / 8;
	u8 length[BLOCK] = { 0 };
	enum kg_simd_level path;

	put_unaligned_le64(s->len * 8, length);
	memset(s->buf + held, 0, BLOCK - held);
	s->buf[held] = 1;
	s->len -= held;

	path = kg_hash_path_begin();
	blocks(path, s, s->buf, 1);
	/* The length and the checksum go through g_0, as a first block does. */
	kg_words_to_le(s->buf, s->sum, 8);
	s->len = 0;
	blocks(path, s, length, 1);
	blocks(path, s, s->buf, 1);
	kg_hash_path_end(path);

	kg_words_to_le(digest, s->h + 8 - words, words);
	memzero_explicit(s, sizeof(*s));
}

#ifdef KG_X86
/* Brings each message to the end of a block, then takes blocks from both. */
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
