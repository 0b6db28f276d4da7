/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * HMAC (RFC 2104) with any of the four hashes (RFC 4357, 3 and RFC 7836, 4.1):
 *
 *   HMAC(K, m) = H((K ^ opad) | H((K ^ ipad) | m))
 */
#ifndef KG_HMAC_H
#define KG_HMAC_H

#include "kmod/core/hash/hash.h"

/* The state holds no pointers. Copy a keyed one to reuse its key. */
struct kg_hmac {
	struct kg_hash inner;
	u8 outer_pad[KG_HASH_MAX_BLOCK_SIZE];
};

/* The key may have any length. The key and the data are hashed as secrets. */
void kg_hmac_init(struct kg_hmac *m, enum kg_hash_id id, const void *key,
		  size_t key_len);
void kg_hmac_update(struct kg_hmac *m, const void *data, size_t len);

/* Writes kg_hashes[id].digest_size bytes and wipes @m. */
void kg_hmac_final(struct kg_hmac *m, u8 *mac);

/*
 * Starts the outer hash in @outer. That depends only on the key, so a caller
 * can reuse it for many messages.
 */
void kg_hmac_outer(const struct kg_hmac *m, struct kg_hash *outer);

/* Computes the HMAC of a whole message. @mac may overlap @key or @data. */
void kg_hmac_digest(enum kg_hash_id id, const void *key, size_t key_len,
		    const void *data, size_t len, u8 *mac);

#endif
