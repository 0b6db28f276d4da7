/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What both hashes share internally, and each path's compression function. */
#ifndef KG_HASH_BLOCKS_H
#define KG_HASH_BLOCKS_H

#include "kmod/core/hash/gost94.h"
#include "kmod/core/sbox.h"
#include "kmod/core/simd.h"
#include "kmod/core/hash/streebog.h"
#include "kmod/core/unroll.h"

/*
 * Each of these compresses @n whole blocks into s->h, and adds them to the
 * checksum s->sum. Streebog's also read s->len, which must be the number of
 * bytes before those blocks.
 */
void kg_streebog_blocks_portable(struct kg_streebog *s, const u8 *data,
				 size_t n);
void kg_streebog_blocks_avx2(struct kg_streebog *s, const u8 *data, size_t n);
void kg_streebog_blocks_avx512(struct kg_streebog *s, const u8 *data, size_t n);
void kg_streebog_pair_avx512(struct kg_streebog *const s[2],
			     const u8 *const data[2], size_t n);
void kg_gost94_blocks_portable(struct kg_gost94 *s, const u8 *data, size_t n);
void kg_gost94_blocks_avx2(struct kg_gost94 *s, const u8 *data, size_t n);
void kg_gost94_blocks_avx512(struct kg_gost94 *s, const u8 *data, size_t n);

/* The constant C[3] of RFC 5831, 5.1. */
extern const u64 kg_gost94_c3[4];

/* Return: the index of the key word that a round of GOST 28147-89 adds. */
static inline int kg_gost94_key_index(int round)
{
	return (round < 24 ? round : ~round) & 7;
}

static inline const struct kg_sbox *kg_gost94_sbox(const struct kg_gost94 *s)
{
	return &kg_sboxes[s->params == KG_GOST94_PARAMS_TEST ?
				  KG_SBOX_HASH_TEST :
				  KG_SBOX_HASH_CRYPTOPRO];
}

/*
 * Return: whether the portable code must avoid tables. Selecting a vector path
 * promises that no data indexes memory, and that must hold even when an
 * interrupt falls back to the portable code.
 */
static inline bool kg_hash_avoids_tables(bool secret)
{
	return secret || kg_simd_selected != KG_PORTABLE;
}

/* Keeps the compiler from merging the work before it with the work after. */
static __always_inline u64 kg_opaque(u64 x)
{
	__asm__("" : "+r"(x));
	return x;
}

/* Adds a block, read as one little-endian number, to the checksum. */
static __always_inline void kg_checksum_add(u64 *sum, const u8 *block,
					    size_t words)
{
	u64 carry = 0;
	size_t i;

	kg_unroll
	for (i = 0; i < words; i++) {
		const u64 word = get_unaligned_le64(block + 8 * i);
		const u64 partial = sum[i] + word;

		sum[i] = partial + carry;
		carry = (u64)(partial < word) + (sum[i] < carry);
	}
}

static inline void kg_words_to_le(u8 *out, const u64 *words, size_t n)
{
	size_t i;

	for (i = 0; i < n; i++)
		put_unaligned_le64(words[i], out + 8 * i);
}

/*
 * Chooses the path for one piece of work, and calls kg_simd_begin() if needed.
 */
static inline enum kg_simd_level kg_hash_path_begin(void)
{
	const enum kg_simd_level path = kg_simd_level();

	if (path != KG_PORTABLE)
		kg_simd_begin();
	return path;
}

static inline void kg_hash_path_end(enum kg_simd_level path)
{
	if (path != KG_PORTABLE)
		kg_simd_end();
}

/**
 * kg_hash_absorb() - the update step of a hash
 * @state: passed on to @blocks
 * @buf: the state's unfinished block
 * @total: the state's count of bytes. During a call of @blocks, it counts only
 *	the bytes before those blocks.
 * @block_size: the size of @buf
 * @blocks: compresses whole blocks. Pass a constant, so the call is direct.
 * @data: the input
 * @len: its length
 */
static __always_inline void
kg_hash_absorb(void *state, u8 *buf, u64 *total, size_t block_size,
	       void (*blocks)(enum kg_simd_level, void *, const u8 *, size_t),
	       const u8 *data, size_t len)
{
	size_t held = (size_t)*total % block_size;

	*total -= held;
	while (len >= block_size - held) {
		const enum kg_simd_level path = kg_hash_path_begin();
		size_t n = min_t(size_t, len, KG_SIMD_CHUNK);

		len -= n;
		if (held) {
			memcpy(buf + held, data, block_size - held);
			blocks(path, state, buf, 1);
			*total += block_size;
			data += block_size - held;
			n -= block_size - held;
			held = 0;
		}
		len += n % block_size;
		n -= n % block_size;
		if (n)
			blocks(path, state, data, n / block_size);
		*total += n;
		data += n;
		kg_hash_path_end(path);
	}
	if (len)
		memcpy(buf + held, data, len);
	*total += held + len;
}

#endif
