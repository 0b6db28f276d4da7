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
 * Sets the private and public keys from @count @parts: a masked key, and then
 * its masks. The private key is their product modulo q. Each part is
 * little-endian, and has the group's size.
 */
int kg_key_set_private(struct kgost_key *key, const u8 *parts, size_t count,
		       struct kgost_error *err);

/*
 * If @code is 0, copies @from to a new *@key. It wipes @from in any case.
 * Returns @code, or KGOST_MEMORY.
 */
int kg_key_move_to_heap(struct kgost_key **key, struct kgost_key *from,
			int code, struct kgost_error *err);

/*
 * Fails unless the private key is in memory. @use completes the message's
 * "cannot be ...", for example "exported".
 */
int kg_key_need_private(const struct kgost_key *key, const char *use,
			struct kgost_error *err);

/* These fail with KGOST_INVALID, for a public key that cannot be used. */
int kg_key_no_parameters(struct kgost_error *err);
int kg_key_not_in_group(struct kgost_error *err);

/* As kg_key_algorithm_read(), for a key that has no issuer to inherit from. */
int kg_private_algorithm_read(struct kgost_key *key,
			      const struct ber *algorithm,
			      struct kgost_error *err);

/* Reads a PrivateKeyInfo, or RFC 5958's OneAsymmetricKey. */
int kg_pkcs8_read(struct kgost_key *key, const u8 *data, size_t len,
		  struct kgost_error *err);
void kg_pkcs8_write(struct der *der, const struct kgost_key *key);

#endif
