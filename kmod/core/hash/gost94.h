/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * GOST R 34.11-94, RFC 5831, with a zero initial value.
 *
 * Messages and digests are byte strings in the order that files use. The RFC
 * prints both as numbers, which reverses their bytes.
 */
#ifndef KG_GOST94_H
#define KG_GOST94_H

#include "kmod/core/port.h"

#define KG_GOST94_DIGEST_SIZE 32
#define KG_GOST94_BLOCK_SIZE 32

enum kg_gost94_params {
	KG_GOST94_PARAMS_CRYPTOPRO, /* RFC 4357, 11.2 */
	KG_GOST94_PARAMS_TEST, /* RFC 5831, 7.1 */
};

/*
 * The state holds no pointers. A copy continues the same message, on any path.
 */
struct kg_gost94 {
	u64 h[4];
	u64 sum[4];
	u8 buf[KG_GOST94_BLOCK_SIZE];
	u64 len; /* bytes so far */
	enum kg_gost94_params params;
	bool secret; /* see kg_hash_init_secret() */
};

void kg_gost94_init(struct kg_gost94 *s, enum kg_gost94_params params);
void kg_gost94_update(struct kg_gost94 *s, const void *data, size_t len);

/* Writes the digest and wipes @s. */
void kg_gost94_final(struct kg_gost94 *s, u8 *digest);

/**
 * kg_gost94_empty_unpadded() - what some programs print for an empty file
 * @params: the S-box
 * @digest: KG_GOST94_DIGEST_SIZE bytes
 *
 * RFC 5831, 6, step 2 pads the empty message to one block of zeros, and so does
 * kg_gost94_final(). nettle, RHash and Botan skip that block. No other message
 * is affected. This is their digest, for explaining a failed check.
 */
void kg_gost94_empty_unpadded(enum kg_gost94_params params, u8 *digest);

#endif
