// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/block/mac.h"

#include "kmod/core/bytes.h"

const struct kg_mac_alg kg_mac_algs[KG_MAC_COUNT] = {
	{ "gost28147imit-tc26z", &kg_block_ciphers[KG_SBOX_TC26Z],
	  KG_IMIT_SIZE },
	{ "gost28147imit-cpa", &kg_block_ciphers[KG_SBOX_CPA], KG_IMIT_SIZE },
	{ "gost28147imit-cpb", &kg_block_ciphers[KG_SBOX_CPB], KG_IMIT_SIZE },
	{ "gost28147imit-cpc", &kg_block_ciphers[KG_SBOX_CPC], KG_IMIT_SIZE },
	{ "gost28147imit-cpd", &kg_block_ciphers[KG_SBOX_CPD], KG_IMIT_SIZE },
	{ "gost28147imit-test", &kg_block_ciphers[KG_SBOX_TEST], KG_IMIT_SIZE },
	{ "cmac(magma)", &kg_block_ciphers[KG_BLOCK_MAGMA],
	  KG_GOST28147_BLOCK_SIZE },
	{ "cmac(kuznyechik)", &kg_block_ciphers[KG_BLOCK_KUZNYECHIK],
	  KG_KUZNYECHIK_BLOCK_SIZE },
};
EXPORT_SYMBOL_GPL(kg_mac_algs);

const struct kg_mac_alg *kg_mac_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < KG_MAC_COUNT; i++)
		if (!strcmp(kg_mac_algs[i].name, name))
			return &kg_mac_algs[i];
	return NULL;
}

const struct kg_mac_alg *kg_mac_with(const struct kg_block_cipher *block)
{
	unsigned int i;

	for (i = 0; block && i < KG_MAC_COUNT; i++)
		if (kg_mac_algs[i].block->kind == block->kind &&
		    kg_mac_algs[i].block->sbox == block->sbox)
			return &kg_mac_algs[i];
	return NULL;
}

static bool is_imit(const struct kg_mac *mac)
{
	return mac->alg->block->kind == KG_GOST28147;
}

int kg_mac_init(struct kg_mac *mac, const struct kg_mac_alg *alg, const u8 *key,
		size_t key_len)
{
	if (key_len != KG_KEY_SIZE)
		return -EINVAL;
	*mac = (struct kg_mac){ .alg = alg };
	mac->key_meshing = is_imit(mac) && alg->block->sbox->key_meshing;
	kg_block_setkey(&mac->key, alg->block, key);
	return 0;
}
EXPORT_SYMBOL_GPL(kg_mac_init);

int kg_mac_set_iv(struct kg_mac *mac, const u8 *iv, size_t iv_len)
{
	if (!is_imit(mac) || iv_len != KG_GOST28147_BLOCK_SIZE)
		return -EINVAL;
	memcpy(mac->state, iv, iv_len);
	return 0;
}

/*
 * Takes whole blocks into the state. Key meshing changes the key and leaves the
 * state alone. RFC 4357, 2.3.2 can be read as encrypting the state too, but
 * CryptoPro and the programs that are compatible with it do not.
 */
static void absorb(struct kg_mac *mac, const u8 *blocks, size_t len)
{
	const enum kg_block_op op = is_imit(mac) ? KG_OP_IMIT :
						   KG_OP_CBC_ENCRYPT;
	size_t n;

	for (; len; len -= n, blocks += n, mac->done += n) {
		const size_t used = mac->done % KG_MESHING_SIZE;

		n = len;
		if (mac->key_meshing) {
			if (mac->done && !used)
				kg_block_mesh(&mac->key);
			n = min_t(size_t, len, KG_MESHING_SIZE - used);
		}
		kg_block_run(&mac->key, op, mac->state, NULL, blocks, n);
	}
}

/* The last block is treated differently, so it is always held back. */
void kg_mac_update(struct kg_mac *mac, const u8 *data, size_t len)
{
	const size_t size = mac->alg->block->size;
	size_t n = min_t(size_t, len, size - mac->held_len);

	if (!len)
		return;
	memcpy(mac->held + mac->held_len, data, n);
	mac->held_len += n;
	if (n == len)
		return;
	absorb(mac, mac->held, size);
	data += n;
	len -= n;

	n = (len - 1) & ~(size - 1);
	absorb(mac, data, n);
	mac->held_len = len - n;
	memcpy(mac->held, data + n, mac->held_len);
}
EXPORT_SYMBOL_GPL(kg_mac_update);

static void finish_imit(struct kg_mac *mac)
{
	/*
	 * The standard needs at least two blocks, so a message of one block is
	 * followed by a block of zeros, which @held has room for.
	 */
	if (mac->held_len)
		absorb(mac, mac->held,
		       (mac->done ? 1 : 2) * KG_GOST28147_BLOCK_SIZE);
}

/* Multiplies a block by x in GF(2^64) or GF(2^128). */
static void double_block(u8 *block, unsigned int size)
{
	u8 carry = (size == 8 ? 0x1b : 0x87) & -(block[0] >> 7);

	while (size--) {
		const u8 next = block[size] >> 7;

		block[size] = block[size] << 1 ^ carry;
		carry = next;
	}
}

/*
 * GOST R 34.13-2015, 5.6. With R = E(0), a whole last block is XORed with K1 =
 * R * x. A partial one is padded with 0x80 and zeros, and XORed with K2 = K1 *
 * x.
 */
static void finish_omac(struct kg_mac *mac)
{
	const unsigned int size = mac->alg->block->size;
	u8 subkey[KG_MAX_BLOCK_SIZE] = { 0 };

	kg_block_encrypt(&mac->key, subkey, subkey);
	double_block(subkey, size);
	if (mac->held_len < size) {
		mac->held[mac->held_len] = 0x80;
		double_block(subkey, size);
	}
	kg_xor(mac->held, mac->held, subkey, size);
	absorb(mac, mac->held, size);
	memzero_explicit(subkey, sizeof(subkey));
}

void kg_mac_final(struct kg_mac *mac, u8 *out)
{
	memset(mac->held + mac->held_len, 0, sizeof(mac->held) - mac->held_len);
	if (is_imit(mac))
		finish_imit(mac);
	else
		finish_omac(mac);
	memcpy(out, mac->state, mac->alg->size);
	memzero_explicit(mac, sizeof(*mac));
}
EXPORT_SYMBOL_GPL(kg_mac_final);
