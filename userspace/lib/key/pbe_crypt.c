// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Encrypting and decrypting under a password. */
#include <nettle/aes.h>
#include <nettle/arctwo.h>
#include <nettle/cbc.h>
#include <nettle/des.h>

#include "kmod/core/bytes.h"
#include "kmod/core/block/cipher.h"
#include "kmod/core/hash/kdf.h"
#include "kmod/core/block/mac.h"
#include "userspace/lib/base/steps.h"
#include "userspace/lib/key/pbe.h"

/* RFC 9337 does not fix the size of an ACPKM section. These are CMS's sizes. */
#define KUZNYECHIK_SECTION ((size_t)256 << 10)
#define MAGMA_SECTION ((size_t)8 << 10)

static const char tree_label[] = "kdf tree";

static int derive(const struct kg_pbe *pbe, struct kg_password *password,
		  u8 *key, u8 *iv, struct kgost_error *err)
{
	const struct nettle_cipher *nettle = pbe->cipher->nettle;
	const size_t size = nettle ? nettle->key_size : KG_KEY_SIZE;
	int ret;

	memcpy(iv, pbe->iv, sizeof(pbe->iv));
	if (pbe->cipher->scheme == KG_PBES2)
		return kg_derive_pbkdf2(&pbe->kdf, password, key, size, err);
	if (pbe->cipher->scheme == KG_PBE_CRYPTOPRO)
		return kg_derive_cryptopro(&pbe->kdf, password, key, err);
	ret = kg_derive_pkcs12(&pbe->kdf, password, KG_PKCS12_KEY, key, size,
			       err);
	if (ret)
		return ret;
	return kg_derive_pkcs12(&pbe->kdf, password, KG_PKCS12_IV, iv,
				kg_pbe_iv_size(pbe), err);
}

static void run_cbc(const struct nettle_cipher *cipher, const u8 *key, u8 *iv,
		    struct kgost_buf *data, enum kg_direction direction)
{
	union {
		struct aes256_ctx aes;
		struct des3_ctx des3;
		struct arctwo_ctx rc2;
	} context;

	if (direction == KG_ENCRYPT) {
		cipher->set_encrypt_key(&context, key);
		cbc_encrypt(&context, cipher->encrypt, cipher->block_size, iv,
			    data->len, data->data, data->data);
	} else {
		cipher->set_decrypt_key(&context, key);
		cbc_decrypt(&context, cipher->decrypt, cipher->block_size, iv,
			    data->len, data->data, data->data);
	}
	memzero_explicit(&context, sizeof(context));
}

/* The sizes come from our own tables, so the core refuses none of them. */
static void run_stream(const struct kg_pbe *pbe, const u8 *key,
		       struct kgost_buf *data, enum kg_direction direction)
{
	const bool acpkm = pbe->cipher->acpkm;
	const struct kg_cipher_alg *alg = kg_cipher_with(
		pbe->block, acpkm ? KG_MODE_CTR_ACPKM : KG_MODE_CFB);
	const size_t section = pbe->block->kind == KG_MAGMA ?
				       MAGMA_SECTION :
				       KUZNYECHIK_SECTION;
	struct kg_cipher c;

	kg_note_step(KG_STEP_KEY_FILE);
	kg_cipher_setkey(&c, alg, key, KG_KEY_SIZE);
	c.key.table_free = true;
	if (acpkm)
		kg_cipher_set_section(&c, section);
	kg_cipher_start(&c, pbe->iv, pbe->block->size / (acpkm ? 2 : 1),
			direction);
	kg_cipher_crypt(&c, data->data, data->data, data->len);
	memzero_explicit(&c, sizeof(c));
}

/* Derives the encryption key, then the MAC key (RFC 9337, 5.1.1, step 8). */
static void split_key(const struct kg_pbe *pbe, const u8 *key, u8 *keys)
{
	kg_kdf_tree(key, KG_KEY_SIZE, tree_label, strlen(tree_label),
		    pbe->iv + pbe->block->size / 2, KG_PBE_SEED_SIZE, 1, keys,
		    2 * KG_KEY_SIZE);
}

