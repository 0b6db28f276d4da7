/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The peers' ciphers and MACs behind one door, for tests and benchmarks. */
#ifndef KG_CIPHER_PEERS_H
#define KG_CIPHER_PEERS_H

#include <gcrypt.h>
#include <gnutls/crypto.h>
#include <openssl/evp.h>

#include "kmod/core/block/cipher.h"
#include "kmod/core/block/mac.h"

/* One whole message, for a cipher or else for a MAC. */
struct job {
	const struct kg_cipher_alg *cipher;
	const struct kg_mac_alg *mac;
	enum kg_direction way;
	u8 key[KG_CIPHER_MAX_KEY_SIZE];
	u8 iv[KG_MAX_BLOCK_SIZE]; /* for CTR, the second half must be zero */
	const u8 *in;
	u8 *out;
	size_t len;
};

static const struct peer_name {
	const char *ours, *engine, *gnutls;
} peer_names[] = {
	{ "cfb(gost28147-tc26z)", "gost89", "GOST28147-TC26Z-CFB" },
	{ "cfb(gost28147-cpa)", NULL, "GOST28147-CPA-CFB" },
	{ "cfb(gost28147-cpb)", NULL, "GOST28147-CPB-CFB" },
	{ "cfb(gost28147-cpc)", NULL, "GOST28147-CPC-CFB" },
	{ "cfb(gost28147-cpd)", NULL, "GOST28147-CPD-CFB" },
	{ "cnt(gost28147-cpa)", "gost89-cnt", NULL },
	{ "cnt(gost28147-tc26z)", "gost89-cnt-12", "GOST28147-TC26Z-CNT" },
	{ "cnt(gost28147)", "gost89-cnt-12", NULL },
	{ "cbc(magma)", "magma-cbc", NULL },
	{ "ctr(magma)", "magma-ctr", NULL },
	{ "ctr-acpkm(magma)", "magma-ctr-acpkm", "MAGMA-CTR-ACPKM" },
	{ "ecb(kuznyechik)", "kuznyechik-ecb", NULL },
	{ "cbc(kuznyechik)", "kuznyechik-cbc", NULL },
	{ "ctr(kuznyechik)", "kuznyechik-ctr", NULL },
	{ "ctr-acpkm(kuznyechik)", "kuznyechik-ctr-acpkm",
	  "KUZNYECHIK-CTR-ACPKM" },
	{ "gost28147imit-cpa", "gost-mac", NULL },
	{ "gost28147imit-tc26z", "gost-mac-12", "GOST28147-TC26Z-IMIT" },
	{ "cmac(magma)", "magma-mac", "OMAC-MAGMA" },
	{ "cmac(kuznyechik)", "kuznyechik-mac", "OMAC-KUZNYECHIK" },
	{ NULL, NULL, NULL },
};

static inline const struct peer_name *names_of(const struct job *job)
{
	const char *ours = job->mac ? job->mac->name : job->cipher->name;
	const struct peer_name *name = peer_names;

	while (name->ours && strcmp(name->ours, ours))
		name++;
	return name;
}

/* Each of these returns false if it has no such algorithm, or failed. */

static inline bool by_kgost(const struct job *job)
{
	const struct kg_cipher_alg *alg = job->cipher;
	struct kg_cipher c;
	struct kg_mac mac;

	if (alg)
		return !kg_cipher_init(&c, alg, job->key, alg->key_size,
				       job->iv, alg->iv_size, job->way) &&
		       !kg_cipher_crypt(&c, job->out, job->in, job->len);
	if (kg_mac_init(&mac, job->mac, job->key, KG_KEY_SIZE))
		return false;
	kg_mac_update(&mac, job->in, job->len);
	kg_mac_final(&mac, job->out);
	return true;
}

static inline bool engine_mac(const struct job *job, const char *name)
{
	EVP_PKEY *key = EVP_PKEY_new_mac_key(OBJ_sn2nid(name), NULL, job->key,
					     KG_KEY_SIZE);
	EVP_MD_CTX *ctx = EVP_MD_CTX_new();
	size_t len = job->mac->size;
	const bool ok =
		key && EVP_DigestSignInit(ctx, NULL, NULL, NULL, key) > 0 &&
		EVP_DigestSign(ctx, job->out, &len, job->in, job->len) > 0;

	EVP_MD_CTX_free(ctx);
	EVP_PKEY_free(key);
	return ok;
}

