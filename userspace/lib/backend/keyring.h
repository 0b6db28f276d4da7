/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Public-key operations in the kernel, through keyctl(2). */
#ifndef KG_BACKEND_KEYRING_H
#define KG_BACKEND_KEYRING_H

#include "kmod/core/sig/keyblob.h"
#include "userspace/lib/backend/key_access.h"
#include "userspace/lib/base/error.h"

/* A key in the kernel. @blob is its public key, and points into @data. */
struct kg_keyring_key {
	s32 serial;
	bool signs;
	struct kg_keyblob blob;
	u8 data[KG_KEYBLOB_MAX];
};

/* Returns false if @serial is not a key of kgost_keys, or access is denied. */
bool kg_keyring_inspect(struct kg_keyring_key *key, s32 serial);

/*
 * Links the user's keyring to the process's. The session keyring may have no
 * link to it, and a process can only view the keys that it does not possess.
 */
void kg_keyring_possess(void);

/*
 * Looks in the keyrings of the process and of the user, but in none that
 * another user can change, such as the session keyring that sudo passes on.
 */
int kg_keyring_find(struct kg_keyring_key *key, const char *name,
		    struct kgost_error *err);

/* Fails with KGOST_KERNEL, saying that there is no such key. */
int kg_keyring_no_key(struct kgost_error *err);

/* Parses a serial number, in decimal or with 0x. Returns false for a name. */
bool kg_keyring_parse_serial(const char *name, s32 *serial);

/* Returns the serial number, or -1 with errno set, as add_key(2) does. */
s32 kg_keyring_add_blob(s32 ring, const char *name,
			const struct kg_keyblob *blob);

/* Fails with KGOST_KERNEL, explaining the errno of kg_keyring_add_blob(). */
int kg_keyring_add_failed(struct kgost_error *err);

/* @hash is a name in the crypto API. */
int kg_keyring_sign(s32 serial, const char *hash, const struct kg_group *group,
		    const u8 *digest, u8 *signature, struct kgost_error *err);

/*
 * Fails only if the kernel could not make the check. Otherwise @verdict gets
 * what kg_gost3410_verify() would return.
 */
int kg_keyring_verify(const struct kg_keyblob *key, const char *hash,
		      const u8 *digest, const u8 *signature, int *verdict,
		      struct kgost_error *err);

#endif
