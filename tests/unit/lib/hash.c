// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The hashes, HMAC and PBKDF2 against other implementations. */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "kmod/core/hash/hmac.h"
#include "kmod/core/hash/kdf.h"

#include "tests/unit/testing.h"

#include <gcrypt.h>
#include <nettle/nettle-meta.h>
#include <nettle/streebog.h>
#include <openssl/engine.h>

#define ETALON "../shared/data/real/gost-engine/etalon/"
#define TRIALS 100

static const struct {
	const struct nettle_hash *nettle;
	int gcrypt;
	int engine;
} peers[KG_HASH_COUNT] = {
	[KG_STREEBOG256] = { &nettle_streebog256, GCRY_MD_STRIBOG256,
			     NID_id_GostR3411_2012_256 },
	[KG_STREEBOG512] = { &nettle_streebog512, GCRY_MD_STRIBOG512,
			     NID_id_GostR3411_2012_512 },
	[KG_GOST94] = { &nettle_gosthash94cp, GCRY_MD_GOSTR3411_CP,
			NID_id_GostR3411_94 },
	[KG_GOST94_TEST] = { &nettle_gosthash94, GCRY_MD_GOSTR3411_94,
			     NID_undef },
};

static u8 message[3 * KG_SIMD_CHUNK];
static u8 ours[200], theirs[200];

/* Every other message is nearly all ones, so that the checksum carries far. */
static size_t next_message(u64 *seed, int trial)
{
	const size_t most = trial % 5 ? 300 : sizeof(message);
	const size_t len = 1 + seeded(seed) % most;

	seeded_fill(seed, message, len);
	for (size_t i = 0; trial % 2 && i < len; i++)
		if (message[i] > 8)
			message[i] = 0xff;
	return len;
}

static void nettle_digest(int id, size_t len)
{
	struct streebog512_ctx ctx; /* the largest */

	peers[id].nettle->init(&ctx);
	peers[id].nettle->update(&ctx, len, message);
	peers[id].nettle->digest(&ctx, kg_hashes[id].digest_size, theirs);
}

static void digests_match_nettle_and_gcrypt(void **state __maybe_unused)
{
	u64 seed = 1;

	for (int id = 0; id < KG_HASH_COUNT; id++) {
		const size_t size = kg_hashes[id].digest_size;

		for (int trial = 0; trial < TRIALS; trial++) {
			const size_t len = next_message(&seed, trial);

			kg_hash_digest(id, message, len, ours);
			nettle_digest(id, len);
			assert_memory_equal(ours, theirs, size);
			gcry_md_hash_buffer(peers[id].gcrypt, theirs, message,
					    len);
			assert_memory_equal(ours, theirs, size);
		}
	}
}

/* The first message is empty: the engine pads it as the RFC says. */
static void digests_match_the_engine(void **state __maybe_unused)
{
	ENGINE *engine = ENGINE_by_id("gost");
	u64 seed = 2;

	if (!engine)
		skip_without("OpenSSL's gost engine");
	assert_true(ENGINE_init(engine));
	for (int id = 0; peers[id].engine != NID_undef; id++) {
		const EVP_MD *md = ENGINE_get_digest(engine, peers[id].engine);

		for (int trial = 0; trial < TRIALS; trial++) {
			const size_t len = trial ? next_message(&seed, trial) :
						   0;

			kg_hash_digest(id, message, len, ours);
			assert_true(EVP_Digest(message, len, theirs, NULL, md,
					       engine));
			assert_memory_equal(ours, theirs,
					    kg_hashes[id].digest_size);
		}
	}
	ENGINE_finish(engine);
	ENGINE_free(engine);
}

static void unpadded_empty_digest_is_nettles(void **state __maybe_unused)
{
	kg_gost94_empty_unpadded(KG_GOST94_PARAMS_CRYPTOPRO, ours);
	nettle_digest(KG_GOST94, 0);
	assert_memory_equal(ours, theirs, KG_GOST94_DIGEST_SIZE);
	kg_gost94_empty_unpadded(KG_GOST94_PARAMS_TEST, ours);
	nettle_digest(KG_GOST94_TEST, 0);
	assert_memory_equal(ours, theirs, KG_GOST94_DIGEST_SIZE);
}

/* Keys run from empty to past a block. */
static void hmac_matches_gcrypt(void **state __maybe_unused)
{
	u8 key[TRIALS];
	u64 seed = 3;

	seeded_fill(&seed, key, sizeof(key));
	for (int id = 0; id < KG_HASH_COUNT; id++) {
		for (int key_len = 0; key_len < TRIALS; key_len++) {
			const size_t len = next_message(&seed, 1) - 1;
			gcry_md_hd_t md;

			kg_hmac_digest(id, key, key_len, message, len, ours);
			assert_false(gcry_md_open(&md, peers[id].gcrypt,
						  GCRY_MD_FLAG_HMAC));
			assert_false(gcry_md_setkey(md, key, key_len));
			gcry_md_write(md, message, len);
			assert_memory_equal(ours, gcry_md_read(md, 0),
					    kg_hashes[id].digest_size);
			gcry_md_close(md);
		}
	}
}

static void pbkdf2_matches_gcrypt(void **state __maybe_unused)
{
	u8 password[TRIALS];
	u64 seed = 4;

	seeded_fill(&seed, password, sizeof(password));
	for (int len = 0; len < TRIALS; len++) {
		const int id = len % KG_HASH_COUNT;
		const size_t salt_len = next_message(&seed, 2);
		const size_t size = 1 + seeded(&seed) % sizeof(ours);
		const u32 iterations = 1 + seeded(&seed) % 5;

		assert_false(kg_pbkdf2(id, password, len, message, salt_len,
				       iterations, ours, size));
		assert_false(gcry_kdf_derive(
			password, len, GCRY_KDF_PBKDF2, peers[id].gcrypt,
			message, salt_len, iterations, size, theirs));
		assert_memory_equal(ours, theirs, size);
	}
}

/* The gost engine's own test files. M7 is listed, but is not among them. */
static void etalon_files(void **state __maybe_unused)
{
	FILE *list = fopen(ETALON "dgst.result", "r");
	char bits[4], name[16], hex[129], path[128];
	int checked = 0;

	if (!list) {
		skip();
		return;
	}
	while (fscanf(list, " md_gost12_%3s(%15[^)])= %128s", bits, name,
		      hex) == 3) {
		FILE *file;
		size_t len;

		if (!strcmp(name, "M7"))
			continue;
		snprintf(path, sizeof(path), ETALON "%s", name);
		file = fopen(path, "rb");
		assert_non_null(file);
		len = fread(message, 1, sizeof(message), file);
		fclose(file);
		kg_hash_digest(strcmp(bits, "256") ? KG_STREEBOG512 :
						     KG_STREEBOG256,
			       message, len, ours);
		assert_hex(ours, hex);
		checked++;
	}
	fclose(list);
	assert_int_equal(checked, 14);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(digests_match_nettle_and_gcrypt),
		cmocka_unit_test(digests_match_the_engine),
		cmocka_unit_test(unpadded_empty_digest_is_nettles),
		cmocka_unit_test(hmac_matches_gcrypt),
		cmocka_unit_test(pbkdf2_matches_gcrypt),
		cmocka_unit_test(etalon_files),
	};

	gcry_check_version(NULL);
	return run_on_every_path(tests);
}
