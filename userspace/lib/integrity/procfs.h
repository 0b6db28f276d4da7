/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading the kernel's state from /proc and /sys. */
#ifndef KG_INTEGRITY_PROCFS_H
#define KG_INTEGRITY_PROCFS_H

#include "userspace/lib/backend/drivers.h"
#include "userspace/lib/backend/key_access.h"
#include "userspace/lib/base/error.h"

#define KG_SECURITYFS "/sys/kernel/security"
#define KG_IMA_DIRECTORY KG_SECURITYFS "/ima"
#define KG_IMA_POLICY KG_IMA_DIRECTORY "/policy"
/* The parameter that keeps one of kgost's modules loaded. */
#define KG_PINNED(module) "/sys/module/" module "/parameters/pinned"

/* Whether the file can be read, and some line of it contains @text. */
bool kg_file_contains(const char *path, const char *text);

struct kg_proc_key {
	s32 serial;
	struct kg_key_facts facts;
	unsigned long references;
	char *name;
	char summary[80]; /* such as "X509.ecrdsa 0a1b2c3d []" */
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

/* Whether @key is a keyring that only root and this user can change. */
bool kg_proc_is_own_ring(const struct kg_proc_key *key);

/* These return NULL if there is no such key. */
const struct kg_proc_key *kg_proc_key(const struct kg_proc_keys *keys,
				      s32 serial);
/* A keyring that another user can change is never found by its name. */
const struct kg_proc_key *kg_proc_ring(const struct kg_proc_keys *keys,
				       const char *name);

#endif