void kg_block_mac(const struct kg_block_cipher *block, const u8 *key,
		  const u8 *iv, const u8 *data, size_t len, u8 *out)
{
	struct kg_mac mac;

	kg_note_step(KG_STEP_KEY_FILE);
	kg_mac_init(&mac, kg_mac_with(block), key, KG_KEY_SIZE);
	mac.key.table_free = true;
	if (iv)
		kg_mac_set_iv(&mac, iv, block->size);
	kg_mac_update(&mac, data, len);
	kg_mac_final(&mac, out);
}

int kg_pbe_encrypt(const struct kg_pbe *pbe, struct kg_password *password,
		   struct kgost_buf *data, struct kgost_error *err)
{
	const struct nettle_cipher *nettle = pbe->cipher->nettle;
	u8 keys[2 * KG_KEY_SIZE], iv[KG_MAX_BLOCK_SIZE],
		tail[KG_MAX_BLOCK_SIZE];
	int ret = derive(pbe, password, keys, iv, err);

	if (!ret && nettle) {
		const size_t n =
			nettle->block_size - data->len % nettle->block_size;

		ret = kgost_buf_append(data, memset(tail, (int)n, n), n, err);
	} else if (!ret && pbe->cipher->omac) {
		split_key(pbe, keys, keys);
		kg_block_mac(pbe->block, keys + KG_KEY_SIZE, NULL, data->data,
			     data->len, tail);
		ret = kgost_buf_append(data, tail, pbe->block->size, err);
	}
	if (!ret && nettle)
		run_cbc(nettle, keys, iv, data, KG_ENCRYPT);
	else if (!ret)
		run_stream(pbe, keys, data, KG_ENCRYPT);
	memzero_explicit(keys, sizeof(keys));
	return ret;
}

static bool decrypt_and_unpad(const struct nettle_cipher *cipher, const u8 *key,
			      u8 *iv, struct kgost_buf *data)
{
	u8 padding[KG_MAX_BLOCK_SIZE];
	size_t n;

	run_cbc(cipher, key, iv, data, KG_DECRYPT);
	n = data->data[data->len - 1];
	if (!n || n > cipher->block_size)
		return false;
	data->len -= n;
	return kg_equal(data->data + data->len, memset(padding, (int)n, n), n);
}

static bool decrypt_and_check_omac(const struct kg_pbe *pbe, const u8 *key,
				   struct kgost_buf *data)
{
	u8 keys[2 * KG_KEY_SIZE], mac[KG_MAC_MAX_SIZE];

	split_key(pbe, key, keys);
	run_stream(pbe, keys, data, KG_DECRYPT);
	data->len -= pbe->block->size;
	kg_block_mac(pbe->block, keys + KG_KEY_SIZE, NULL, data->data,
		     data->len, mac);
	memzero_explicit(keys, sizeof(keys));
	return kg_equal(data->data + data->len, mac, pbe->block->size);
}

static bool is_sequence(const struct kgost_buf *data)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, data->data, data->len);
	struct ber in = kg_ber_get(&top, BER_SEQUENCE, "plaintext");

	kg_ber_end(&top);
	while (kg_ber_more(&in))
		kg_ber_any(&in, "plaintext");
	return kg_ber_ok(&top);
}

int kg_pbe_decrypt(const struct kg_pbe *pbe, struct kg_password *password,
		   struct kgost_buf *data, u8 key[KG_KEY_SIZE],
		   struct kgost_error *err)
{
	const struct nettle_cipher *nettle = pbe->cipher->nettle;
	u8 iv[KG_MAX_BLOCK_SIZE];
	bool intact = true;
	int ret;

	if (data->len <= (pbe->cipher->omac ? pbe->block->size : 0) ||
	    (nettle && data->len % nettle->block_size))
		return kg_fail(
			err, KGOST_MALFORMED,
			"%s cannot have given %zu bytes of encrypted data",
			kg_oids[pbe->cipher->oid].label, data->len);
	ret = derive(pbe, password, key, iv, err);
	if (ret)
		return ret;
	if (nettle)
		intact = decrypt_and_unpad(nettle, key, iv, data);
	else if (pbe->cipher->omac)
		intact = decrypt_and_check_omac(pbe, key, data);
	else
		run_stream(pbe, key, data, KG_DECRYPT);
	if (!intact || !is_sequence(data))
		return kg_wrong_password(err);
	return 0;
}
