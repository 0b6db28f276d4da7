/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the files of this folder share. */
#ifndef KG_KEY_PRIVATE_H
#define KG_KEY_PRIVATE_H

#include "kmod/core/block/block.h"
#include "userspace/lib/key/key.h"

/* Sets the algorithm and parameters, and clears the rest. */
int kg_key_init(struct kgost_key *key, enum kgost_generation generation,
		const struct kg_group *group, struct kgost_error *err);

/*
 * Sets both halves from @parts: the private key, followed by any masks that it
 * was divided by. Each is little-endian, and as long as the group's size.
 */
int kg_key_set_private(struct kgost_key *key, const u8 *parts, size_t count,
		       struct kgost_error *err);

/* Moves @from to the heap if @code is 0, and wipes it. Returns the outcome. */
int kg_key_give(struct kgost_key **key, struct kgost_key *from, int code,
		struct kgost_error *err);

/* Fails unless the private half is in memory. @use is such as "exported". */
int kg_key_need_private(const struct kgost_key *key, const char *use,
			struct kgost_error *err);

/* As kg_key_algorithm_read(), for a key that has no issuer to inherit from. */
int kg_private_algorithm_read(struct kgost_key *key,
			      const struct ber *algorithm,
			      struct kgost_error *err);

/* A PrivateKeyInfo, or RFC 5958's OneAsymmetricKey. */
int kg_pkcs8_read(struct kgost_key *key, const u8 *data, size_t len,
		  struct kgost_error *err);
void kg_pkcs8_write(struct der *der, const struct kgost_key *key);

#endif
