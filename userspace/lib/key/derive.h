/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The ways in which key files derive keys from a password. */
#ifndef KG_KEY_DERIVE_H
#define KG_KEY_DERIVE_H

#include "kmod/core/block/block.h"
#include "kmod/core/hash/hash.h"
#include "userspace/lib/base/asn1.h"
#include "userspace/lib/key/password.h"

struct kg_kdf_hash {
	enum kg_oid digest_oid;
	enum kg_oid hmac_oid;
	enum kg_hash_id gost;
	const struct nettle_hash *nettle; /* NULL for a GOST hash */
};

/* Finds a hash by its own OID or by that of its HMAC. Returns NULL if none. */
const struct kg_kdf_hash *kg_kdf_hash_find(enum kg_oid oid);
size_t kg_kdf_hash_size(const struct kg_kdf_hash *hash);
void kg_kdf_hmac(const struct kg_kdf_hash *hash, const u8 *key, size_t key_len,
		 const struct kgost_buf *data, u8 *mac);

/* A longer salt is refused. */
#define KG_SALT_MAX 256

struct kg_kdf {
	const struct kg_kdf_hash *hash;
	u8 salt[KG_SALT_MAX];
	size_t salt_len;
	u64 iterations;
};

/* Reads a salt, and an iteration count that defaults to 1. */
void kg_kdf_read(struct kg_kdf *kdf, struct ber *in);
void kg_kdf_write(struct der *der, const struct kg_kdf *kdf);
void kg_kdf_inspect(struct kgost_protection_info *info,
		    const struct kg_kdf *kdf);
/*
 * Fills in @kdf with a random salt. If @iterations is 0, it uses the default.
 */
int kg_kdf_new(struct kg_kdf *kdf, enum kg_oid hash, u32 iterations,
	       struct kgost_error *err);

/* The ID byte of RFC 7292, B.3. */
enum kg_pkcs12_id {
	KG_PKCS12_KEY = 1,
	KG_PKCS12_IV = 2,
	KG_PKCS12_MAC = 3,
};

/* These ask for the password, unless that has been done already. */
int kg_derive_pbkdf2(const struct kg_kdf *kdf, struct kg_password *password,
		     u8 *out, size_t len, struct kgost_error *err);
int kg_derive_pkcs12(const struct kg_kdf *kdf, struct kg_password *password,
		     enum kg_pkcs12_id id, u8 *out, size_t len,
		     struct kgost_error *err);
int kg_derive_cryptopro(const struct kg_kdf *kdf, struct kg_password *password,
			u8 key[KG_KEY_SIZE], struct kgost_error *err);

#endif
