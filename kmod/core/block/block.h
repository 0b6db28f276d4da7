/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The three block ciphers, working on whole blocks under one key. Messages of
 * any length are handled in cipher.h, and MACs in mac.h.
 */
#ifndef KG_BLOCK_H
#define KG_BLOCK_H

#include "kmod/core/sbox.h"

#define KG_KEY_SIZE 32
#define KG_GOST28147_BLOCK_SIZE 8
#define KG_KUZNYECHIK_BLOCK_SIZE 16
#define KG_MAX_BLOCK_SIZE KG_KUZNYECHIK_BLOCK_SIZE
#define KG_KUZNYECHIK_ROUND_KEYS 10

/* CryptoPro key meshing changes the key after this many bytes. */
#define KG_MESHING_SIZE 1024

enum kg_block_kind {
	KG_GOST28147, /* RFC 5830 */
	KG_MAGMA, /* RFC 8891: the same, big-endian and with a fixed S-box */
	KG_KUZNYECHIK, /* RFC 7801 */
};

struct kg_block_cipher {
	const char *name; /* in the crypto API */
	const struct kg_sbox *sbox; /* NULL for Kuznyechik */
	enum kg_block_kind kind;
	unsigned int size;
};

/* The rows of GOST 28147-89 come first, each at its enum kg_sbox_id. */
enum {
	KG_BLOCK_GOST28147 = KG_SBOX_TEST + 1, /* tc26z by its short name */
	KG_BLOCK_MAGMA,
	KG_BLOCK_KUZNYECHIK,
	KG_BLOCK_COUNT
};

extern const struct kg_block_cipher kg_block_ciphers[KG_BLOCK_COUNT];

/* Return: GOST 28147-89 with @sbox, or NULL if @sbox is NULL or a hash's. */
const struct kg_block_cipher *kg_gost28147_with(const struct kg_sbox *sbox);

/**
 * struct kg_block_key - an expanded key, the same on every path
 * @cipher: its cipher
 * @table_free: makes the portable path, too, index no memory by a secret, at a
 *	cost in speed. Kuznyechik's decryption ignores it.
 * @words: the key of GOST 28147-89 or Magma
 * @round: the round keys of Kuznyechik
 */
struct kg_block_key {
	const struct kg_block_cipher *cipher;
	bool table_free;
	union {
		u32 words[KG_KEY_SIZE / 4];
		u8 round[KG_KUZNYECHIK_ROUND_KEYS][KG_KUZNYECHIK_BLOCK_SIZE];
	};
};

void kg_block_setkey(struct kg_block_key *key,
		     const struct kg_block_cipher *cipher,
		     const u8 raw[KG_KEY_SIZE]);
/* Replaces the key, keeping @key->cipher and @key->table_free. */
void kg_block_rekey(struct kg_block_key *key, const u8 raw[KG_KEY_SIZE]);
void kg_block_getkey(const struct kg_block_key *key, u8 raw[KG_KEY_SIZE]);

/* CryptoPro key meshing (RFC 4357, 2.3.2): K[i + 1] = decryptECB(K[i], C). */
void kg_block_mesh(struct kg_block_key *key);
/* ACPKM (RFC 8645, 6.2.1): K[i + 1] = encryptECB(K[i], D). */
void kg_block_acpkm(struct kg_block_key *key);

/* What to do with each block. Beside each operation is what its state holds. */
enum kg_block_op {
	/* In these, the blocks can be processed in parallel. */
	KG_OP_ENCRYPT, /* no state */
	KG_OP_DECRYPT, /* no state */
	KG_OP_CBC_DECRYPT, /* the last block of ciphertext */
	KG_OP_CFB_DECRYPT, /* the same; 28147-89 only */
	KG_OP_CNT, /* the last counter used; 28147-89 only */
	KG_OP_CTR, /* the next counter */
	KG_OP_XTS_ENCRYPT, /* the next tweak; Kuznyechik only */
	KG_OP_XTS_DECRYPT,
	/* These are serial. The state is the result for the previous block. */
	KG_OP_CBC_ENCRYPT, /* without output, this is CBC-MAC */
	KG_OP_CFB_ENCRYPT, /* 28147-89 only */
	KG_OP_IMIT, /* the MAC of 28147-89, which has no output */
};

/**
 * kg_block_run() - put whole blocks through a cipher, on the best path
 * @key: the key
 * @op: the operation
 * @state: one block, which is updated
 * @out: @len bytes, which are @in or do not overlap it; NULL for a MAC
 * @in: the blocks
 * @len: their length in bytes
 */
void kg_block_run(const struct kg_block_key *key, enum kg_block_op op,
		  u8 *state, u8 *out, const u8 *in, size_t len);

/* Advances a counter or a tweak, as kg_block_run() does over @len bytes. */
void kg_block_advance(enum kg_block_op op, unsigned int block_size, u8 *state,
		      size_t len);

static inline void kg_block_encrypt(const struct kg_block_key *key, u8 *out,
				    const u8 *in)
{
	kg_block_run(key, KG_OP_ENCRYPT, NULL, out, in, key->cipher->size);
}

static inline void kg_block_decrypt(const struct kg_block_key *key, u8 *out,
				    const u8 *in)
{
	kg_block_run(key, KG_OP_DECRYPT, NULL, out, in, key->cipher->size);
}

#endif
