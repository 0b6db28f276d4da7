/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Encryption under a password. */
#ifndef KG_KEY_PBE_H
#define KG_KEY_PBE_H

#include <nettle/nettle-meta.h>

#include "kmod/core/block/block.h"
#include "userspace/lib/key/derive.h"

enum kg_pbe_scheme {
	KG_PBES2, /* RFC 8018, 6.2 and RFC 9337, 5 */
	KG_PBE_PKCS12, /* RFC 7292, appendix C */
	KG_PBE_CRYPTOPRO,
};

struct kg_pbe_cipher {
	enum kg_oid oid;
	enum kg_pbe_scheme scheme;
	const char *name; /* NULL for a cipher that is only read */
	/* A cipher from nettle, used in CBC mode; NULL for a GOST cipher. */
	const struct nettle_cipher *nettle;
	/* For CTR-ACPKM, an index of kg_block_ciphers; 0 for 28147-89 CFB. */
	unsigned int acpkm;
	bool omac;
};

struct kg_pbe {
	const struct kg_pbe_cipher *cipher;
	struct kg_kdf kdf;
	const struct kg_block_cipher *block; /* of a GOST cipher */
	u8 iv[KG_MAX_BLOCK_SIZE]; /* for CTR-ACPKM, the ukm */
};

/* @algorithm is the AlgorithmIdentifier element. */
int kg_pbe_read(struct kg_pbe *pbe, const struct ber *algorithm,
		struct kgost_error *err);
void kg_pbe_write(struct der *der, const struct kg_pbe *pbe);
/* Fills in @pbe with a random salt and IV. */
int kg_pbe_new(struct kg_pbe *pbe, const struct kgost_protection *protection,
	       struct kgost_error *err);

/* For CTR-ACPKM, the ukm is half a block of IV and then this much of seed. */
#define KG_PBE_SEED_SIZE 8

static inline size_t kg_pbe_iv_size(const struct kg_pbe *pbe)
{
	if (pbe->cipher->nettle)
		return pbe->cipher->nettle->block_size;
	if (pbe->cipher->acpkm)
		return pbe->block->size / 2 + KG_PBE_SEED_SIZE;
	return pbe->block->size;
}

/*
 * Computes OMAC or, for GOST 28147-89, its own MAC, in constant time. @iv is
 * for the latter, and may be NULL.
 */
void kg_block_mac(const struct kg_block_cipher *block, const u8 *key,
		  const u8 *iv, const u8 *data, size_t len, u8 *out);

/* Encryption and decryption work in place. */
int kg_pbe_encrypt(const struct kg_pbe *pbe, struct kg_password *password,
		   struct kgost_buf *data, struct kgost_error *err);
/*
 * Every plaintext here is a SEQUENCE, so any other result is KGOST_PASSWORD.
 * @key gets the derived key, which the caller must wipe.
 */
int kg_pbe_decrypt(const struct kg_pbe *pbe, struct kg_password *password,
		   struct kgost_buf *data, u8 key[KG_KEY_SIZE],
		   struct kgost_error *err);

#endif
