// SPDX-License-Identifier: GPL-2.0 OR MIT
/* kgost_cipher registers every mode of the three block ciphers. */
#include <crypto/internal/skcipher.h>
#include <crypto/scatterwalk.h>
#include <crypto/xts.h>

#include "kmod/driver.h"
#include "kmod/streams.h"

struct cipher_ctx {
	struct kg_cipher keyed; /* copied to start each message */
	struct kg_streams streams[]; /* one element if the mode changes key */
};

bool kg_modes_ready __ro_after_init;
EXPORT_SYMBOL_GPL(kg_modes_ready);

/* These are in the order of kg_cipher_algs. */
static struct skcipher_alg algs[KG_CIPHER_COUNT];

static const struct kg_cipher_alg *row_of(struct crypto_skcipher *tfm)
{
	return &kg_cipher_algs[crypto_skcipher_alg(tfm) - algs];
}

static int cipher_init(struct crypto_skcipher *tfm)
{
	struct cipher_ctx *ctx = crypto_skcipher_ctx(tfm);

	if (row_of(tfm)->section_size)
		kg_streams_init(ctx->streams);
	return 0;
}

static int cipher_setkey(struct crypto_skcipher *tfm, const u8 *key,
			 unsigned int len)
{
	const struct kg_cipher_alg *row = row_of(tfm);
	struct cipher_ctx *ctx = crypto_skcipher_ctx(tfm);

	if (row->mode == KG_MODE_XTS && xts_verify_key(tfm, key, len))
		return -EINVAL;
	if (row->section_size)
		kg_streams_wipe(ctx->streams);
	return kg_cipher_setkey(&ctx->keyed, row, key, len);
}

static int begin_request(struct cipher_ctx *ctx, struct kg_cipher *stream,
			 const u8 *iv, enum kg_direction direction)
{
	const struct kg_cipher_alg *row = ctx->keyed.alg;

	if (row->section_size &&
	    kg_streams_is_marker(ctx->streams, iv, row->iv_size)) {
		int ret = kg_streams_resume(ctx->streams, stream, iv);

		if (!ret && stream->direction != direction)
			return -EINVAL;
		return ret;
	}

	*stream = ctx->keyed;
	return kg_cipher_start(stream, iv, row->iv_size, direction);
}

/* Sets @iv to the value that makes the next request continue this message. */
static void end_request(struct cipher_ctx *ctx, const struct kg_cipher *stream,
			u8 *iv)
{
	if (stream->alg->section_size)
		kg_streams_save(ctx->streams, stream, iv);
	else if (stream->alg->iv_size)
		kg_cipher_next_iv(stream, iv);
}

static int crypt_pages(struct kg_cipher *stream, struct skcipher_request *req)
{
	struct skcipher_walk walk;
	int ret = skcipher_walk_virt(&walk, req, false);

	while (walk.nbytes) {
		unsigned int len = walk.nbytes;

		if (len < walk.total)
			len = round_down(len, walk.stride);
		ret = kg_cipher_crypt(stream, walk.dst.virt.addr,
				      walk.src.virt.addr, len);
		if (!ret)
			ret = walk.nbytes - len;
		/* This takes an error, or the number of bytes left over. */
		ret = skcipher_walk_done(&walk, ret);
	}
	return ret;
}

/* XTS must process its last whole block and the partial block together. */
static noinline_for_stack int crypt_stealing(struct kg_cipher *stream,
					     struct skcipher_request *req)
{
	const unsigned int len =
		XTS_BLOCK_SIZE + req->cryptlen % XTS_BLOCK_SIZE;
	struct skcipher_request head = *req;
	u8 tail[2 * XTS_BLOCK_SIZE];
	int ret;

	head.cryptlen -= len;
	ret = crypt_pages(stream, &head);
	if (ret)
		return ret;

