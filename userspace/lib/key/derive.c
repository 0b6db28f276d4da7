// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/key/derive.h"

#include <nettle/hmac.h>
#include <nettle/pbkdf2.h>

#include "kmod/core/hash/hmac.h"

#define NEW_SALT_SIZE 32

static const struct kg_kdf_hash hashes[] = {
	{ KG_OID_STREEBOG512, KG_OID_HMAC_STREEBOG512, .gost = KG_STREEBOG512 },
	{ KG_OID_STREEBOG256, KG_OID_HMAC_STREEBOG256, .gost = KG_STREEBOG256 },
	{ KG_OID_GOST94, KG_OID_HMAC_GOST94, .gost = KG_GOST94 },
	{ KG_OID_SHA1, KG_OID_HMAC_SHA1, .nettle = &nettle_sha1 },
	{ KG_OID_SHA224, KG_OID_HMAC_SHA224, .nettle = &nettle_sha224 },
	{ KG_OID_SHA256, KG_OID_HMAC_SHA256, .nettle = &nettle_sha256 },
	{ KG_OID_SHA384, KG_OID_HMAC_SHA384, .nettle = &nettle_sha384 },
	{ KG_OID_SHA512, KG_OID_HMAC_SHA512, .nettle = &nettle_sha512 },
};

const struct kg_kdf_hash *kg_kdf_hash_find(enum kg_oid oid)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(hashes); i++)
		if (oid == hashes[i].digest_oid || oid == hashes[i].hmac_oid)
			return &hashes[i];
	return NULL;
}

size_t kg_kdf_hash_size(const struct kg_kdf_hash *hash)
{
	return hash->nettle ? hash->nettle->digest_size :
			      kg_hashes[hash->gost].digest_size;
}

union sha {
	struct sha1_ctx sha1;
	struct sha256_ctx sha256;
	struct sha512_ctx sha512;
};

struct sha_hmac {
	const struct nettle_hash *hash;
	union sha outer, inner, state;
};

static void sha_hmac_init(struct sha_hmac *m, const struct nettle_hash *hash,
			  const u8 *key, size_t len)
{
	m->hash = hash;
	hmac_set_key(&m->outer, &m->inner, &m->state, hash, len, key);
}

static void sha_hmac_update(void *context, size_t len, const u8 *data)
{
	struct sha_hmac *m = context;

	hmac_update(&m->state, m->hash, len, data);
}

static void sha_hmac_digest(void *context, size_t len, u8 *mac)
{
	struct sha_hmac *m = context;

	hmac_digest(&m->outer, &m->inner, &m->state, m->hash, len, mac);
}

void kg_kdf_hmac(const struct kg_kdf_hash *hash, const u8 *key, size_t key_len,
		 const struct kgost_buf *data, u8 *mac)
{
	struct sha_hmac m;

	if (!hash->nettle) {
		kg_hmac_digest(hash->gost, key, key_len, data->data, data->len,
			       mac);
		return;
	}
	sha_hmac_init(&m, hash->nettle, key, key_len);
	sha_hmac_update(&m, data->len, data->data);
	sha_hmac_digest(&m, kg_kdf_hash_size(hash), mac);
	memzero_explicit(&m, sizeof(m));
}

void kg_kdf_read(struct kg_kdf *kdf, struct ber *in)
{
	const struct ber salt = kg_ber_get_string(in, BER_OCTET_STRING, "salt");
	const struct ber count = kg_ber_optional(in, BER_INTEGER, "iterations");

	kdf->salt_len = 0;
	if (salt.len > sizeof(kdf->salt))
		kg_ber_fail(&salt, "is too long");
	else
		kdf->salt_len = kg_ber_flatten(&salt, kdf->salt);
	kdf->iterations = count.tag ? kg_ber_uint(&count, UINT64_MAX) : 1;
	if (!kdf->iterations)
		kg_ber_fail(&count, "is zero");
}

void kg_kdf_write(struct der *der, const struct kg_kdf *kdf)
{
	kg_der_put(der, BER_OCTET_STRING, kdf->salt, kdf->salt_len);
	kg_der_uint(der, kdf->iterations);
}

void kg_kdf_inspect(struct kgost_protection_info *info,
		    const struct kg_kdf *kdf)
{
	info->hash = kg_oids[kdf->hash->digest_oid].label;
	info->iterations = kdf->iterations;
}

int kg_kdf_new(struct kg_kdf *kdf, enum kg_oid hash, u32 iterations,
	       struct kgost_error *err)
{
	kdf->hash = kg_kdf_hash_find(hash);
	kdf->iterations = iterations ?: KGOST_DEFAULT_ITERATIONS;
	kdf->salt_len = NEW_SALT_SIZE;
	return kgost_random(kdf->salt, kdf->salt_len, err);
}

