// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Runs a message through kg_block_run(), dealing with partial blocks, changes
 * of key and ciphertext stealing.
 */
#include "kmod/core/block/cipher.h"

#include "kmod/core/bytes.h"

#define XTS_BLOCK KG_KUZNYECHIK_BLOCK_SIZE

static enum kg_block_op op_of(const struct kg_cipher *c)
{
	static const enum kg_block_op ops[][2] = {
		[KG_MODE_ECB] = { KG_OP_ENCRYPT, KG_OP_DECRYPT },
		[KG_MODE_CBC] = { KG_OP_CBC_ENCRYPT, KG_OP_CBC_DECRYPT },
		[KG_MODE_CFB] = { KG_OP_CFB_ENCRYPT, KG_OP_CFB_DECRYPT },
		[KG_MODE_CNT] = { KG_OP_CNT, KG_OP_CNT },
		[KG_MODE_CTR] = { KG_OP_CTR, KG_OP_CTR },
		[KG_MODE_CTR_ACPKM] = { KG_OP_CTR, KG_OP_CTR },
		[KG_MODE_XTS] = { KG_OP_XTS_ENCRYPT, KG_OP_XTS_DECRYPT },
	};

	return ops[c->alg->mode][c->direction];
}

static bool can_mesh(const struct kg_cipher *c)
{
	return c->alg->mode == KG_MODE_CFB || c->alg->mode == KG_MODE_CNT;
}

/*
 * Return: the key that encrypts the IV to give the first state, or NULL if the
 * IV itself is the first state.
 */
static const struct kg_block_key *iv_key(const struct kg_cipher *c)
{
	if (c->alg->mode == KG_MODE_XTS)
		return &c->tweak_key;
	return c->alg->mode == KG_MODE_CNT ? &c->key : NULL;
}

int kg_cipher_setkey(struct kg_cipher *c, const struct kg_cipher_alg *alg,
		     const u8 *key, size_t key_len)
{
	if (key_len != alg->key_size)
		return -EINVAL;
	memset(c, 0, sizeof(*c));
	c->alg = alg;
	c->section_size = alg->section_size;
	kg_block_setkey(&c->key, alg->block, key);
	if (alg->mode == KG_MODE_XTS)
		kg_block_setkey(&c->tweak_key, alg->block, key + KG_KEY_SIZE);
	return 0;
}
EXPORT_SYMBOL_GPL(kg_cipher_setkey);

int kg_cipher_set_section(struct kg_cipher *c, size_t size)
{
	bool fits = !size || (can_mesh(c) && size == KG_MESHING_SIZE);

	if (c->alg->mode == KG_MODE_CTR_ACPKM)
		fits = size == (u32)size && size % c->alg->block->size == 0;
	if (!fits)
		return -EINVAL;
	c->section_size = size;
	return 0;
}

int kg_cipher_start(struct kg_cipher *c, const u8 *iv, size_t iv_len,
		    enum kg_direction direction)
{
	const struct kg_block_key *key = iv_key(c);

	c->direction = direction;
	if (iv_len != c->alg->iv_size &&
	    (op_of(c) != KG_OP_CTR || iv_len != c->alg->iv_size / 2))
		return -EINVAL;
	if (key)
		kg_block_encrypt(key, c->state, iv);
	else if (iv_len)
		memcpy(c->state, iv, iv_len);
	return 0;
}
EXPORT_SYMBOL_GPL(kg_cipher_start);

int kg_cipher_init(struct kg_cipher *c, const struct kg_cipher_alg *alg,
		   const u8 *key, size_t key_len, const u8 *iv, size_t iv_len,
		   enum kg_direction direction)
{
	const int ret = kg_cipher_setkey(c, alg, key, key_len);

	if (ret)
		return ret;
	return kg_cipher_start(c, iv, iv_len, direction);
}

/*
 * Changes the key if its section is used up. Key meshing also encrypts the
 * state with the new key (RFC 4357, 2.3.2).
 *
 * Return: the number of bytes that are left for the current key.
 */
static size_t section_left(struct kg_cipher *c)
{
	if (!c->section_size)
		return SIZE_MAX;
	if (c->section_used == c->section_size) {
		if (can_mesh(c)) {
			kg_block_mesh(&c->key);
			kg_block_encrypt(&c->key, c->state, c->state);
		} else {
			kg_block_acpkm(&c->key);
		}
		c->section_used = 0;
	}
	return c->section_size - c->section_used;
}

/* Counts up to @len bytes against the current key. Return: how many. */
static size_t consume_section(struct kg_cipher *c, size_t len)
{
	const size_t left = section_left(c);

	len = min_t(size_t, len, left);
	if (c->section_size)
		c->section_used += len;
	return len;
}

static void crypt_blocks(struct kg_cipher *c, u8 *out, const u8 *in, size_t len)
{
	size_t n;

	for (; len; len -= n, in += n, out += n) {
		n = consume_section(c, len);
		kg_block_run(&c->key, op_of(c), c->state, out, in, n);
	}
}

static void refill_keystream(struct kg_cipher *c)
{
	const unsigned int size = c->alg->block->size;

	memset(c->keystream, 0, sizeof(c->keystream));
	crypt_blocks(c, c->keystream, c->keystream, size);
	c->keystream_left = size;
}

