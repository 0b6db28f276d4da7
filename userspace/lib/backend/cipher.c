// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A cipher as a sink, in the process or through AF_ALG. */
#include <inttypes.h>
#include <kgost/cipher.h>
#include <stdlib.h>

#include "userspace/lib/backend/afalg_cipher.h"
#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/stream.h"

struct cipher {
	struct kgost_sink sink;
	struct kgost_sink *to;
	struct kg_cipher stream;
	struct kg_afalg_cipher kernel;
	u64 total;
	size_t pending; /* bytes in @in that are yet to go to the kernel */
	/*
	 * Both have room for the bytes that XTS keeps for ciphertext stealing.
	 */
	u8 in[KG_AFALG_REQUEST + KG_CIPHER_MAX_HELD];
	u8 out[KG_STREAM_CHUNK + KG_CIPHER_MAX_HELD];
};

static int emit(struct cipher *c, size_t len, struct kgost_error *err)
{
	return len ? c->to->write(c->to, c->out, len, err) : 0;
}

static int builtin_write(struct kgost_sink *sink, const void *data, size_t len,
			 struct kgost_error *err)
{
	struct cipher *c = container_of(sink, struct cipher, sink);
	int ret = 0;

	c->total += len;
	for (size_t done = 0, n; !ret && done < len; done += n) {
		n = min_t(size_t, len - done, KG_STREAM_CHUNK);
		ret = emit(c,
			   kg_cipher_update(&c->stream, c->out,
					    (const u8 *)data + done, n),
			   err);
	}
	return ret;
}

static int kernel_flush(struct cipher *c, size_t len, struct kgost_error *err)
{
	const int ret = kg_afalg_cipher_crypt(&c->kernel, &c->stream, c->out,
					      c->in, len, err);

	c->pending -= len;
	memmove(c->in, c->in + len, c->pending);
	if (ret)
		return ret;
	return emit(c, len, err);
}

static int kernel_write(struct kgost_sink *sink, const void *data, size_t len,
			struct kgost_error *err)
{
	struct cipher *c = container_of(sink, struct cipher, sink);
	int ret = 0;

	c->total += len;
	for (size_t done = 0, n; !ret && done < len; done += n) {
		n = min_t(size_t, len - done, sizeof(c->in) - c->pending);
		memcpy(c->in + c->pending, (const u8 *)data + done, n);
		c->pending += n;
		if (c->pending == sizeof(c->in))
			ret = kernel_flush(c, KG_AFALG_REQUEST, err);
	}
	return ret;
}

static int start_stream(struct kg_cipher *stream,
			const struct kgost_cipher_params *p,
			struct kgost_error *err)
{
	const struct kg_cipher_alg *alg = kg_cipher_find(p->name);

	if (!alg)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"unknown cipher '%s'; name a mode and a cipher, such as ctr(kuznyechik) or cfb(gost28147-cpa)",
			p->name);
	if (kg_cipher_setkey(stream, alg, p->key, p->key_len))
		return kg_fail(err, KGOST_ARGUMENT,
			       "%s takes a key of %u bytes, not %zu", p->name,
			       alg->key_size, p->key_len);
	if (p->section && kg_cipher_set_section(stream, p->section))
		return kg_fail(err, KGOST_ARGUMENT,
			       "%s cannot change its key every %zu bytes",
			       p->name, p->section);
	if (!kg_cipher_start(stream, p->iv, p->iv_len,
			     p->decrypt ? KG_DECRYPT : KG_ENCRYPT))
		return 0;
	if (!alg->iv_size)
		return kg_fail(err, KGOST_ARGUMENT, "%s takes no IV", p->name);
	if (alg->mode == KG_MODE_CTR || alg->mode == KG_MODE_CTR_ACPKM)
		return kg_fail(err, KGOST_ARGUMENT,
			       "%s takes an IV of %u or %u bytes, not %zu",
			       p->name, alg->iv_size / 2, alg->iv_size,
			       p->iv_len);
	return kg_fail(err, KGOST_ARGUMENT,
		       "%s takes an IV of %u bytes, not %zu", p->name,
		       alg->iv_size, p->iv_len);
}

int kgost_cipher_open(struct kgost_sink **cipher,
		      const struct kgost_cipher_params *params,
		      struct kgost_sink *to, struct kgost_error *err)
{
	struct cipher *c = calloc(1, sizeof(*c));
	int ret;

	*cipher = NULL;
	if (!c)
		return kg_no_memory(err);
	c->to = to;
	ret = start_stream(&c->stream, params, err);
	if (!ret && kg_use_afalg())
		ret = kg_afalg_cipher_open(&c->kernel, &c->stream, err);
	if (ret)
		return kgost_cipher_close(&c->sink, ret, err);
	c->sink.write = c->kernel.transform ? kernel_write : builtin_write;
	*cipher = &c->sink;
	return 0;
}

const char *kgost_cipher_driver(const struct kgost_sink *cipher)
{
	const struct cipher *c = container_of(cipher, struct cipher, sink);

	return kg_driver_name(c->kernel.name, c->kernel.transform);
}

static int finish(struct cipher *c, struct kgost_error *err)
{
	const struct kg_cipher_alg *alg = c->stream.alg;
	const bool is_xts = alg->mode == KG_MODE_XTS;
	int len;

	if (is_xts ? c->total && c->total < alg->block_size :
		     c->total % alg->block_size)
		return kg_fail(
			err, KGOST_MALFORMED,
			"%s takes %s %u bytes, and the input has %" PRIu64
			"; pad it, or use a stream mode",
			alg->name, is_xts ? "at least" : "a multiple of",
			alg->block_size, c->total);
	if (c->kernel.transform)
		return kernel_flush(c, c->pending, err);
	len = c->total ? kg_cipher_final(&c->stream, c->out) : 0;
	if (len < 0)
		return kg_fail(err, KGOST_MALFORMED, "%s cannot end here",
			       alg->name);
	return emit(c, len, err);
}

int kgost_cipher_close(struct kgost_sink *cipher, int code,
		       struct kgost_error *err)
{
	struct cipher *c;

	if (!cipher)
		return code;
	c = container_of(cipher, struct cipher, sink);
	if (!code)
		code = finish(c, err);
	kg_afalg_cipher_close(&c->kernel);
	kg_free_wiped(c, sizeof(*c));
	return code;
}
