/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Deriving and wrapping symmetric keys. These always run in the process. */
#ifndef KGOST_KDF_H
#define KGOST_KDF_H

#include <kgost/hash.h>

KGOST_BEGIN_DECLS

/* The most rounds of a password-based KDF that a file may ask for. */
#define KGOST_ITERATION_LIMIT 10000000U

/*
 * KDF_TREE_GOSTR3411_2012_256 (RFC 7836, 4.4), with a counter of 1 to 4 bytes.
 * A counter of 1 byte and 32 bytes of output make it KDF_GOSTR3411_2012_256.
 */
int kgost_kdf_tree(const void *key, size_t key_len, const void *label,
		   size_t label_len, const void *seed, size_t seed_len,
		   unsigned int counter_size, uint8_t *out, size_t out_len,
		   struct kgost_error *err);

/* PBKDF2 with the HMAC of @id (RFC 9337, 4). */
int kgost_pbkdf2(enum kgost_hash_id id, const void *password,
		 size_t password_len, const void *salt, size_t salt_len,
		 uint32_t iterations, uint8_t *out, size_t out_len,
		 struct kgost_error *err);

#define KGOST_KEY_SIZE 32
#define KGOST_WRAP_UKM_SIZE 8
/* The encrypted key, and then 4 bytes of MAC. */
#define KGOST_WRAPPED_SIZE 36

enum kgost_wrap {
	KGOST_WRAP_GOST28147 = 0, /* RFC 4357, 6.1 */
	KGOST_WRAP_CRYPTOPRO = 1, /* RFC 4357, 6.3: diversifies the KEK first */
};

/* @sbox is a name, such as "cpa" or "tc26z", or an OID. */
int kgost_wrap(enum kgost_wrap wrap, const char *sbox,
	       const uint8_t kek[KGOST_KEY_SIZE],
	       const uint8_t ukm[KGOST_WRAP_UKM_SIZE],
	       const uint8_t key[KGOST_KEY_SIZE],
	       uint8_t wrapped[KGOST_WRAPPED_SIZE], struct kgost_error *err);
/* Fails with KGOST_INVALID if the MAC is wrong. */
int kgost_unwrap(enum kgost_wrap wrap, const char *sbox,
		 const uint8_t kek[KGOST_KEY_SIZE],
		 const uint8_t ukm[KGOST_WRAP_UKM_SIZE],
		 const uint8_t wrapped[KGOST_WRAPPED_SIZE],
		 uint8_t key[KGOST_KEY_SIZE], struct kgost_error *err);

/*
 * KExp15 and KImp15 (RFC 9189, 8.2.1). @cipher is "magma" or "kuznyechik".
 * @keys are the MAC key and then the encryption key, as kgost_keg() gives them.
 * @iv is half a block, and @exported has KGOST_KEY_SIZE bytes plus one block.
 */
int kgost_kexp15(const char *cipher, const uint8_t keys[2 * KGOST_KEY_SIZE],
		 const uint8_t *iv, const uint8_t key[KGOST_KEY_SIZE],
		 uint8_t *exported, struct kgost_error *err);
/* Fails with KGOST_INVALID if the MAC is wrong. */
int kgost_kimp15(const char *cipher, const uint8_t keys[2 * KGOST_KEY_SIZE],
		 const uint8_t *iv, const uint8_t *exported,
		 uint8_t key[KGOST_KEY_SIZE], struct kgost_error *err);

KGOST_END_DECLS

#endif
