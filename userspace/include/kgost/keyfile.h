/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Writing keys under a password. kgost_key_read() reads them. */
#ifndef KGOST_KEYFILE_H
#define KGOST_KEYFILE_H

#include <kgost/key.h>

KGOST_BEGIN_DECLS

#define KGOST_DEFAULT_ITERATIONS 100000U

/* PBES2, with PBKDF2 of HMAC-Streebog-512 (RFC 9337) or, for AES, SHA-256. */
struct kgost_protection {
	const struct kgost_buf *password; /* in UTF-8 */
	/*
	 * "gost28147", which is the default and the most widely read;
	 * "kuznyechik-ctr-acpkm" or "magma-ctr-acpkm", each also with "-omac";
	 * or "aes-256-cbc".
	 */
	const char *cipher;
	uint32_t iterations; /* 0 for the default */
};

/* Appends an EncryptedPrivateKeyInfo in DER. */
int kgost_key_write_encrypted(const struct kgost_key *key,
			      const struct kgost_protection *protection,
			      struct kgost_buf *out, struct kgost_error *err);

/*
 * Appends a PFX in DER. @certs holds any number of certificates in DER, one
 * after another, with the key's own first. @name, in UTF-8, may be NULL.
 */
int kgost_key_write_pkcs12(const struct kgost_key *key,
			   const struct kgost_buf *certs, const char *name,
			   const struct kgost_protection *protection,
			   struct kgost_buf *out, struct kgost_error *err);

/* What a file shows without its password. A member that does not apply is 0. */
struct kgost_protection_info {
	const char *cipher; /* of an encrypted key */
	const char *hash; /* of its KDF, or of a PFX's MAC */
	uint64_t iterations;
};

/* @object is of KGOST_KIND_ENCRYPTED_KEY or KGOST_KIND_PKCS12. */
int kgost_protection_inspect(struct kgost_protection_info *info,
			     const struct kgost_object *object,
			     struct kgost_error *err);

KGOST_END_DECLS

#endif