/* Return: how many of the @len bytes the unused keystream covered. */
static size_t use_keystream(struct kg_cipher *c, u8 *out, const u8 *in,
			    size_t len)
{
	const size_t at = c->alg->block->size - c->keystream_left;
	const bool feedback = c->alg->mode == KG_MODE_CFB;

	len = min_t(size_t, len, c->keystream_left);
	if (!len)
		return 0;
	if (feedback && c->direction == KG_DECRYPT)
		memcpy(c->state + at, in, len);
	kg_xor(out, in, c->keystream + at, len);
	if (feedback && c->direction == KG_ENCRYPT)
		memcpy(c->state + at, out, len);
	c->keystream_left -= len;
	return len;
}

static void crypt_bytes(struct kg_cipher *c, u8 *out, const u8 *in, size_t len)
{
	const size_t head = use_keystream(c, out, in, len);
	const size_t tail = (len - head) & (c->alg->block->size - 1);

	crypt_blocks(c, out + head, in + head, len - head - tail);
	if (tail) {
		refill_keystream(c);
		use_keystream(c, out + len - tail, in + len - tail, tail);
	}
}

/*
 * Ciphertext stealing (IEEE 1619), for the last whole block of an XTS message
 * and the @tail bytes after it. The whole block is processed first. The start
 * of its result is the final, partial output, and the remainder fills the
 * partial input up to a block.
 */
static void crypt_with_stealing(struct kg_cipher *c, u8 *out, const u8 *in,
				size_t tail)
{
	const enum kg_block_op op = op_of(c);
	u8 second_tweak[XTS_BLOCK], block[XTS_BLOCK], stolen[XTS_BLOCK];

	/* Decryption takes the two tweaks in the reverse order. */
	memcpy(second_tweak, c->state, XTS_BLOCK);
	kg_block_advance(op, XTS_BLOCK,
			 c->direction == KG_ENCRYPT ? second_tweak : c->state,
			 XTS_BLOCK);

	kg_block_run(&c->key, op, c->state, block, in, XTS_BLOCK);
	memcpy(stolen, block, tail);
	memcpy(block, in + XTS_BLOCK, tail);
	memcpy(out + XTS_BLOCK, stolen, tail);
	kg_block_run(&c->key, op, second_tweak, out, block, XTS_BLOCK);

	memzero_explicit(second_tweak, sizeof(second_tweak));
	memzero_explicit(block, sizeof(block));
	memzero_explicit(stolen, sizeof(stolen));
}

int kg_cipher_crypt(struct kg_cipher *c, u8 *out, const u8 *in, size_t len)
{
	const size_t tail = len & (c->alg->block_size - 1);

	if (c->alg->block_size == 1) {
		crypt_bytes(c, out, in, len);
	} else if (!tail) {
		crypt_blocks(c, out, in, len);
	} else if (c->alg->mode == KG_MODE_XTS && len > XTS_BLOCK) {
		len -= XTS_BLOCK + tail;
		crypt_blocks(c, out, in, len);
		crypt_with_stealing(c, out + len, in + len, tail);
	} else {
		return -EINVAL;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(kg_cipher_crypt);

size_t kg_cipher_update(struct kg_cipher *c, u8 *out, const u8 *in, size_t len)
{
	const size_t size = c->alg->block_size, total = c->held_len + len;
	/*
	 * XTS holds back its last whole block, in case a partial one follows.
	 */
	const size_t reserved = c->alg->mode == KG_MODE_XTS ? size : 0;
	const size_t ready =
		total < reserved ? 0 : (total - reserved) & ~(size - 1);
	size_t done;

	if (!len)
		return 0;
	if (size == 1) {
		crypt_bytes(c, out, in, len);
		return len;
	}

	for (done = 0; done < ready && c->held_len; done += size) {
		const size_t fill = size - min_t(size_t, c->held_len, size);

		memcpy(c->held + c->held_len, in, fill);
		in += fill;
		len -= fill;
		crypt_blocks(c, out + done, c->held, size);
		c->held_len -= size - fill;
		memmove(c->held, c->held + size, c->held_len);
	}
	crypt_blocks(c, out + done, in, ready - done);
	memcpy(c->held + c->held_len, in + (ready - done),
	       len - (ready - done));
	c->held_len = total - ready;
	return ready;
}

int kg_cipher_final(struct kg_cipher *c, u8 out[KG_CIPHER_MAX_HELD])
{
	const int len = c->held_len;
	const int ret = kg_cipher_crypt(c, out, c->held, len);

	c->held_len = 0;
	if (ret)
		return ret;
	return len;
}

void kg_cipher_next_iv(const struct kg_cipher *c, u8 *iv)
{
	const struct kg_block_key *key = iv_key(c);

	if (key)
		kg_block_decrypt(key, iv, c->state);
	else if (c->alg->iv_size)
		memcpy(iv, c->state, c->alg->iv_size);
}
EXPORT_SYMBOL_GPL(kg_cipher_next_iv);

size_t kg_cipher_handover(struct kg_cipher *c, u8 *key, u8 *iv)
{
	const size_t left = section_left(c);

	kg_block_getkey(&c->key, key);
	if (c->alg->mode == KG_MODE_XTS)
		kg_block_getkey(&c->tweak_key, key + KG_KEY_SIZE);
	kg_cipher_next_iv(c, iv);

	if (c->section_size == c->alg->section_size && !c->section_used)
		return SIZE_MAX;
	return can_mesh(c) ? min_t(size_t, left, KG_MESHING_SIZE) : left;
}

void kg_cipher_skip(struct kg_cipher *c, size_t len, const u8 *last)
{
	const unsigned int size = c->alg->block->size;
	size_t n;

	for (; len; len -= n) {
		n = consume_section(c, len);
		kg_block_advance(op_of(c), size, c->state, n);
	}
	if (c->alg->mode == KG_MODE_CBC || c->alg->mode == KG_MODE_CFB)
		memcpy(c->state, last, size);
}
