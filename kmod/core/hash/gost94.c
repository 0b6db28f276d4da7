// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GOST R 34.11-94's procedure for a whole message (RFC 5831, 6). */
#include "kmod/core/hash/hash_blocks.h"

#define BLOCK KG_GOST94_BLOCK_SIZE

const u64 kg_gost94_c3[4] = { 0xff00ff00ff00ff00ULL, 0x00ff00ff00ff00ffULL,
			      0xff0000ff00ffff00ULL, 0xff00ffff000000ffULL };

static void compress(enum kg_simd_level path, void *state, const u8 *data,
		     size_t n)
{
	switch (path) {
#ifdef KG_X86
	case KG_AVX512:
		kg_gost94_blocks_avx512(state, data, n);
		break;
	case KG_AVX2:
		kg_gost94_blocks_avx2(state, data, n);
		break;
#endif
	default:
		kg_gost94_blocks_portable(state, data, n);
	}
}

void kg_gost94_init(struct kg_gost94 *s, enum kg_gost94_params params)
{
	memset(s, 0, sizeof(*s));
	s->params = params;
}

void kg_gost94_update(struct kg_gost94 *s, const void *data, size_t len)
{
	kg_hash_absorb(s, s->buf, &s->len, BLOCK, compress, data, len);
}

/*
 * Steps 2.2 to 2.7: compresses the padded last block M' if @pad is set, then
 * the length L, and then the checksum SIGMA.
 */
static void finish(struct kg_gost94 *s, bool pad, u8 *digest)
{
	u8 tail[3][BLOCK] = { { 0 } };
	enum kg_simd_level path;

	memcpy(tail[0], s->buf, (size_t)s->len % BLOCK);
	put_unaligned_le64(s->len * 8, tail[1]);
	kg_checksum_add(s->sum, tail[0], 4);
	kg_words_to_le(tail[2], s->sum, 4);

	path = kg_hash_path_begin();
	compress(path, s, (const u8 *)tail + (pad ? 0 : BLOCK), pad ? 3 : 2);
	kg_hash_path_end(path);

	kg_words_to_le(digest, s->h, 4);
	memzero_explicit(tail, sizeof(tail));
	memzero_explicit(s, sizeof(*s));
}

void kg_gost94_final(struct kg_gost94 *s, u8 *digest)
{
	finish(s, s->len % BLOCK || !s->len, digest);
}

void kg_gost94_empty_unpadded(enum kg_gost94_params params, u8 *digest)
{
	struct kg_gost94 s;

	kg_gost94_init(&s, params);
	finish(&s, false, digest);
}
