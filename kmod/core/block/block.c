// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Keys of the block ciphers, and the choice of a path for their blocks. */
#include "kmod/core/block/block_impl.h"
#include "kmod/core/bytes.h"
#include "kmod/core/simd.h"

/* Bytes that the portable path takes at once. */
#define PORTABLE_BATCH 256
/* A tweak can be advanced by up to 57 blocks in one step. */
#define TWEAK_STEP 32

#define GOST28147(name, id)                                                 \
	{                                                                   \
		name, &kg_sboxes[id], KG_GOST28147, KG_GOST28147_BLOCK_SIZE \
	}

const struct kg_block_cipher kg_block_ciphers[KG_BLOCK_COUNT] = {
	[KG_SBOX_TC26Z] = GOST28147("gost28147-tc26z", KG_SBOX_TC26Z),
	[KG_SBOX_CPA] = GOST28147("gost28147-cpa", KG_SBOX_CPA),
	[KG_SBOX_CPB] = GOST28147("gost28147-cpb", KG_SBOX_CPB),
	[KG_SBOX_CPC] = GOST28147("gost28147-cpc", KG_SBOX_CPC),
	[KG_SBOX_CPD] = GOST28147("gost28147-cpd", KG_SBOX_CPD),
	[KG_SBOX_TEST] = GOST28147("gost28147-test", KG_SBOX_TEST),
	[KG_BLOCK_GOST28147] = GOST28147("gost28147", KG_SBOX_TC26Z),
	[KG_BLOCK_MAGMA] = { "magma", &kg_sboxes[KG_SBOX_TC26Z], KG_MAGMA,
			     KG_GOST28147_BLOCK_SIZE },
	[KG_BLOCK_KUZNYECHIK] = { "kuznyechik", NULL, KG_KUZNYECHIK,
				  KG_KUZNYECHIK_BLOCK_SIZE },
};
EXPORT_SYMBOL_GPL(kg_block_ciphers);

const struct kg_block_cipher *kg_gost28147_with(const struct kg_sbox *sbox)
{
	if (!sbox || sbox > &kg_sboxes[KG_SBOX_TEST])
		return NULL;
	return &kg_block_ciphers[sbox - kg_sboxes];
}

static bool is_kuznyechik(const struct kg_block_key *key)
{
	return key->cipher->kind == KG_KUZNYECHIK;
}

/* Return: NULL for the portable path. */
static const struct kg_block_vector *
vector_for(const struct kg_block_key *key __maybe_unused)
{
#ifdef KG_X86
	const enum kg_simd_level path = kg_simd_level();

	if (path == KG_AVX512)
		return is_kuznyechik(key) ? &kg_kuznyechik_avx512 :
					    &kg_gost28147_avx512;
	if (path == KG_AVX2)
		return is_kuznyechik(key) ? &kg_kuznyechik_avx2 :
					    &kg_gost28147_avx2;
#endif
	return NULL;
}

void kg_block_rekey(struct kg_block_key *key, const u8 raw[KG_KEY_SIZE])
{
	const struct kg_block_vector *vector;
	unsigned int i;

	if (!is_kuznyechik(key)) {
		for (i = 0; i < ARRAY_SIZE(key->words); i++, raw += 4)
			key->words[i] = key->cipher->kind == KG_MAGMA ?
						get_unaligned_be32(raw) :
						get_unaligned_le32(raw);
		return;
	}

	memcpy(key->round, raw, KG_KEY_SIZE);
	vector = vector_for(key);
	if (vector) {
		kg_simd_begin();
		vector->expand(key);
		kg_simd_end();
	} else {
		kg_kuznyechik_expand(key);
	}
}

void kg_block_setkey(struct kg_block_key *key,
		     const struct kg_block_cipher *cipher,
		     const u8 raw[KG_KEY_SIZE])
{
	key->cipher = cipher;
	key->table_free = false;
	kg_block_rekey(key, raw);
}
EXPORT_SYMBOL_GPL(kg_block_setkey);

void kg_block_getkey(const struct kg_block_key *key, u8 raw[KG_KEY_SIZE])
{
	unsigned int i;

	if (is_kuznyechik(key)) {
		memcpy(raw, key->round, KG_KEY_SIZE);
		return;
	}
	for (i = 0; i < ARRAY_SIZE(key->words); i++, raw += 4)
		if (key->cipher->kind == KG_MAGMA)
			put_unaligned_be32(key->words[i], raw);
		else
			put_unaligned_le32(key->words[i], raw);
}

