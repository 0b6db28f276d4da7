// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Ciphers and MACs against libgcrypt, GnuTLS and OpenSSL's gost engine. */
#define OPENSSL_SUPPRESS_DEPRECATED
#include "tests/cipher_peers.h"

#include <openssl/engine.h>

#include "kmod/core/bytes.h"
#include "tests/unit/testing.h"

#define LONGEST (3 * 4096 + 40)

/* Around a block, a batch, each meshing and each section. */
static const size_t lengths[] = { 1,	7,    8,    9,	  15,	16,   17,
				  31,	32,   136,  511,  512,	1016, 1023,
				  1024, 1025, 1032, 1040, 2047, 2048, 2049,
				  4095, 4096, 4097, 4112, 8192, 8193, LONGEST };

static u64 seed = 3412;
static u8 in[LONGEST], ours[LONGEST], theirs[LONGEST];

static bool has_engine;

static void reseed(struct job *job, size_t len)
{
	const struct kg_cipher_alg *alg = job->cipher;

	seeded_fill(&seed, job->key, sizeof(job->key));
	seeded_fill(&seed, job->iv, sizeof(job->iv));
	seeded_fill(&seed, in, len);
	if (alg && (alg->mode == KG_MODE_CTR || alg->mode == KG_MODE_CTR_ACPKM))
		memset(job->iv + alg->iv_size / 2, 0, alg->iv_size / 2);
	job->in = in;
	job->len = len;
}

/* Return: the number of peers that could be asked. */
static int compare(struct job job)
{
	int asked = 0;

	job.out = ours;
	assert_true(by_kgost(&job));
	job.out = theirs;
	for (size_t i = 0; i < ARRAY_SIZE(cipher_peers); i++) {
		if ((cipher_peers[i].run == by_engine && !has_engine) ||
		    !cipher_peers[i].run(&job))
			continue;
		if (memcmp(ours, theirs, job.mac ? job.mac->size : job.len))
			fail_msg("%s of %zu bytes differs from %s",
				 job.mac ? job.mac->name : job.cipher->name,
				 job.len, cipher_peers[i].name);
		asked++;
	}
	return asked;
}

static void ciphers_agree(void **unused)
{
	(void)unused;
	for (size_t i = 0; i < 2 * KG_CIPHER_COUNT; i++) {
		struct job job = { .cipher = &kg_cipher_algs[i / 2],
				   .way = i % 2 };
		/* The rest differ from these by a table that ECB checks. */
		const bool has_peer =
			names_of(&job)->ours ||
			(job.cipher->block->kind == KG_GOST28147 &&
			 job.cipher->mode != KG_MODE_CNT);

		for (size_t n = 0; has_peer && n < ARRAY_SIZE(lengths); n++) {
			if (lengths[n] % job.cipher->block_size)
				continue;
			reseed(&job, lengths[n]);
			assert_true(compare(job) >= has_engine);
		}
	}
}

static void macs_agree(void **unused)
{
	(void)unused;
	for (size_t i = 0; i < KG_MAC_COUNT; i++) {
		struct job job = { .mac = &kg_mac_algs[i] };

		for (size_t n = 0; n < ARRAY_SIZE(lengths); n++) {
			reseed(&job, lengths[n]);
			if (names_of(&job)->ours || job.len <= KG_MESHING_SIZE)
				assert_true(compare(job) >= has_engine);
		}
	}
}

/* The high word of CNT's counter wraps modulo 2^32 - 1, and never gives 0. */
static void cnt_wraps_as_the_peers_do(void **unused)
{
	struct job job = { .cipher = kg_cipher_find("cnt(gost28147-tc26z)") };
	struct kg_block_key key;

	(void)unused;
	for (u32 i = 0; i < 3 * 130; i++) {
		reseed(&job, 1040);
		kg_block_setkey(&key, job.cipher->block, job.key);
		put_unaligned_le32(-(i / 3 * 0x01010104) - i % 3, job.iv + 4);
		kg_block_decrypt(&key, job.iv, job.iv);
		assert_int_equal(compare(job), 1 + has_engine);
	}
}

static void engine_block(u8 *block, const u8 *key, const u8 *tweak)
{
	struct job job = { .cipher = kg_cipher_find("ecb(kuznyechik)"),
			   .in = block,
			   .out = block,
			   .len = 16 };

	memcpy(job.key, key, KG_KEY_SIZE);
	kg_xor(block, block, tweak, 16);
	assert_true(by_engine(&job));
	kg_xor(block, block, tweak, 16);
}

/* No peer has XTS, so this is IEEE 1619 over the engine's ECB, into @theirs. */
static void engine_xts(const struct job *job)
{
	static const u8 zero[16];
	u8 tweak[16];

	memcpy(tweak, job->iv, 16);
	engine_block(tweak, job->key + KG_KEY_SIZE, zero);
	memcpy(theirs, job->in, job->len);
	for (size_t at = 0; at < job->len; at += 16) {
		const u8 over = tweak[15] >> 7;
		u8 *block = theirs + at;

		if (at + 16 > job->len) {
			block -= 16;
			memcpy(block + 16, block, job->len - at);
			memcpy(block, job->in + at, job->len - at);
		}
		engine_block(block, job->key, tweak);
		for (int i = 15; i; i--)
			tweak[i] = tweak[i] << 1 | tweak[i - 1] >> 7;
		tweak[0] = tweak[0] << 1 ^ over * 0x87;
	}
}

static void xts_agrees(void **unused)
{
	(void)unused;
	if (!has_engine)
		skip_without("OpenSSL's gost engine");
	for (size_t n = 0; n < ARRAY_SIZE(lengths); n++) {
		struct job job = { .cipher = kg_cipher_find("xts(kuznyechik)"),
				   .out = ours };

		if (lengths[n] < 16 || lengths[n] > 4112)
			continue;
		reseed(&job, lengths[n]);
		engine_xts(&job);
		assert_true(by_kgost(&job));
		assert_memory_equal(ours, theirs, job.len);
		job.way = KG_DECRYPT;
		job.in = theirs;
		assert_true(by_kgost(&job));
		assert_memory_equal(ours, in, job.len);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ciphers_agree),
		cmocka_unit_test(macs_agree),
		cmocka_unit_test(cnt_wraps_as_the_peers_do),
		cmocka_unit_test(xts_agrees),
	};
	ENGINE *engine = ENGINE_by_id("gost");

	has_engine = engine;
	if (!gcry_check_version(NULL) ||
	    (engine && !ENGINE_set_default(engine, ENGINE_METHOD_ALL)))
		return 1;
	ENGINE_free(engine);
	return run_on_every_path(tests);
}
