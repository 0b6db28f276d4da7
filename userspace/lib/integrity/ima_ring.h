/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The keyring that IMA verifies with.
 *
 * A kernel without ".ima" looks for "_ima" among the keyrings of whichever
 * process causes the first appraisal, and keeps what it finds until it reboots.
 */
#ifndef KG_INTEGRITY_IMA_RING_H
#define KG_INTEGRITY_IMA_RING_H

#include <kgost/ima.h>

#include "userspace/lib/integrity/procfs.h"

/* Returns ".ima", or an "_ima" that only root can change, or else NULL. */
const struct kg_proc_key *kg_ima_ring(const struct kg_proc_keys *keys);

/* Whether the kernel has settled on @ring. */
bool kg_ima_ring_is_bound(const struct kg_proc_keys *keys,
			  const struct kg_proc_key *ring);

/*
 * Whether that keyring holds a key that IMA would find by @key_id. This works
 * for root in any session, and gives false for other users.
 */
bool kg_ima_ring_has_key(const u8 key_id[KGOST_IMA_KEY_ID_SIZE]);

/* Fails unless the kernel can verify a file's signature with the key. */
int kg_ima_key_check(s32 serial, struct kgost_error *err);

struct kg_ima_census {
	unsigned int gost; /* keys that verify Streebog signatures */
	unsigned int other; /* RSA and ECDSA keys */
	unsigned int hidden; /* keys that the kernel does not let root try */
};

/*
 * Counts the keys of @ring and of the keyrings within it. Fails if the kernel
 * cannot verify with one, or if another user can change one of the keyrings.
 */
int kg_ima_ring_check(const struct kg_proc_keys *keys,
		      const struct kg_proc_key *ring,
		      struct kg_ima_census *census, struct kgost_error *err);

#endif