static void derive_key(struct kg_block_key *key, enum kg_block_op op,
		       const u8 constant[KG_KEY_SIZE])
{
	u8 raw[KG_KEY_SIZE];

	kg_block_run(key, op, NULL, raw, constant, sizeof(raw));
	kg_block_rekey(key, raw);
	memzero_explicit(raw, sizeof(raw));
}

void kg_block_mesh(struct kg_block_key *key)
{
	static const u8 c[KG_KEY_SIZE] = {
		0x69, 0x00, 0x72, 0x22, 0x64, 0xc9, 0x04, 0x23,
		0x8d, 0x3a, 0xdb, 0x96, 0x46, 0xe9, 0x2a, 0xc4,
		0x18, 0xfe, 0xac, 0x94, 0x00, 0xed, 0x07, 0x12,
		0xc0, 0x86, 0xdc, 0xc2, 0xef, 0x4c, 0xa9, 0x2b,
	};

	derive_key(key, KG_OP_DECRYPT, c);
}

void kg_block_acpkm(struct kg_block_key *key)
{
	static const u8 d[KG_KEY_SIZE] = {
		0x80, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87,
		0x88, 0x89, 0x8a, 0x8b, 0x8c, 0x8d, 0x8e, 0x8f,
		0x90, 0x91, 0x92, 0x93, 0x94, 0x95, 0x96, 0x97,
		0x98, 0x99, 0x9a, 0x9b, 0x9c, 0x9d, 0x9e, 0x9f,
	};

	derive_key(key, KG_OP_ENCRYPT, d);
}

/* Each carry out of the high word comes back in at the bottom. */
static void advance_cnt(u8 *counter, u32 blocks)
{
	u64 high = get_unaligned_le32(counter + 4) +
		   (u64)blocks * KG_CNT_HIGH_STEP;

	high = (u32)high + (high >> 32);
	put_unaligned_le32(get_unaligned_le32(counter) +
				   blocks * KG_CNT_LOW_STEP,
			   counter);
	put_unaligned_le32(high + (high >> 32), counter + 4);
}

static void advance_ctr(u8 *counter, unsigned int size, size_t blocks)
{
	const u64 low = get_unaligned_be64(counter + size - 8) + blocks;

	put_unaligned_be64(low, counter + size - 8);
	if (size > 8 && low < blocks)
		put_unaligned_be64(get_unaligned_be64(counter) + 1, counter);
}

/* Multiplies by x^blocks, modulo x^128 + x^7 + x^2 + x + 1. */
static void advance_tweak(u8 *tweak, size_t blocks)
{
	u64 low = get_unaligned_le64(tweak),
	    high = get_unaligned_le64(tweak + 8);

	while (blocks) {
		const unsigned int n = min_t(size_t, blocks, TWEAK_STEP);
		const u64 over = high >> (64 - n);

		high = high << n | low >> (64 - n);
		low = low << n ^ over << 7 ^ over << 2 ^ over << 1 ^ over;
		blocks -= n;
	}
	put_unaligned_le64(low, tweak);
	put_unaligned_le64(high, tweak + 8);
}

void kg_block_advance(enum kg_block_op op, unsigned int block_size, u8 *state,
		      size_t len)
{
	size_t blocks = block_size == 8 ? len / 8 : len / 16;

	if (op == KG_OP_CTR) {
		advance_ctr(state, block_size, blocks);
	} else if (op == KG_OP_XTS_ENCRYPT || op == KG_OP_XTS_DECRYPT) {
		advance_tweak(state, blocks);
	} else if (op == KG_OP_CNT) {
		for (; blocks > 1U << 31; blocks -= 1U << 31)
			advance_cnt(state, 1U << 31);
		advance_cnt(state, blocks);
	}
}

static void copy_block(u8 *to, const u8 *from, unsigned int size)
{
	memcpy(to, from, 8);
	if (size > 8)
		memcpy(to + 8, from + 8, 8);
}

