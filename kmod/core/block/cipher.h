/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Encrypts and decrypts messages, with any cipher in any mode. An algorithm has
 * the name that it has in the kernel's crypto API.
 */
#ifndef KG_CIPHER_H
#define KG_CIPHER_H

#include "kmod/core/block/block.h"

#define KG_CIPHER_MAX_KEY_SIZE (2 * KG_KEY_SIZE)
/* The most that kg_cipher_update() holds back, and kg_cipher_final() writes. */
#define KG_CIPHER_MAX_HELD (2 * KG_MAX_BLOCK_SIZE)

enum kg_mode {
	KG_MODE_ECB,
	KG_MODE_CBC,
	KG_MODE_CFB, /* RFC 5830, 7 */
	KG_MODE_CNT, /* RFC 5830, 6 */
	KG_MODE_CTR,
	KG_MODE_CTR_ACPKM, /* RFC 8645, 6.2.2 */
	KG_MODE_XTS, /* IEEE 1619, with ciphertext stealing */
};

enum kg_direction {
	KG_ENCRYPT,
	KG_DECRYPT
};

/**
 * struct kg_cipher_alg - a cipher in a mode
 * @name: such as "cfb(gost28147-cpa)"
 * @block: the cipher; @block->size is the crypto API's chunksize
 * @mode: the mode
 * @key_size: in bytes
 * @iv_size: a whole block, or 0 for ECB
 * @block_size: the crypto API's blocksize: 1 if any length is allowed
 * @section_size: bytes between changes of key (meshing or ACPKM); 0 for none
 */
struct kg_cipher_alg {
	const char *name;
	const struct kg_block_cipher *block;
	enum kg_mode mode;
	unsigned int key_size;
	unsigned int iv_size;
	unsigned int block_size;
	unsigned int section_size;
};

#define KG_CIPHER_COUNT 44
extern const struct kg_cipher_alg kg_cipher_algs[KG_CIPHER_COUNT];

/* Both return the first row that fits, or NULL if there is none. */
const struct kg_cipher_alg *kg_cipher_find(const char *name);
const struct kg_cipher_alg *kg_cipher_with(const struct kg_block_cipher *block,
					   enum kg_mode mode);

/*
 * A stream: the state of one message. It points only to constant tables, so it
 * can be copied by assignment. Wipe it with memzero_explicit() after use.
 */
struct kg_cipher {
	const struct kg_cipher_alg *alg;
	enum kg_direction direction;
	u32 section_size;
	u32 section_used;
	u8 keystream_left; /* unused bytes at the end of @keystream */
	u8 held_len;
	u8 state[KG_MAX_BLOCK_SIZE];
	u8 keystream[KG_MAX_BLOCK_SIZE];
	u8 held[KG_CIPHER_MAX_HELD];
	struct kg_block_key key;
	struct kg_block_key tweak_key;
};

/* Return: 0, or -EINVAL unless @key_len is @alg->key_size. */
int kg_cipher_setkey(struct kg_cipher *c, const struct kg_cipher_alg *alg,
		     const u8 *key, size_t key_len);

/**
 * kg_cipher_set_section() - override the algorithm's section size
 * @c: a stream that has a key, and has seen no data
 * @size: for CTR-ACPKM, a multiple of the block; for CFB and CNT,
 *	KG_MESHING_SIZE. With 0 the key never changes.
 *
 * Return: 0 or -EINVAL.
 */
int kg_cipher_set_section(struct kg_cipher *c, size_t size);

/**
 * kg_cipher_start() - begin a message
 * @c: a stream straight from kg_cipher_setkey(), or a copy of one. A stream may
 *	change its key, so keep the original if another message is to follow.
 * @iv: the IV
 * @iv_len: the row's iv_size. CTR and CTR-ACPKM also take the half block of
 *	GOST R 34.13-2015, and pad it with zeros.
 * @direction: whether to encrypt or decrypt
 *
 * Return: 0, or -EINVAL for a wrong @iv_len.
 */
int kg_cipher_start(struct kg_cipher *c, const u8 *iv, size_t iv_len,
		    enum kg_direction direction);

/* Calls kg_cipher_setkey(), then kg_cipher_start(). */
int kg_cipher_init(struct kg_cipher *c, const struct kg_cipher_alg *alg,
		   const u8 *key, size_t key_len, const u8 *iv, size_t iv_len,
		   enum kg_direction direction);

/**
 * kg_cipher_crypt() - process the next @len bytes, holding nothing back
 * @c: the stream
 * @out: @len bytes, which are @in or do not overlap it
 * @in: the data
 * @len: a multiple of the row's block_size. The last call of an XTS message may
 *	instead have any length above one block.
 *
 * Return: 0, or -EINVAL for a wrong @len, with nothing done.
 */
int kg_cipher_crypt(struct kg_cipher *c, u8 *out, const u8 *in, size_t len);

/**
 * kg_cipher_update() - process a piece of any length, in any mode
 * @c: the stream
 * @out: room for @len + KG_CIPHER_MAX_HELD bytes, not overlapping @in. If the
 *	row's block_size is 1, this is the same as kg_cipher_crypt().
 * @in: the data
 * @len: its length
 *
 * Return: the number of bytes written.
 */
size_t kg_cipher_update(struct kg_cipher *c, u8 *out, const u8 *in, size_t len);

/*
 * Writes what kg_cipher_update() held back. There is no padding.
 * Return: the number of bytes, or -EINVAL if the mode cannot end there.
 */
int kg_cipher_final(struct kg_cipher *c, u8 out[KG_CIPHER_MAX_HELD]);

/*
 * A request in the crypto API carries only a key and an IV. The functions below
 * let a stream be cut into such requests, at block boundaries.
 */

/*
 * Writes the IV with which a new message, under the stream's current key,
 * continues from this point. A request leaves this value in its IV.
 */
void kg_cipher_next_iv(const struct kg_cipher *c, u8 *iv);

/**
 * kg_cipher_handover() - describe a request that continues the stream
 * @c: a stream at a block boundary, with nothing held back
 * @key: receives the row's key_size bytes
 * @iv: receives the row's iv_size bytes
 *
 * The request is for the stream's own algorithm. There are two special cases.
 * CTR-ACPKM with an overridden section size needs a request for plain CTR. With
 * meshing turned off, a request for CFB or CNT covers at most KG_MESHING_SIZE
 * bytes.
 *
 * Return: the most bytes that the request may cover, or SIZE_MAX for no limit.
 */
size_t kg_cipher_handover(struct kg_cipher *c, u8 *key, u8 *iv);

/**
 * kg_cipher_skip() - step over blocks that such a request has processed
 * @c: the stream
 * @len: a multiple of the cipher's block, and not 0
 * @last: the last block of their ciphertext; only CBC and CFB read it
 */
void kg_cipher_skip(struct kg_cipher *c, size_t len, const u8 *last);

#endif
