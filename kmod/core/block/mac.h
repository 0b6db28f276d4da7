/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The MACs that are built on a block cipher. They are the MAC of GOST 28147-89
 * (RFC 5830, 8), which is known as the imitovstavka or IMIT, and OMAC of Magma
 * and Kuznyechik (GOST R 34.13-2015, 5.6).
 */
#ifndef KG_MAC_H
#define KG_MAC_H

#include "kmod/core/block/block.h"

#define KG_IMIT_SIZE 4
#define KG_MAC_MAX_SIZE KG_MAX_BLOCK_SIZE

/* A MAC algorithm. Its key has KG_KEY_SIZE bytes, and its result @size. */
struct kg_mac_alg {
	const char *name; /* in the crypto API */
	const struct kg_block_cipher *block;
	unsigned int size;
};

#define KG_MAC_COUNT 8
extern const struct kg_mac_alg kg_mac_algs[KG_MAC_COUNT];

/* Both return NULL if there is no such row. */
const struct kg_mac_alg *kg_mac_find(const char *name);
const struct kg_mac_alg *kg_mac_with(const struct kg_block_cipher *block);

/* A copy made by assignment after kg_mac_init() starts another message. */
struct kg_mac {
	const struct kg_mac_alg *alg;
	u64 done; /* bytes taken into @state */
	bool key_meshing; /* may be overridden before the first update */
	u8 held_len;
	u8 held[KG_MAX_BLOCK_SIZE];
	u8 state[KG_MAX_BLOCK_SIZE];
	struct kg_block_key key;
};

/* Return: 0, or -EINVAL unless @key_len is KG_KEY_SIZE. */
int kg_mac_init(struct kg_mac *mac, const struct kg_mac_alg *alg, const u8 *key,
		size_t key_len);

/*
 * Starts an imitovstavka from @iv rather than from zero. Call it before any
 * data. Return: 0, or -EINVAL for OMAC or a length other than 8.
 */
int kg_mac_set_iv(struct kg_mac *mac, const u8 *iv, size_t iv_len);

void kg_mac_update(struct kg_mac *mac, const u8 *data, size_t len);

/* Writes the row's size bytes and wipes @mac. Compare them with kg_equal(). */
void kg_mac_final(struct kg_mac *mac, u8 *out);

#endif
