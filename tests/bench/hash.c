// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The hashes and PBKDF2, beside nettle, libgcrypt, RHash and the engine. */
#include "kmod/core/hash/kdf.h"
#include "tests/bench/bench.h"

#include <gcrypt.h>
#include <nettle/hmac.h>
#include <nettle/nettle-meta.h>
#include <nettle/pbkdf2.h>
#include <nettle/streebog.h>
#include <openssl/evp.h>
#include <rhash.h>

#define MESSAGE_SIZE 32768
#define ITERATIONS 200

/* Hashing @count messages of @len bytes, as each library names the hash. */
struct job {
	enum kg_hash_id id;
	const struct nettle_hash *nettle;
	int gcrypt;
	unsigned int rhash;
	const EVP_MD *engine;
	size_t len;
	unsigned int count;
};

static u8 messages[KG_STREEBOG_LANES][MESSAGE_SIZE];
static u8 out[KG_HASH_MAX_DIGEST_SIZE];

static void with_kgost(void *arg)
{
	const struct job *job = arg;

	kg_hash_digest(job->id, messages[0], job->len, out);
}

static void with_kgost_secret(void *arg)
{
	const struct job *job = arg;

	kg_hash_digest_secret(job->id, messages[0], job->len, out);
}

static void with_kgost_many(void *arg)
{
	struct kg_streebog states[KG_STREEBOG_LANES], *s[KG_STREEBOG_LANES];
	const u8 *data[KG_STREEBOG_LANES];
	const struct job *job = arg;

	for (unsigned int i = 0; i < job->count; i++) {
		s[i] = &states[i];
		data[i] = messages[i];
		kg_streebog_init(s[i], kg_hashes[job->id].digest_size);
	}
	kg_streebog_update_many(s, data, job->len, job->count);
	for (unsigned int i = 0; i < job->count; i++)
		kg_streebog_final(s[i], out);
}

static void with_nettle(void *arg)
{
	const struct job *job = arg;
	struct streebog512_ctx ctx; /* the largest */

	for (unsigned int i = 0; i < job->count; i++) {
		job->nettle->init(&ctx);
		job->nettle->update(&ctx, job->len, messages[i]);
		job->nettle->digest(&ctx, job->nettle->digest_size, out);
	}
}

static void with_gcrypt(void *arg)
{
	const struct job *job = arg;

	for (unsigned int i = 0; i < job->count; i++)
		gcry_md_hash_buffer(job->gcrypt, out, messages[i], job->len);
}

static void with_rhash(void *arg)
{
	const struct job *job = arg;

	for (unsigned int i = 0; i < job->count; i++)
		bench_require(
			!rhash_msg(job->rhash, messages[i], job->len, out));
}

static void with_engine(void *arg)
{
	const struct job *job = arg;

	for (unsigned int i = 0; i < job->count; i++)
		bench_require(EVP_Digest(messages[i], job->len, out, NULL,
					 job->engine, NULL));
}

/* Runs @row, unless one contender's result differs from another's. */
static void bench_agreeing(const struct bench_row *row)
{
	u8 want[sizeof(out)];

	bench_require(row->peers[0].run);
	row->peers[0].run(row->peers[0].arg);
	memcpy(want, out, sizeof(want));
	for (int path = 0; path < BENCH_PATHS; path++) {
		if (kg_simd_select(kg_simd_name(path)))
			continue;
		out[0] ^= 1;
		row->ours.run(row->ours.arg);
		bench_require(!memcmp(out, want, sizeof(want)));
	}
	for (const struct bench_contender *p = row->peers; p->run; p++) {
		out[0] ^= 1;
		p->run(p->arg);
		bench_require(!memcmp(out, want, sizeof(want)));
	}
	bench(row);
}

static void hash_row(struct job job, size_t len, unsigned int count,
		     struct bench_row row)
{
	const struct bench_contender peers[] = {
		{ "nettle", with_nettle, &job },
		{ "libgcrypt", with_gcrypt, &job },
		{ "RHash", with_rhash, &job },
		{ "gost engine", with_engine, &job },
	};

