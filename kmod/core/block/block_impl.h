/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The interface between the modes and each cipher's portable and vector code.
 */
#ifndef KG_BLOCK_IMPL_H
#define KG_BLOCK_IMPL_H

#include "kmod/core/block/block.h"
#include "kmod/core/simd.h"
#include "kmod/core/unroll.h"

#define KG_GOST28147_ROUNDS 32
#define KG_IMIT_ROUNDS 16

/*
 * In CNT (RFC 5830, 6.1), each block adds C2 to the counter's low word modulo
 * 2^32, and C1 to its high word modulo 2^32 - 1.
 */
#define KG_CNT_LOW_STEP 0x01010101U
#define KG_CNT_HIGH_STEP 0x01010104U

/* The most bytes that kg_block_batch_portable() takes at once. */
#define KG_PORTABLE_BATCH_SIZE 256

static inline bool kg_is_kuznyechik(const struct kg_block_key *key)
{
	return key->cipher->kind == KG_KUZNYECHIK;
}

/* @size is 8 or 16. Copies of a fixed size need no call to memcpy(). */
static inline void kg_copy_block(u8 *to, const u8 *from, unsigned int size)
{
	memcpy(to, from, 8);
	if (size > 8)
		memcpy(to + 8, from + 8, 8);
}

static inline bool kg_op_is_serial(enum kg_block_op op)
{
	return op >= KG_OP_CBC_ENCRYPT;
}

static inline bool kg_op_uses_inverse(enum kg_block_op op)
{
	return op == KG_OP_DECRYPT || op == KG_OP_CBC_DECRYPT ||
	       op == KG_OP_XTS_DECRYPT;
}

/*
 * Return: the index of the key word that a round of GOST 28147-89 adds (RFC
 * 5830, 5.1 and 5.2). Encryption takes 0 to 7 three times and then 7 to 0.
 * Decryption takes 0 to 7 once and then 7 to 0 three times.
 */
static __always_inline unsigned int kg_gost28147_subkey(unsigned int round,
							bool inverse)
{
	return (round < (inverse ? 8 : 24) ? round : ~round) % 8;
}

/*
 * Return: a block as N2 << 32 | N1. Magma differs from GOST 28147-89 only in
 * the byte order of its blocks and key words.
 */
static __always_inline u64 kg_gost28147_load(const struct kg_block_key *key,
					     const u8 *p)
{
	const u64 block = get_unaligned_le64(p);

	return key->cipher->kind == KG_MAGMA ? swab64(block) : block;
}

static __always_inline void kg_gost28147_store(const struct kg_block_key *key,
					       u8 *p, u64 block)
{
	const bool big_endian = key->cipher->kind == KG_MAGMA;

	put_unaligned_le64(big_endian ? swab64(block) : block, p);
}

/* These encrypt or decrypt whole blocks in place, in portable C. */
void kg_gost28147_ecb(const struct kg_block_key *key, u8 *blocks, size_t len,
		      bool inverse);
void kg_kuznyechik_ecb(const struct kg_block_key *key, u8 *blocks, size_t len,
		       bool inverse);

/* The portable counterpart of the batch function of struct kg_block_vector. */
void kg_block_batch_portable(const struct kg_block_key *key,
			     enum kg_block_op op, const u8 *state, u8 *out,
			     const u8 *in, size_t len);

/* These are kg_block_run() for the serial operations, in portable C. */
void kg_gost28147_chain(const struct kg_block_key *key, enum kg_block_op op,
			u8 *state, u8 *out, const u8 *in, size_t len);
void kg_kuznyechik_chain(const struct kg_block_key *key, u8 *state, u8 *out,
			 const u8 *in, size_t len);

/* Derives the other round keys from the first two. */
void kg_kuznyechik_expand(struct kg_block_key *key);

/* One cipher on one vector path. Its functions need kg_simd_begin() first. */
struct kg_block_vector {
	/*
	 * Processes up to @batch_size bytes in parallel, leaving @state as is.
	 */
	void (*batch)(const struct kg_block_key *key, enum kg_block_op op,
		      const u8 *state, u8 *out, const u8 *in, size_t len);
	size_t batch_size;
	/* Does what kg_block_run() does for a serial operation. */
	void (*chain)(const struct kg_block_key *key, enum kg_block_op op,
		      u8 *state, u8 *out, const u8 *in, size_t len);
	/* Does what kg_kuznyechik_expand() does. GOST 28147-89 has none. */
	void (*expand)(struct kg_block_key *key);
};

extern const struct kg_block_vector kg_gost28147_avx2, kg_gost28147_avx512;
extern const struct kg_block_vector kg_kuznyechik_avx2, kg_kuznyechik_avx512;

/* Return: the vector code to use for this call, or NULL for the portable code. */
static inline const struct kg_block_vector *
kg_block_vector_for(const struct kg_block_key *key __maybe_unused)
{
#ifdef KG_X86
	const enum kg_simd_level path = kg_simd_level();

	if (path == KG_AVX512)
		return kg_is_kuznyechik(key) ? &kg_kuznyechik_avx512 :
					       &kg_gost28147_avx512;
	if (path == KG_AVX2)
		return kg_is_kuznyechik(key) ? &kg_kuznyechik_avx2 :
					       &kg_gost28147_avx2;
#endif
	return NULL;
}

#endif
