/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Key derivation. Keys and passwords decide no branch and no address. */
#ifndef KG_KDF_H
#define KG_KDF_H

#include "kmod/core/hash/hash.h"

#define KG_KDF_256_SIZE 32

/**
 * kg_kdf_tree() - KDF_TREE_GOSTR3411_2012_256, RFC 7836, 4.4
 * @key: K_in
 * @key_len: its length
 * @label: the protocol's label
 * @label_len: its length
 * @seed: the protocol's seed
 * @seed_len: its length
 * @counter_size: R, from 1 to 4
 * @out: the keying material; may overlap @key, but not @label or @seed
 * @out_len: L, in bytes
 *
 * Return: 0, or -EINVAL if @counter_size is out of range, or @out_len is zero
 * or more than that counter can number.
 */
int kg_kdf_tree(const u8 *key, size_t key_len, const void *label,
		size_t label_len, const void *seed, size_t seed_len,
		unsigned int counter_size, u8 *out, size_t out_len);

/* KDF_GOSTR3411_2012_256, RFC 7836, 4.5. Writes KG_KDF_256_SIZE bytes. */
void kg_kdf_256(const u8 *key, size_t key_len, const void *label,
		size_t label_len, const void *seed, size_t seed_len, u8 *out);

/**
 * kg_pbkdf2() - PBKDF2 with HMAC, RFC 9337, 4
 * @id: the hash
 * @password: bytes, already in the encoding that the format asks for
 * @password_len: their number
 * @salt: the salt
 * @salt_len: its length
 * @iterations: the caller limits a count that came from a file
 * @out: the derived key; may overlap @password, but not @salt
 * @out_len: its length
 *
 * Return: 0, or -EINVAL if @iterations is zero.
 */
int kg_pbkdf2(enum kg_hash_id id, const void *password, size_t password_len,
	      const void *salt, size_t salt_len, u32 iterations, u8 *out,
	      size_t out_len);

#endif