	scatterwalk_map_and_copy(tail, req->src, head.cryptlen, len, 0);
	ret = kg_cipher_crypt(stream, tail, tail, len);
	if (!ret)
		scatterwalk_map_and_copy(tail, req->dst, head.cryptlen, len, 1);
	memzero_explicit(tail, sizeof(tail));
	return ret;
}

static int crypt(struct skcipher_request *req, enum kg_direction direction)
{
	struct crypto_skcipher *tfm = crypto_skcipher_reqtfm(req);
	struct cipher_ctx *ctx = crypto_skcipher_ctx(tfm);
	const struct kg_cipher_alg *row = ctx->keyed.alg;
	const bool has_partial_block = req->cryptlen & (row->block_size - 1);
	struct kg_cipher stream;
	int ret;

	if (row->mode == KG_MODE_XTS ? req->cryptlen < XTS_BLOCK_SIZE :
				       has_partial_block)
		return -EINVAL;
	if (!req->cryptlen)
		return 0;

	ret = begin_request(ctx, &stream, req->iv, direction);
	if (!ret)
		ret = has_partial_block ? crypt_stealing(&stream, req) :
					  crypt_pages(&stream, req);
	if (!ret)
		end_request(ctx, &stream, req->iv);
	memzero_explicit(&stream, sizeof(stream));
	return ret;
}

static int cipher_encrypt(struct skcipher_request *req)
{
	return crypt(req, KG_ENCRYPT);
}

static int cipher_decrypt(struct skcipher_request *req)
{
	return crypt(req, KG_DECRYPT);
}

static int __init kgost_cipher_init(void)
{
	size_t i;
	int ret;

	if (!kg_driver_may_start(THIS_MODULE))
		return -ENODEV;
	for (i = 0; i < KG_CIPHER_COUNT; i++) {
		const struct kg_cipher_alg *row = &kg_cipher_algs[i];
		struct skcipher_alg *alg = &algs[i];
		size_t ctx_size = sizeof(struct cipher_ctx);

		if (row->section_size)
			ctx_size += sizeof(struct kg_streams);
		alg->init = cipher_init;
		alg->setkey = cipher_setkey;
		alg->encrypt = cipher_encrypt;
		alg->decrypt = cipher_decrypt;
		alg->min_keysize = row->key_size;
		alg->max_keysize = row->key_size;
		alg->ivsize = row->iv_size;
		alg->chunksize = row->block->size;
		kg_driver_describe(&alg->base, row->name, row->block_size,
				   ctx_size);
		if (row->mode == KG_MODE_XTS)
			alg->base.cra_priority = KG_PRIORITY_XTS;
	}
	ret = crypto_register_skciphers(algs, ARRAY_SIZE(algs));
	kg_modes_ready = !ret;
	return ret;
}

static void __exit kgost_cipher_exit(void)
{
	crypto_unregister_skciphers(algs, ARRAY_SIZE(algs));
}

module_init(kgost_cipher_init);
module_exit(kgost_cipher_exit);

#define ALIASES_89(name)                     \
	KG_ALIAS_MODE("ecb", name);          \
	KG_ALIAS_MODE("cbc", name);          \
	KG_ALIAS_MODE("cfb", name);          \
	KG_ALIAS_MODE("cfb-unmeshed", name); \
	KG_ALIAS_MODE("cnt", name)
#define ALIASES_2015(name)          \
	KG_ALIAS_MODE("ecb", name); \
	KG_ALIAS_MODE("cbc", name); \
	KG_ALIAS_MODE("ctr", name); \
	KG_ALIAS_MODE("ctr-acpkm", name)
KG_EACH_SBOX(ALIASES_89, "gost28147");
ALIASES_89("gost28147");
ALIASES_2015("magma");
ALIASES_2015("kuznyechik");
KG_ALIAS_MODE("xts", "kuznyechik");

MODULE_DESCRIPTION("Modes of GOST 28147-89, Magma and Kuznyechik");
MODULE_LICENSE("Dual MIT/GPL");
