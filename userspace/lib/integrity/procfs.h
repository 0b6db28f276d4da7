/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading the kernel's state from /proc and /sys. */
#ifndef KG_INTEGRITY_PROCFS_H
#define KG_INTEGRITY_PROCFS_H

#include "userspace/lib/base/error.h"

#define KG_SECURITYFS "/sys/kernel/security"
#define KG_IMA_DIRECTORY KG_SECURITYFS "/ima"
#define KG_IMA_POLICY KG_IMA_DIRECTORY "/policy"

/* The kernel's CRYPTO_MAX_ALG_NAME. */
#define KG_DRIVER_SIZE 128

/* Whether the file can be read, and some line of it contains @text. */
bool kg_file_contains(const char *path, const char *text);

/*
 * Finds the driver with the highest priority. Returns false if there is none.
 */
bool kg_crypto_driver(const char *algorithm, char driver[KG_DRIVER_SIZE]);

struct kg_proc_key {
	s32 serial;
	bool is_ring;
	/* For a keyring, its name. For a key, its name, ": " and a summary. */
	char *description;
	unsigned long members; /* of a keyring */
};

/*
 * The usable keyrings and asymmetric keys that this process may view. Start
 * with all zeros.
 */
struct kg_proc_keys {
	struct kg_proc_key *key;
	size_t count;
};

int kg_proc_keys_read(struct kg_proc_keys *keys, struct kgost_error *err);
void kg_proc_keys_free(struct kg_proc_keys *keys);

/* These return NULL if there is no such key. */
const struct kg_proc_key *kg_proc_key(const struct kg_proc_keys *keys,
				      s32 serial);
const struct kg_proc_key *kg_proc_ring(const struct kg_proc_keys *keys,
				       const char *name);
/* The keyring that IMA searches. */
const struct kg_proc_key *kg_proc_ima_ring(const struct kg_proc_keys *keys);

#endif
