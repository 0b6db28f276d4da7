/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Content encryption algorithms (RFC 4490, 5.1 and R 1323565.1.025-2019). */
#ifndef KG_CMS_CONTENT_CIPHER_H
#define KG_CMS_CONTENT_CIPHER_H

#include <kgost/kdf.h>

#include "kmod/core/block/cipher.h"
#include "userspace/lib/cms/fields.h"

#define KG_CMS_SEED_SIZE 8

struct kg_cms_suite {
	const char *name;
	const struct kg_block_cipher *block;
	size_t section;
	enum kg_oid oid;
	bool omac;
};

/* The CTR-ACPKM suites, in order of preference. */
#define KG_CMS_SUITES 4
extern const struct kg_cms_suite kg_cms_suites[KG_CMS_SUITES];

/* A contentEncryptionAlgorithm. */
struct kg_cms_cipher {
	const struct kg_cms_suite *suite; /* NULL for GOST 28147-89 */
	const struct kg_block_cipher *block;
	/*
	 * For GOST 28147-89, the IV. For a suite, half a block of IV followed
	 * by the seed of the KDF.
	 */
	u8 ukm[KG_MAX_BLOCK_SIZE / 2 + KG_CMS_SEED_SIZE];
};

/* Finds the cipher @name, and generates an IV. Plain "gost28147" uses @sbox. */
int kg_cms_cipher_choose(struct kg_cms_cipher *cipher, const char *name,
			 enum kg_sbox_id sbox, struct kgost_error *err);
/* A parse error is recorded in the document of @algorithm. */
int kg_cms_cipher_read(struct kg_cms_cipher *cipher,
		       const struct kg_cms_algorithm *algorithm,
		       struct kgost_error *err);
void kg_cms_cipher_write(struct der *der, const struct kg_cms_cipher *cipher);
/* Returns 0 if the cipher has no MAC. */
size_t kg_cms_cipher_mac_size(const struct kg_cms_cipher *cipher);

/* Reads the OID of a parameter set of GOST 28147-89. */
int kg_cms_sbox_read(const struct kg_block_cipher **block, struct ber *in,
		     struct kgost_error *err);

/* A sink that encrypts or decrypts, and computes the MAC of the plaintext. */
struct kg_cms_crypter {
	struct kgost_sink sink;

	struct kgost_sink result; /* receives the output of @cipher */
	struct kgost_sink *cipher, *out;
	struct kgost_hash *mac;
	bool decrypt;
	u64 pending; /* bytes of content that are inside @cipher */
	u8 tag[KG_MAX_BLOCK_SIZE];
	size_t tag_len;
};

/* Call kg_cms_crypter_close() whatever the result. @out may be NULL. */
int kg_cms_crypter_open(struct kg_cms_crypter *c,
			const struct kg_cms_cipher *cipher,
			const u8 key[KGOST_KEY_SIZE], bool decrypt,
			struct kgost_sink *out, struct kgost_error *err);
/*
 * @mac is the encrypted MAC: an input when decrypting, and otherwise an output.
 */
int kg_cms_crypter_close(struct kg_cms_crypter *c, u8 *mac, int code,
			 struct kgost_error *err);

#endif
