// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Hashes and MACs of one message, in the process or through AF_ALG. */
#include <kgost/hash.h>
#include <stdio.h>
#include <stdlib.h>

#include "kmod/core/bytes.h"
#include "kmod/core/hash/hmac.h"
#include "kmod/core/block/mac.h"
#include "userspace/lib/backend/afalg.h"
#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/steps.h"

_Static_assert((int)KGOST_STREEBOG256 == KG_STREEBOG256 &&
		       (int)KGOST_STREEBOG512 == KG_STREEBOG512 &&
		       (int)KGOST_GOST94 == KG_GOST94 &&
		       (int)KGOST_GOST94_TEST == KG_GOST94_TEST,
	       "the public identifiers are the core's");

#define NAME_SIZE 32
/*
 * From 32 KiB on, libkcapi splices the data, and fails if a signal interrupts
 * that. Below, it makes one plain send().
 */
#define AFALG_CHUNK ((32 << 10) - 64)

struct kgost_hash {
	struct kgost_sink sink;
	enum {
		PLAIN_HASH,
		HMAC,
		BLOCK_MAC
	} type;
	char name[NAME_SIZE];
	size_t size;
	enum kg_hash_id hmac_hash;
	struct kcapi_handle *kernel;
	union {
		struct kg_hash hash;
		struct kg_hmac hmac;
		struct kg_mac mac;
	};
};

int kgost_hash_find(const char *name, enum kgost_hash_id *id,
		    struct kgost_error *err)
{
	const int found = strcmp(name, "gosthash94") ? kg_hash_by_name(name) :
						       KG_GOST94;

	if (found < 0)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"unknown hash '%s'; use streebog256, streebog512, gost94 or gost94-test",
			name);
	*id = found;
	return 0;
}

const char *kgost_hash_name(enum kgost_hash_id id)
{
	return (size_t)id < KG_HASH_COUNT ? kg_hashes[id].name : NULL;
}

size_t kgost_hash_size(enum kgost_hash_id id)
{
	return (size_t)id < KG_HASH_COUNT ? kg_hashes[id].digest_size : 0;
}

static int sink_write(struct kgost_sink *sink, const void *data, size_t len,
		      struct kgost_error *err)
{
	return kgost_hash_update(container_of(sink, struct kgost_hash, sink),
				 data, len, err);
}

/* Connects @h to the chosen backend, and stores it in @result or frees it. */
static int start(struct kgost_hash **result, struct kgost_hash *h,
		 const void *key, size_t key_len, struct kgost_error *err)
{
	int ret = 0;

	h->sink.write = sink_write;
	if (kg_use_afalg())
		ret = kg_afalg_open(&h->kernel, kcapi_md_init, h->name, err);
	if (h->kernel && h->type != PLAIN_HASH) {
		ret = kcapi_md_setkey(h->kernel, key, key_len);
		if (ret)
			ret = kg_afalg_fail(h->name, ret, err);
	}
	if (ret)
		kgost_hash_free(h);
	else
		*result = h;
	return ret;
}

int kgost_hash_new(struct kgost_hash **hash, enum kgost_hash_id id,
		   struct kgost_error *err)
{
	struct kgost_hash *h;

	*hash = NULL;
	if (!kgost_hash_size(id))
		return kg_fail(err, KGOST_ARGUMENT, "there is no hash %d", id);
	h = calloc(1, sizeof(*h));
	if (!h)
		return kg_no_memory(err);
	memccpy(h->name, kgost_hash_name(id), 0, NAME_SIZE - 1);
	h->size = kgost_hash_size(id);
	kg_hash_init(&h->hash, (enum kg_hash_id)id);
	return start(hash, h, NULL, 0, err);
}

static int set_mac(struct kgost_hash *h, const char *name, const void *key,
		   size_t key_len, struct kgost_error *err)
{
	const struct kg_mac_alg *alg = kg_mac_find(name);
	enum kgost_hash_id id;
	char inner[NAME_SIZE];
	int end = 0;

	if (alg) {
		h->type = BLOCK_MAC;
		h->size = alg->size;
		if (kg_mac_init(&h->mac, alg, key, key_len))
			return kg_fail(err, KGOST_ARGUMENT,
				       "%s takes a key of %d bytes, not %zu",
				       name, KG_KEY_SIZE, key_len);
	} else if (sscanf(name, "hmac(%31[^)])%n", inner, &end) == 1 && end &&
		   !name[end] && !kgost_hash_find(inner, &id, NULL)) {
		h->type = HMAC;
		h->size = kgost_hash_size(id);
		h->hmac_hash = (enum kg_hash_id)id;
		kg_hmac_init(&h->hmac, h->hmac_hash, key, key_len);
	} else {
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"unknown MAC '%s'; use hmac(HASH), cmac(magma), cmac(kuznyechik) or gost28147imit-SBOX",
			name);
	}
	memccpy(h->name, name, 0, NAME_SIZE - 1);
	return 0;
}