int kg_derive_pbkdf2(const struct kg_kdf *kdf, struct kg_password *password,
		     u8 *out, size_t len, struct kgost_error *err)
{
	const int ret = kg_password_get(password, kdf->iterations, err);
	const struct kgost_buf *text = &password->utf8;
	struct sha_hmac m;

	if (ret)
		return ret;
	if (!kdf->hash->nettle)
		return kgost_pbkdf2((enum kgost_hash_id)kdf->hash->gost,
				    text->data, text->len, kdf->salt,
				    kdf->salt_len, kdf->iterations, out, len,
				    err);
	sha_hmac_init(&m, kdf->hash->nettle, text->data, text->len);
	pbkdf2(&m, sha_hmac_update, sha_hmac_digest,
	       kg_kdf_hash_size(kdf->hash), kdf->iterations, kdf->salt_len,
	       kdf->salt, len, out);
	memzero_explicit(&m, sizeof(m));
	return 0;
}

static void hash_repeatedly(const struct kg_kdf *kdf, const u8 *in, size_t len,
			    u8 *out)
{
	const struct nettle_hash *nettle = kdf->hash->nettle;
	union sha sha;
	u64 i;

	for (i = 0; i < kdf->iterations; i++) {
		if (nettle) {
			nettle->init(&sha);
			nettle->update(&sha, len, in);
			nettle->digest(&sha, nettle->digest_size, out);
		} else {
			kg_hash_digest_secret(kdf->hash->gost, in, len, out);
		}
		in = out;
		len = kg_kdf_hash_size(kdf->hash);
	}
	memzero_explicit(&sha, sizeof(sha));
}

/* Appends @data, repeated to fill a whole number of blocks. */
static int append_blocks(struct kgost_buf *buf, const u8 *data, size_t len,
			 size_t block, struct kgost_error *err)
{
	size_t left = DIV_ROUND_UP(len, block) * block;
	int ret = 0;

	for (; !ret && left; left -= min_t(size_t, left, len))
		ret = kgost_buf_append(buf, data, min_t(size_t, left, len),
				       err);
	return ret;
}

/* RFC 7292, B.2, steps 6B and 6C: adds the digest, repeated, and 1. */
static void add_digest(u8 *block, size_t len, const u8 *digest, size_t size)
{
	unsigned int carry = 1;

	while (len--) {
		carry += block[len] + digest[len % size];
		block[len] = carry;
		carry >>= 8;
	}
}

int kg_derive_pkcs12(const struct kg_kdf *kdf, struct kg_password *password,
		     enum kg_pkcs12_id id, u8 *out, size_t len,
		     struct kgost_error *err)
{
	const struct kg_kdf_hash *hash = kdf->hash;
	const size_t size = kg_kdf_hash_size(hash);
	const size_t block = hash->nettle ? hash->nettle->block_size :
					    kg_hashes[hash->gost].block_size;
	struct kgost_buf bmp = { 0 }, in = { 0 };
	u8 digest[KGOST_MAX_DIGEST] = { 0 };
	const u8 diversifier = id;
	size_t done, i;
	int ret;

	ret = kg_password_get(password, kdf->iterations, err);
	if (!ret)
		ret = kg_password_encode(password, "UTF-16BE", &bmp, err);
	if (!ret && !password->unterminated)
		ret = kgost_buf_append(&bmp, "\0", 2, err);
	if (!ret)
		ret = append_blocks(&in, &diversifier, 1, block, err);
	if (!ret)
		ret = append_blocks(&in, kdf->salt, kdf->salt_len, block, err);
	if (!ret)
		ret = append_blocks(&in, bmp.data, bmp.len, block, err);

	for (done = 0; !ret && done < len; done += size) {
		hash_repeatedly(kdf, in.data, in.len, digest);
		memcpy(out + done, digest, min_t(size_t, size, len - done));
		for (i = block; i < in.len; i += block)
			add_digest(in.data + i, block, digest, size);
	}
	memzero_explicit(digest, sizeof(digest));
	kgost_buf_free(&bmp);
	kgost_buf_free(&in);
	return ret;
}

/*
 * This is CryptoPro CSP's own KDF: K_i = H(K_(i-1) || salt || i), where K_0 is
 * the password in UTF-16LE, and i is two big-endian bytes.
 */
int kg_derive_cryptopro(const struct kg_kdf *kdf, struct kg_password *password,
			u8 key[KG_KEY_SIZE], struct kgost_error *err)
{
	int ret = kg_password_get(password, kdf->iterations, err);
	struct kgost_buf text = { 0 };
	struct kg_hash hash;
	u8 counter[2];
	u64 i;

	if (!ret)
		ret = kg_password_encode(password, "UTF-16LE", &text, err);
	for (i = 1; !ret && i <= kdf->iterations; i++) {
		put_unaligned_be16((u16)i, counter);
		kg_hash_init_secret(&hash, kdf->hash->gost);
		if (i > 1)
			kg_hash_update(&hash, key, KG_KEY_SIZE);
		else if (text.len)
			kg_hash_update(&hash, text.data, text.len);
		kg_hash_update(&hash, kdf->salt, kdf->salt_len);
		kg_hash_update(&hash, counter, sizeof(counter));
		kg_hash_final(&hash, key);
	}
	kgost_buf_free(&text);
	return ret;
}
