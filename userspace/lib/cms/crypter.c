// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Encrypting and decrypting content. With OMAC, the MAC of the plaintext is
 * encrypted as if it followed the content, and is then stored in an attribute.
 */
#include <kgost/cipher.h>
#include <string.h>

#include "kmod/core/block/mac.h"
#include "userspace/lib/cms/content_cipher.h"

static int write_input(struct kgost_sink *sink, const void *data, size_t len,
		       struct kgost_error *err)
{
	struct kg_cms_crypter *c =
		container_of(sink, struct kg_cms_crypter, sink);
	int ret = 0;

	c->pending += len;
	if (c->mac && !c->decrypt)
		ret = kgost_hash_update(c->mac, data, len, err);
	if (ret)
		return ret;
	return c->cipher->write(c->cipher, data, len, err);
}

static int write_result(struct kgost_sink *sink, const void *data, size_t len,
			struct kgost_error *err)
{
	struct kg_cms_crypter *c =
		container_of(sink, struct kg_cms_crypter, result);
	const size_t content = min_t(u64, len, c->pending);
	const size_t tag =
		min_t(size_t, len - content, sizeof(c->tag) - c->tag_len);
	int ret = 0;

	memcpy(c->tag + c->tag_len, (const u8 *)data + content, tag);
	c->tag_len += tag;
	c->pending -= content;
	if (c->mac && c->decrypt)
		ret = kgost_hash_update(c->mac, data, content, err);
	if (!ret && c->out && content)
		ret = c->out->write(c->out, data, content, err);
	return ret;
}

/* RFC 4357, 11.1: the test parameter set uses CNT mode, and the others CFB. */
static enum kg_mode mode_of(const struct kg_cms_cipher *cipher)
{
	if (cipher->suite)
		return KG_MODE_CTR_ACPKM;
	return cipher->block->sbox == &kg_sboxes[KG_SBOX_TEST] ? KG_MODE_CNT :
								 KG_MODE_CFB;
}

int kg_cms_crypter_open(struct kg_cms_crypter *c,
			const struct kg_cms_cipher *cipher,
			const u8 key[KGOST_KEY_SIZE], bool decrypt,
			struct kgost_sink *out, struct kgost_error *err)
{
	static const char label[] = "kdf tree";
	const struct kg_block_cipher *block = cipher->block;
	u8 keys[2 * KGOST_KEY_SIZE];
	struct kgost_cipher_params params = {
		.name = kg_cipher_with(block, mode_of(cipher))->name,
		.decrypt = decrypt,
		.key = key,
		.key_len = KGOST_KEY_SIZE,
		.iv = cipher->ukm,
		.iv_len = cipher->suite ? block->size / 2 : block->size,
		.section = cipher->suite ? cipher->suite->section : 0,
	};
	int ret = 0;

	*c = (struct kg_cms_crypter){ .sink.write = write_input,
				      .result.write = write_result,
				      .out = out,
				      .decrypt = decrypt };
	if (kg_cms_cipher_mac_size(cipher)) {
		params.key = keys;
		ret = kgost_kdf_tree(key, KGOST_KEY_SIZE, label, strlen(label),
				     cipher->ukm + params.iv_len,
				     KG_CMS_SEED_SIZE, 1, keys, sizeof(keys),
				     err);
		if (!ret)
			ret = kgost_mac_new(&c->mac, kg_mac_with(block)->name,
					    keys + KGOST_KEY_SIZE,
					    KGOST_KEY_SIZE, err);
	}
	if (!ret)
		ret = kgost_cipher_open(&c->cipher, &params, &c->result, err);
	memzero_explicit(keys, sizeof(keys));
	return ret;
}

int kg_cms_crypter_close(struct kg_cms_crypter *c, u8 *mac, int code,
			 struct kgost_error *err)
{
	const size_t len = c->mac ? kgost_hash_result_size(c->mac) : 0;
	u8 computed[KG_MAX_BLOCK_SIZE];

	if (!code && len && !c->decrypt)
		code = kgost_hash_final(c->mac, computed, err);
	if (!code && len)
		code = c->cipher->write(c->cipher, c->decrypt ? mac : computed,
					len, err);
	if (c->cipher)
		code = kgost_cipher_close(c->cipher, code, err);

	if (!code && len && c->decrypt) {
		code = kgost_hash_final(c->mac, computed, err);
		if (!code && !kgost_equal(computed, c->tag, len))
			code = kg_invalid(
				err, KGOST_FAILURE_BAD_SIGNATURE,
				"the content's MAC is wrong: the message was changed, or the key is wrong");
	} else if (!code && len) {
		memcpy(mac, c->tag, len);
	}
	if (c->mac)
		kgost_hash_free(c->mac);
	memzero_explicit(computed, sizeof(computed));
	memzero_explicit(c, sizeof(*c));
	return code;
}