/* OpenSSL's gost engine, which the caller has loaded. */
static inline bool by_engine(const struct job *job)
{
	const char *name = names_of(job)->engine;
	EVP_CIPHER_CTX *ctx;
	int len;
	bool ok;

	if (!name || job->mac)
		return name && engine_mac(job, name);
	ctx = EVP_CIPHER_CTX_new();
	ok = EVP_CipherInit(ctx, EVP_get_cipherbyname(name), job->key, job->iv,
			    job->way == KG_ENCRYPT) &&
	     EVP_CIPHER_CTX_set_padding(ctx, 0) &&
	     EVP_CipherUpdate(ctx, job->out, &len, job->in, job->len);
	EVP_CIPHER_CTX_free(ctx);
	return ok;
}

static inline bool by_gnutls(const struct job *job)
{
	const char *name = names_of(job)->gnutls;
	const gnutls_datum_t key = { (u8 *)job->key, KG_KEY_SIZE };
	gnutls_datum_t iv = { (u8 *)job->iv, 0 };
	gnutls_cipher_hd_t handle;
	int err;

	if (!name || job->mac)
		return name &&
		       !gnutls_hmac_fast(gnutls_mac_get_id(name), key.data,
					 key.size, job->in, job->len, job->out);
	iv.size = job->cipher->iv_size;
	if (gnutls_cipher_init(&handle, gnutls_cipher_get_id(name), &key, &iv))
		return false;
	err = (job->way == KG_ENCRYPT ? gnutls_cipher_encrypt2 :
					gnutls_cipher_decrypt2)(
		handle, job->in, job->len, job->out, job->len);
	gnutls_cipher_deinit(handle);
	return !err;
}

/* Its imitovstavka never meshes. */
static inline bool gcrypt_mac(const struct job *job)
{
	const struct kg_sbox *sbox = job->mac->block->sbox;
	size_t len = KG_IMIT_SIZE;
	gcry_mac_hd_t handle;
	bool ok;

	if ((sbox->key_meshing && job->len > KG_MESHING_SIZE) ||
	    gcry_mac_open(&handle, GCRY_MAC_GOST28147_IMIT, 0, NULL))
		return false;
	ok = !gcry_mac_setkey(handle, job->key, KG_KEY_SIZE) &&
	     !gcry_mac_ctl(handle, GCRYCTL_SET_SBOX, (char *)sbox->oid, 0) &&
	     !gcry_mac_write(handle, job->in, job->len) &&
	     !gcry_mac_read(handle, job->out, &len);
	gcry_mac_close(handle);
	return ok;
}

static inline bool by_gcrypt(const struct job *job)
{
	static const int modes[] = { [KG_MODE_ECB] = GCRY_CIPHER_MODE_ECB,
				     [KG_MODE_CBC] = GCRY_CIPHER_MODE_CBC,
				     [KG_MODE_CFB] = GCRY_CIPHER_MODE_CFB };
	const struct kg_cipher_alg *alg = job->cipher;
	gcry_cipher_hd_t handle;
	bool ok;

	if ((alg ? alg->block : job->mac->block)->kind != KG_GOST28147)
		return false;
	if (!alg)
		return gcrypt_mac(job);
	if (alg->mode > KG_MODE_CFB ||
	    gcry_cipher_open(&handle,
			     alg->section_size ? GCRY_CIPHER_GOST28147_MESH :
						 GCRY_CIPHER_GOST28147,
			     modes[alg->mode], 0))
		return false;
	ok = !gcry_cipher_setkey(handle, job->key, KG_KEY_SIZE) &&
	     !gcry_cipher_ctl(handle, GCRYCTL_SET_SBOX,
			      (char *)alg->block->sbox->oid, 0) &&
	     !gcry_cipher_setiv(handle, job->iv, alg->block->size) &&
	     !(job->way == KG_ENCRYPT ? gcry_cipher_encrypt :
					gcry_cipher_decrypt)(
		     handle, job->out, job->len, job->in, job->len);
	gcry_cipher_close(handle);
	return ok;
}

static const struct {
	const char *name;
	bool (*run)(const struct job *job);
} cipher_peers[] = {
	{ "gost engine", by_engine },
	{ "GnuTLS", by_gnutls },
	{ "libgcrypt", by_gcrypt },
};

#endif