	job.len = len;
	job.count = count;
	row.bytes = len * count;
	row.ours.arg = &job;
	memcpy(row.peers, peers, sizeof(peers));
	bench_agreeing(&row);
}

static void hash_rows(void)
{
	const struct job streebog = {
		.id = KG_STREEBOG256,
		.nettle = &nettle_streebog256,
		.gcrypt = GCRY_MD_STRIBOG256,
		.rhash = RHASH_GOST12_256,
		.engine = EVP_get_digestbyname("md_gost12_256"),
	};
	const struct job gost94 = {
		.id = KG_GOST94,
		.nettle = &nettle_gosthash94cp,
		.gcrypt = GCRY_MD_GOSTR3411_CP,
		.rhash = RHASH_GOST94_CRYPTOPRO,
		.engine = EVP_get_digestbyname("md_gost94"),
	};

	hash_row(streebog, MESSAGE_SIZE, 1,
		 (struct bench_row){
			 .work = "Streebog, one message of 32 KB",
			 .ours.run = with_kgost,
			 .targets = { [KG_PORTABLE] = 1,
				      [KG_AVX2] = 1.1,
				      [KG_AVX512] = 3 },
			 .bound = "Latency: 13 dependent rounds a block",
		 });
	hash_row(streebog, MESSAGE_SIZE, KG_STREEBOG_LANES,
		 (struct bench_row){
			 .work = "Streebog, 8 messages interleaved",
			 .ours.run = with_kgost_many,
			 .targets = { [KG_AVX512] = 4 },
			 .bound = "Vector ports: 22 instructions a round",
		 });
	hash_row(
		streebog, 64, 1,
		(struct bench_row){
			.work = "Streebog, a secret of 64 B",
			.ours.run = with_kgost_secret,
			.bound =
				"Latency: four blocks in a row, with the padding",
		});
	hash_row(gost94, MESSAGE_SIZE, 1,
		 (struct bench_row){
			 .work = "34.11-94, one message of 32 KB",
			 .ours.run = with_kgost,
			 .targets = { [KG_PORTABLE] = 1,
				      [KG_AVX2] = 2,
				      [KG_AVX512] = 2 },
			 .bound = "Latency: 32 dependent rounds a block",
		 });
}

/* The first message serves as the password, and the second as the salt. */
static void pbkdf2_kgost(void *arg __maybe_unused)
{
	bench_require(!kg_pbkdf2(KG_STREEBOG512, messages[0], 16, messages[1],
				 16, ITERATIONS, out, 32));
}

static void pbkdf2_gcrypt(void *arg __maybe_unused)
{
	bench_require(!gcry_kdf_derive(messages[0], 16, GCRY_KDF_PBKDF2,
				       GCRY_MD_STRIBOG512, messages[1], 16,
				       ITERATIONS, 32, out));
}

static void pbkdf2_nettle(void *arg __maybe_unused)
{
	struct hmac_streebog512_ctx ctx;

	hmac_streebog512_set_key(&ctx, 16, messages[0]);
	PBKDF2(&ctx, hmac_streebog512_update, hmac_streebog512_digest,
	       STREEBOG512_DIGEST_SIZE, ITERATIONS, 16, messages[1], 32, out);
}

int main(void)
{
	bench_gost_engine();
	bench_require(gcry_check_version(NULL));
	rhash_library_init();
	gcry_create_nonce(messages, sizeof(messages));

	hash_rows();
	bench_agreeing(&(struct bench_row){
		.work = "PBKDF2 with Streebog, 200 iterations",
		.ours.run = pbkdf2_kgost,
		.peers = { { "nettle", pbkdf2_nettle, NULL },
			   { "libgcrypt", pbkdf2_gcrypt, NULL } },
		.bound = "Latency: eight blocks in a row an iteration",
	});
	return 0;
}
