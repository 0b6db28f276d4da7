/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A set of manifests, and finding a good signature in it. */
#ifndef KG_INTEGRITY_MANIFEST_SET_H
#define KG_INTEGRITY_MANIFEST_SET_H

#include "userspace/lib/integrity/content.h"
#include "userspace/lib/integrity/manifest_file.h"

/* A key of the trust store. */
struct kg_known_key {
	const u8 *id;
	bool loaded; /* in the kernel's IMA keyring, when the set was made */
};

struct kg_loaded_manifest {
	struct kg_manifest file;
	char *path;
	const struct kg_known_key *key; /* NULL if the store lacks it */
};

struct kgost_manifests {
	struct kgost_trust *trust;
	unsigned int flags;
	bool kernel_has_v3;
	struct kg_known_key *key;
	size_t keys;
	struct kg_loaded_manifest *manifest;
	size_t count;
};

/* The key with this identifier, or NULL. */
const struct kg_known_key *kg_manifests_key(const struct kgost_manifests *set,
					    const u8 *id);

/* Fails unless the running kernel has the key and the version of a signature. */
int kg_manifests_check_kernel(const struct kgost_manifests *set,
			      const u8 *key_id, unsigned int version,
			      struct kgost_error *err);

/* The hashes of the manifests that have a file of this size. */
unsigned int kg_manifests_hashes(const struct kgost_manifests *set, u64 size);

/* Judges @signature of @content, which must have the digest that it names. */
int kg_manifests_verify(const struct kgost_manifests *set,
			const struct kgost_ima_digsig *signature,
			const struct kg_content *content,
			struct kgost_error *err);

/*
 * Finds a good signature of @content, if possible by a key that the kernel has.
 * If there is none, the result is KGOST_INVALID.
 */
int kg_manifests_find(const struct kgost_manifests *set,
		      const struct kg_content *content,
		      struct kg_ima_attribute *found, struct kgost_error *err);

#endif
