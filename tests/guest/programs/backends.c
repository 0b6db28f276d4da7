// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: backends [ROUNDS]
 *
 * Runs every hash, MAC and cipher through AF_ALG, in pieces of random length
 * and alignment, and compares the result with the built-in code's in one call.
 * Prints "ok NAME DRIVER" or "FAILED NAME: why" for each.
 */
#include <kgost/cipher.h>
#include <kgost/hash.h>
#include <stdio.h>
#include <stdlib.h>

#include "kmod/core/block/cipher.h"
#include "kmod/core/hash/hash.h"
#include "kmod/core/block/mac.h"

/* Several AF_ALG requests' worth. */
#define MAX_LEN 100000
#define MAX_OFFSET 64

struct subject {
	const char *name;
	const struct kg_cipher_alg *cipher;
	bool keyed;
	size_t section;
};

static u8 pool[MAX_LEN + MAX_OFFSET];
static char driver[128];
static struct kgost_error err;

static size_t below(size_t limit)
{
	return (size_t)lrand48() % limit;
}

static int feed(struct kgost_sink *sink, const u8 *data, size_t len, bool split)
{
	int ret = 0;

	for (size_t n; !ret && len; data += n, len -= n) {
		n = split ? 1 + below(below(2) ? len : min_t(size_t, len, 70)) :
			    len;
		ret = sink->write(sink, data, n, &err);
	}
	return ret;
}

static int run_hash(const struct subject *s, const u8 *data, size_t len,
		    bool split, struct kgost_buf *out)
{
	u8 result[KGOST_MAX_DIGEST];
	struct kgost_hash *hash;
	int ret =
		s->keyed ?
			kgost_mac_new(&hash, s->name, pool, KG_KEY_SIZE, &err) :
			kgost_hash_new(&hash, kg_hash_by_name(s->name), &err);

	if (ret)
		return ret;
	snprintf(driver, sizeof(driver), "%s", kgost_hash_driver(hash));
	ret = feed(kgost_hash_sink(hash), data, len, split);
	if (!ret)
		ret = kgost_hash_final(hash, result, &err);
	if (!ret)
		ret = kgost_buf_append(out, result,
				       kgost_hash_result_size(hash), &err);
	kgost_hash_free(hash);
	return ret;
}

static int run_cipher(const struct subject *s, bool decrypt, const u8 *data,
		      size_t len, bool split, struct kgost_buf *out)
{
	const struct kgost_cipher_params params = {
		.name = s->name,
		.decrypt = decrypt,
		.key = pool,
		.key_len = s->cipher->key_size,
		.iv = pool + KG_CIPHER_MAX_KEY_SIZE,
		.iv_len = s->cipher->iv_size,
		.section = s->section,
	};
	struct kgost_memory_sink memory;
	struct kgost_sink *cipher;
	int ret = kgost_cipher_open(&cipher, &params,
				    kgost_memory_sink_init(&memory, out), &err);

	if (ret)
		return ret;
	snprintf(driver, sizeof(driver), "%s", kgost_cipher_driver(cipher));
	return kgost_cipher_close(cipher, feed(cipher, data, len, split), &err);
}

static int run(const struct subject *s, bool in_kernel, const u8 *data,
	       size_t len, struct kgost_buf *out)
{
	kgost_set_backend(in_kernel ? "kernel" : "builtin", NULL);
	if (!s->cipher)
		return run_hash(s, data, len, in_kernel, out);
	if (s->cipher->mode == KG_MODE_XTS)
		len += len < s->cipher->block_size ? s->cipher->block_size : 0;
	else
		len -= len % s->cipher->block_size;
	return run_cipher(s, false, data, len, in_kernel, out) ||
	       run_cipher(s, true, data, len, in_kernel, out);
}

/* Empty; long; near a change of key or the end of a request; or short. */
static size_t pick_length(int round)
{
	static const size_t edges[] = { 1024, 4096, 32768 };

	if (round < 2)
		return round ? MAX_LEN - below(MAX_LEN / 4) : 0;
	return round % 2 ? below(3000) : edges[round / 2 % 3] - 40 + below(81);
}

static bool agree(struct subject s, int rounds)
{
	bool same = true;

	for (int round = 0; same && round < rounds; round++) {
		struct kgost_buf builtin = { 0 }, kernel = { 0 };
		const size_t offset = below(MAX_OFFSET);
		const size_t len = pick_length(round);

		for (size_t i = 0; i < offset + len + 128 && i < sizeof(pool);
		     i++)
			pool[i] = below(256);
		kgost_fail(&err, KGOST_INVALID, "the results differ");
		same = !run(&s, false, pool + offset, len, &builtin) &&
		       !run(&s, true, pool + offset, len, &kernel) &&
		       builtin.len == kernel.len &&
		       (!kernel.len ||
			!memcmp(builtin.data, kernel.data, kernel.len));
		if (!same)
			printf("FAILED %s: %s (length %zu, offset %zu)\n",
			       s.name, err.message, len, offset);
		kgost_buf_free(&builtin);
		kgost_buf_free(&kernel);
	}
	if (same)
		printf("ok %s %s\n", s.name, driver);
	return same;
}

int main(int argc, char **argv)
{
	const int rounds = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 8;
	bool ok = true;
	char hmac[32];

	srand48(1);
	for (size_t i = 0; i < KG_HASH_COUNT; i++) {
		snprintf(hmac, sizeof(hmac), "hmac(%s)", kg_hashes[i].name);
		ok &= agree((struct subject){ .name = kg_hashes[i].name },
			    rounds);
		ok &= agree((struct subject){ hmac, .keyed = true }, rounds);
	}
	for (size_t i = 0; i < KG_MAC_COUNT; i++)
		ok &= agree((struct subject){ kg_mac_algs[i].name,
					      .keyed = true },
			    rounds);
	for (size_t i = 0; i < KG_CIPHER_COUNT; i++) {
		const struct kg_cipher_alg *alg = &kg_cipher_algs[i];

		ok &= agree((struct subject){ alg->name, .cipher = alg },
			    rounds);
		if (alg->mode == KG_MODE_CTR_ACPKM)
			ok &= agree((struct subject){ alg->name, alg,
						      .section = 8192 },
				    rounds);
	}
	return !ok;
}
