/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The four hash functions behind one interface. */
#ifndef KG_HASH_H
#define KG_HASH_H

#include "kmod/core/hash/gost94.h"
#include "kmod/core/hash/streebog.h"

enum kg_hash_id {
	KG_STREEBOG256,
	KG_STREEBOG512,
	KG_GOST94, /* the CryptoPro S-box */
	KG_GOST94_TEST,
};

#define KG_HASH_COUNT (KG_GOST94_TEST + 1)
#define KG_HASH_MAX_DIGEST_SIZE KG_STREEBOG512_DIGEST_SIZE
#define KG_HASH_MAX_BLOCK_SIZE KG_STREEBOG_BLOCK_SIZE

struct kg_hash_info {
	const char *name; /* in the crypto API */
	unsigned int digest_size;
	unsigned int block_size;
};

/* Indexed by enum kg_hash_id. */
extern const struct kg_hash_info kg_hashes[KG_HASH_COUNT];

/* Return: an enum kg_hash_id, or -ENOENT. */
int kg_hash_by_name(const char *name);

/*
 * The state holds no pointers. A copy continues the same message, on any path.
 */
struct kg_hash {
	union {
		struct kg_streebog streebog;
		struct kg_gost94 gost94;
	};
	enum kg_hash_id id;
};

/* Starts a hash of public data, which the code may use to index tables. */
void kg_hash_init(struct kg_hash *h, enum kg_hash_id id);

/*
 * Starts a hash of a key, a nonce or a shared secret. The digest is the same,
 * but the data decides no branch and no address on any path. This makes the
 * portable code slower.
 */
void kg_hash_init_secret(struct kg_hash *h, enum kg_hash_id id);

void kg_hash_update(struct kg_hash *h, const void *data, size_t len);

/* Writes kg_hashes[id].digest_size bytes and wipes the state. */
void kg_hash_final(struct kg_hash *h, u8 *digest);

/* These hash a whole message in one call. @digest may overlap @data. */
void kg_hash_digest(enum kg_hash_id id, const void *data, size_t len,
		    u8 *digest);
void kg_hash_digest_secret(enum kg_hash_id id, const void *data, size_t len,
			   u8 *digest);

#endif