/* The value that each block of a batch takes from the state. */
static void spread_state(enum kg_block_op op, unsigned int size,
			 const u8 *state, u8 *values, const u8 *in, size_t len)
{
	size_t at;

	copy_block(values, state, size);
	if (op == KG_OP_CBC_DECRYPT || op == KG_OP_CFB_DECRYPT) {
		memcpy(values + size, in, len - size);
		return;
	}
	if (op == KG_OP_CNT)
		advance_cnt(values, 1);
	for (at = size; at < len; at += size) {
		copy_block(values + at, values, size);
		kg_block_advance(op, size, values + at, at);
	}
}

static void portable_ecb(const struct kg_block_key *key, enum kg_block_op op,
			 u8 *blocks, size_t len)
{
	if (is_kuznyechik(key))
		kg_kuznyechik_ecb(key, blocks, len, kg_op_uses_inverse(op));
	else
		kg_gost28147_ecb(key, blocks, len, kg_op_uses_inverse(op));
}

static noinline_for_stack void portable_batch(const struct kg_block_key *key,
					      enum kg_block_op op,
					      const u8 *state, u8 *out,
					      const u8 *in, size_t len)
{
	u8 values[PORTABLE_BATCH];

	if (op == KG_OP_ENCRYPT || op == KG_OP_DECRYPT) {
		memmove(out, in, len);
		portable_ecb(key, op, out, len);
		return;
	}

	spread_state(op, key->cipher->size, state, values, in, len);
	if (op == KG_OP_CFB_DECRYPT || op == KG_OP_CNT || op == KG_OP_CTR) {
		portable_ecb(key, op, values, len);
		kg_xor(out, in, values, len);
	} else {
		if (op == KG_OP_CBC_DECRYPT)
			memmove(out, in, len);
		else
			kg_xor(out, in, values, len);
		portable_ecb(key, op, out, len);
		kg_xor(out, out, values, len);
	}
	memzero_explicit(values, len);
}

static void run_batches(const struct kg_block_vector *vector,
			const struct kg_block_key *key, enum kg_block_op op,
			u8 *state, u8 *out, const u8 *in, size_t len)
{
	const bool chained = op == KG_OP_CBC_DECRYPT || op == KG_OP_CFB_DECRYPT;
	const size_t most = vector ? vector->batch_size : PORTABLE_BATCH;
	const unsigned int size = key->cipher->size;
	u8 last[KG_MAX_BLOCK_SIZE];
	size_t n;

	for (; len; len -= n, in += n, out += n) {
		n = min_t(size_t, len, most);
		if (chained)
			copy_block(last, in + n - size, size);
		/* A vector's counters carry no further than 64 bits. */
		if (op == KG_OP_CTR && size > 8 &&
		    ~get_unaligned_be64(state + 8) < n / 16)
			n = 16 * (~get_unaligned_be64(state + 8) + 1);

		if (vector)
			vector->batch(key, op, state, out, in, n);
		else
			portable_batch(key, op, state, out, in, n);

		if (chained)
			copy_block(state, last, size);
		else
			kg_block_advance(op, size, state, n);
	}
}

static void run_vector(const struct kg_block_vector *vector,
		       const struct kg_block_key *key, enum kg_block_op op,
		       u8 *state, u8 *out, const u8 *in, size_t len)
{
	size_t at, n;

	for (at = 0; at < len; at += n) {
		n = min_t(size_t, len - at, KG_SIMD_CHUNK);
		kg_simd_begin();
		if (kg_op_is_serial(op))
			vector->chain(key, op, state, out ? out + at : NULL,
				      in + at, n);
		else
			run_batches(vector, key, op, state, out + at, in + at,
				    n);
		kg_simd_end();
	}
}

void kg_block_run(const struct kg_block_key *key, enum kg_block_op op,
		  u8 *state, u8 *out, const u8 *in, size_t len)
{
	const struct kg_block_vector *vector = vector_for(key);
	const bool serial = kg_op_is_serial(op);

	/* A lone 64-bit block is not worth borrowing the vector unit for. */
	if (vector && len > KG_GOST28147_BLOCK_SIZE)
		run_vector(vector, key, op, state, out, in, len);
	else if (!serial)
		run_batches(NULL, key, op, state, out, in, len);
	else if (is_kuznyechik(key))
		kg_kuznyechik_chain(key, state, out, in, len);
	else
		kg_gost28147_chain(key, op, state, out, in, len);
}
EXPORT_SYMBOL_GPL(kg_block_run);
