/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Public-key operations in the kernel, through keyctl(2). */
#ifndef KG_BACKEND_KEYRING_H
#define KG_BACKEND_KEYRING_H

#include "kmod/core/sig/keyblob.h"
#include "userspace/lib/base/error.h"

#define KG_KEY_TYPE "asymmetric"

/* A key that kgost_keys holds. @blob is its public half, and points to @data. */
struct kg_keyring_key {
	s32 serial;
	bool signs;
	struct kg_keyblob blob;
	u8 data[KG_KEYBLOB_MAX];
};

/* False if @serial is not such a key, or is not ours to use. */
bool kg_keyring_inspect(struct kg_keyring_key *key, s32 serial);

/*
 * Lets the process use the keys in the user's keyring. A session need not have
 * a link to it, and without possession a key can only be seen.
 */
void kg_keyring_possess(void);

/* Looks in the keyrings of the process and of the user. */
int kg_keyring_find(struct kg_keyring_key *key, const char *name,
		    struct kgost_error *err);

/* KGOST_KERNEL, for a name that no key has. */
int kg_keyring_no_key(struct kgost_error *err);

/* Whether @name is a serial number, in decimal or after 0x. */
bool kg_keyring_parse_serial(const char *name, s32 *serial);

/* As add_key(2): the serial number, or -1 with errno set. */
s32 kg_keyring_add_blob(s32 ring, const char *name,
			const struct kg_keyblob *blob);

/* KGOST_KERNEL, with what errno means after kg_keyring_add_blob(). */
int kg_keyring_add_failed(struct kgost_error *err);

/* @hash is a name in the crypto API. */
int kg_keyring_sign(s32 serial, const char *hash, const struct kg_group *group,
		    const u8 *digest, u8 *signature, struct kgost_error *err);

/*
 * Fails if the kernel cannot judge. Otherwise @verdict is as the result of
 * kg_gost3410_verify().
 */
int kg_keyring_verify(const struct kg_keyblob *key, const char *hash,
		      const u8 *digest, const u8 *signature, int *verdict,
		      struct kgost_error *err);

#endif
