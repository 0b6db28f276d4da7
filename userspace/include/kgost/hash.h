/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Hashes and MACs, on the chosen backend. */
#ifndef KGOST_HASH_H
#define KGOST_HASH_H

#include <kgost/io.h>

KGOST_BEGIN_DECLS

enum kgost_hash_id {
	KGOST_STREEBOG256 = 0,
	KGOST_STREEBOG512 = 1,
	KGOST_GOST94 = 2, /* with the CryptoPro S-box */
	KGOST_GOST94_TEST = 3,
};

#define KGOST_MAX_DIGEST 64

/* Names are those of the kernel's crypto API, such as "streebog256". */
int kgost_hash_find(const char *name, enum kgost_hash_id *id,
		    struct kgost_error *err);
const char *kgost_hash_name(enum kgost_hash_id id);
size_t kgost_hash_size(enum kgost_hash_id id);

/* A hash or a MAC of one message, in progress. */
struct kgost_hash;

int kgost_hash_new(struct kgost_hash **hash, enum kgost_hash_id id,
		   struct kgost_error *err);
/*
 * Examples of @name: "hmac(streebog256)", "cmac(magma)", "gost28147imit-cpa".
 */
int kgost_mac_new(struct kgost_hash **mac, const char *name, const void *key,
		  size_t key_len, struct kgost_error *err);
int kgost_hash_update(struct kgost_hash *hash, const void *data, size_t len,
		      struct kgost_error *err);
/* Returns a sink that updates @hash, and is valid until @hash is freed. */
struct kgost_sink *kgost_hash_sink(struct kgost_hash *hash);
/* Writes kgost_hash_result_size() bytes. After it, @hash can only be freed. */
int kgost_hash_final(struct kgost_hash *hash, uint8_t *result,
		     struct kgost_error *err);
size_t kgost_hash_result_size(const struct kgost_hash *hash);
/*
 * Returns the name of the kernel's driver, or "builtin-" and the SIMD level.
 * The string is valid until this thread next asks for a driver's name.
 */
const char *kgost_hash_driver(const struct kgost_hash *hash);
void kgost_hash_free(struct kgost_hash *hash);

int kgost_digest(enum kgost_hash_id id, const void *data, size_t len,
		 uint8_t *digest, struct kgost_error *err);
int kgost_digest_source(enum kgost_hash_id id, struct kgost_source *source,
			uint8_t *digest, struct kgost_error *err);

/* Compares digests or MACs in constant time. */
bool kgost_equal(const void *a, const void *b, size_t len);

/*
 * Hashes @count files on up to @threads threads, or one for each CPU if that is
 * 0. @done is called once for each file, from any of the threads and in any
 * order. If the file could not be read, @digest is NULL and @why is the error.
 */
void kgost_digest_files(enum kgost_hash_id id, char *const *paths, size_t count,
			unsigned int threads,
			void (*done)(size_t index, const uint8_t *digest,
				     const struct kgost_error *why,
				     void *context),
			void *context);

KGOST_END_DECLS

#endif
