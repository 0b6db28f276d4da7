/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The files that hold a key under a password. */
#ifndef KG_KEY_CONTAINER_H
#define KG_KEY_CONTAINER_H

#include "userspace/lib/key/pbe.h"
#include "userspace/lib/key/private.h"

/* These two take an EncryptedPrivateKeyInfo. */
int kg_encrypted_key_read(struct kgost_key *key, const u8 *data, size_t len,
			  struct kg_password *password,
			  struct kgost_error *err);
int kg_encrypted_key_inspect(struct kgost_protection_info *info,
			     const struct kgost_buf *ber,
			     struct kgost_error *err);

/*
 * Encrypts and frees @plain. Writes the AlgorithmIdentifier, and then the
 * ciphertext with the tag @tag.
 */
int kg_encrypted_write(struct der *der, u8 tag, struct der *plain,
		       const struct kgost_protection *protection,
		       struct kgost_error *err);

/* Leaves @key unchanged if the file has no key. @certs may be NULL. */
int kg_pkcs12_read(struct kgost_key *key, struct kgost_objects *certs,
		   const struct kgost_buf *ber, struct kg_password *password,
		   struct kgost_error *err);
int kg_pkcs12_inspect(struct kgost_protection_info *info,
		      const struct kgost_buf *ber, struct kgost_error *err);

/*
 * Computes the MAC of a PFX. With @pbkdf2 its key is derived as RFC 9548, 7
 * says for a GOST hash, and otherwise as in RFC 7292.
 */
int kg_pkcs12_mac(const struct kg_kdf *kdf, bool pbkdf2,
		  struct kg_password *password, const struct kgost_buf *data,
		  u8 *mac, struct kgost_error *err);

/*
 * Reads the plaintext of CryptoPro CSP's own scheme. @derived is the key that
 * was derived from the password.
 */
int kg_cryptopro_read(struct kgost_key *key, const struct kgost_buf *plain,
		      const u8 derived[KG_KEY_SIZE], struct kgost_error *err);

#endif
