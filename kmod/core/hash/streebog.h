/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * GOST R 34.11-2012 (Streebog), RFC 6986.
 *
 * Messages and digests are byte strings in the order that files and every
 * other implementation use. The RFC prints both as numbers, which reverses
 * their bytes.
 */
#ifndef KG_STREEBOG_H
#define KG_STREEBOG_H

#include "kmod/core/port.h"

#define KG_STREEBOG256_DIGEST_SIZE 32
#define KG_STREEBOG512_DIGEST_SIZE 64
#define KG_STREEBOG_BLOCK_SIZE 64

/* The most messages that kg_streebog_update_many() takes at once. */
#define KG_STREEBOG_LANES 8

/*
 * The state holds no pointers. A copy continues the same message, on any path.
 */
struct kg_streebog {
	u64 h[8];
	u64 sum[8];
	u8 buf[KG_STREEBOG_BLOCK_SIZE];
	u64 len; /* bytes so far */
	u32 digest_size;
	bool secret; /* see kg_hash_init_secret() */
};

/* @digest_size is 32 or 64. */
void kg_streebog_init(struct kg_streebog *s, unsigned int digest_size);
void kg_streebog_update(struct kg_streebog *s, const void *data, size_t len);

/* Writes the digest and wipes @s. */
void kg_streebog_final(struct kg_streebog *s, u8 *digest);

/**
 * kg_streebog_update_many() - add to several messages at once
 * @s: @n different states, each at any point of its message
 * @data: @len bytes for each
 * @len: any length
 * @n: at most KG_STREEBOG_LANES
 *
 * The result is that of @n calls of kg_streebog_update(). With AVX-512 this is
 * faster, because a second message hides the latency of the first one's rounds.
 */
void kg_streebog_update_many(struct kg_streebog *const s[],
			     const u8 *const data[], size_t len,
			     unsigned int n);

#endif
