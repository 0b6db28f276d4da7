// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: library_speed NAME BYTES [whole]
 *
 * Prints the best time, in nanoseconds, in which libkgost hashes a message of
 * that size, or encrypts as much more of a stream; with "whole", a stream of
 * that size from start to end. KGOST_BACKEND applies.
 */
#include <err.h>
#include <kgost/cipher.h>
#include <kgost/hash.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "kmod/core/block/cipher.h"

#define BATCH_BYTES 65536
#define BUDGET_NS 30000000

static uint64_t now(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return (uint64_t)t.tv_sec * 1000000000 + (uint64_t)t.tv_nsec;
}

static int discard(struct kgost_sink *sink __maybe_unused,
		   const void *data __maybe_unused, size_t len __maybe_unused,
		   struct kgost_error *why __maybe_unused)
{
	return 0;
}

static struct kgost_sink nowhere = { discard };
static uint8_t data[1 << 20] __aligned(64);
static struct kgost_error error;

static int open_stream(struct kgost_sink **stream,
		       const struct kg_cipher_alg *alg)
{
	const struct kgost_cipher_params params = {
		.name = alg->name,
		.key = data,
		.key_len = alg->key_size,
		.iv = data,
		.iv_len = alg->iv_size,
	};

	return kgost_cipher_open(stream, &params, &nowhere, &error);
}

static int encrypt_whole(const struct kg_cipher_alg *alg, size_t len)
{
	struct kgost_sink *stream;
	const int ret = open_stream(&stream, alg);

	if (ret)
		return ret;
	return kgost_cipher_close(
		stream, stream->write(stream, data, len, &error), &error);
}

int main(int argc, char **argv)
{
	const size_t len = argc >= 3 ? strtoul(argv[2], NULL, 10) : 0;
	struct kgost_sink *stream = NULL;
	uint64_t best = UINT64_MAX, deadline;
	enum kgost_hash_id hash = KGOST_STREEBOG256;
	uint8_t digest[KGOST_MAX_DIGEST];
	const struct kg_cipher_alg *alg;
	int ret = 0;

	if (!len || len > sizeof(data))
		errx(2, "give a name, and a size of up to 1 MB");
	for (size_t i = 0; i < sizeof(data); i++)
		data[i] = (uint8_t)lrand48();

	alg = kg_cipher_find(argv[1]);
	if (!alg)
		ret = kgost_hash_find(argv[1], &hash, &error);
	else if (argc == 3)
		ret = open_stream(&stream, alg);

	deadline = now() + BUDGET_NS;
	for (int batch = 0; !ret && (batch < 3 || now() < deadline); batch++) {
		const size_t count = DIV_ROUND_UP(BATCH_BYTES, len);
		const uint64_t start = now();
		uint64_t each;

		for (size_t i = 0; !ret && i < count; i++) {
			if (stream)
				ret = stream->write(stream, data, len, &error);
			else if (alg)
				ret = encrypt_whole(alg, len);
			else
				ret = kgost_digest(hash, data, len, digest,
						   &error);
		}
		each = (now() - start) / count;
		best = min_t(uint64_t, best, each);
	}
	if (ret)
		errx(2, "%s", error.message);
	printf("%llu\n", (unsigned long long)best);
	return 0;
}