/*
 * HMAC replaces a key that is longer than a block by its digest. That is done here,
 * because the kernel may have no room for a long one.
 */
static int start_mac(struct kgost_hash **result, struct kgost_hash *h,
		     const void *key, size_t key_len, struct kgost_error *err)
{
	u8 digest[KGOST_MAX_DIGEST];
	int ret;

	if (h->type == HMAC && kg_use_afalg() &&
	    key_len > kg_hashes[h->hmac_hash].block_size) {
		kg_note_step(KG_STEP_DERIVATION);
		kg_hash_digest_secret(h->hmac_hash, key, key_len, digest);
		key = digest;
		key_len = h->size;
	}
	ret = start(result, h, key, key_len, err);
	memzero_explicit(digest, sizeof(digest));
	return ret;
}

int kgost_mac_new(struct kgost_hash **mac, const char *name, const void *key,
		  size_t key_len, struct kgost_error *err)
{
	struct kgost_hash *h = calloc(1, sizeof(*h));
	int ret;

	*mac = NULL;
	if (!h)
		return kg_no_memory(err);
	ret = set_mac(h, name, key, key_len, err);
	if (!ret)
		return start_mac(mac, h, key, key_len, err);
	kgost_hash_free(h);
	return ret;
}

static int kernel_update(struct kgost_hash *h, const u8 *data, size_t len,
			 struct kgost_error *err)
{
	for (size_t n; len; data += n, len -= n) {
		ssize_t ret;

		n = min_t(size_t, len, AFALG_CHUNK);
		ret = kcapi_md_update(h->kernel, data, n);
		if (ret < 0)
			return kg_afalg_fail(h->name, ret, err);
	}
	return 0;
}

int kgost_hash_update(struct kgost_hash *hash, const void *data, size_t len,
		      struct kgost_error *err)
{
	if (!len)
		return 0;
	if (hash->kernel)
		return kernel_update(hash, data, len, err);
	if (hash->type == PLAIN_HASH)
		kg_hash_update(&hash->hash, data, len);
	else if (hash->type == HMAC)
		kg_hmac_update(&hash->hmac, data, len);
	else
		kg_mac_update(&hash->mac, data, len);
	return 0;
}

int kgost_hash_final(struct kgost_hash *hash, uint8_t *result,
		     struct kgost_error *err)
{
	if (hash->kernel) {
		const ssize_t ret =
			kcapi_md_final(hash->kernel, result, hash->size);

		if (ret != (ssize_t)hash->size)
			return kg_afalg_fail(hash->name, ret, err);
	} else if (hash->type == PLAIN_HASH) {
		kg_hash_final(&hash->hash, result);
	} else if (hash->type == HMAC) {
		kg_hmac_final(&hash->hmac, result);
	} else {
		kg_mac_final(&hash->mac, result);
	}
	return 0;
}

struct kgost_sink *kgost_hash_sink(struct kgost_hash *hash)
{
	return &hash->sink;
}

size_t kgost_hash_result_size(const struct kgost_hash *hash)
{
	return hash->size;
}

const char *kgost_hash_driver(const struct kgost_hash *hash)
{
	return kg_driver_name(hash->name, hash->kernel);
}

void kgost_hash_free(struct kgost_hash *hash)
{
	if (hash && hash->kernel)
		kcapi_md_destroy(hash->kernel);
	kg_free_wiped(hash, sizeof(*hash));
}

int kgost_digest(enum kgost_hash_id id, const void *data, size_t len,
		 uint8_t *digest, struct kgost_error *err)
{
	struct kgost_hash *hash;
	int ret = kgost_hash_new(&hash, id, err);

	if (!ret)
		ret = kgost_hash_update(hash, data, len, err);
	if (!ret)
		ret = kgost_hash_final(hash, digest, err);
	kgost_hash_free(hash);
	return ret;
}

int kgost_digest_source(enum kgost_hash_id id, struct kgost_source *source,
			uint8_t *digest, struct kgost_error *err)
{
	struct kgost_hash *hash;
	int ret = kgost_hash_new(&hash, id, err);

	if (!ret)
		ret = kgost_copy(source, &hash->sink, err);
	if (!ret)
		ret = kgost_hash_final(hash, digest, err);
	kgost_hash_free(hash);
	return ret;
}

bool kgost_equal(const void *a, const void *b, size_t len)
{
	return kg_equal(a, b, len);
}
