// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The hashes give the known answers, on every path and however they are fed. */
#include "kmod/core/hash/hash.h"

#include "tests/unit/testing.h"

#define LONG (3 * KG_SIMD_CHUNK + 100)

static void assert_digest(enum kg_hash_id id, const void *data, size_t len,
			  const char *hex)
{
	u8 digest[KG_HASH_MAX_DIGEST_SIZE];

	assert_int_equal(strlen(hex), 2 * kg_hashes[id].digest_size);
	kg_hash_digest(id, data, len, digest);
	assert_hex(digest, hex);
	kg_hash_digest_secret(id, data, len, digest);
	assert_hex(digest, hex);
}

/*
 * Computes a digest in one call on the portable path, whichever is under test.
 */
static void reference(enum kg_hash_id id, const u8 *data, size_t len, u8 *out)
{
	const enum kg_simd_level path = kg_simd_level();

	assert_int_equal(kg_simd_select("portable"), 0);
	kg_hash_digest(id, data, len, out);
	assert_int_equal(kg_simd_select(kg_simd_name(path)), 0);
}

/* RFC 6986, 10, in byte order. The second message is in windows-1251. */
static void streebog_examples(void **state __maybe_unused)
{
	static const char m1[] = "01234567890123456789012345678901"
				 "2345678901234567890123456789012";
	u8 m2[72];

	unhex(m2, "d1e520e2e5f2f0e82c20d1f2f0e8e1eee6e820e2edf3f6e8"
		  "2c20e2e5fef2fa20f120eceef0ff20f1f2f0e5ebe0ece820"
		  "ede020f5f0e0e1f0fbff20efebfaeafb20c8e3eef0e5e2fb");
	assert_digest(
		KG_STREEBOG512, m1, 63,
		"1b54d01a4af5b9d5cc3d86d68d285462b19abc2475222f35c085122be4ba1ffa"
		"00ad30f8767b3a82384c6574f024c311e2a481332b08ef7f41797891c1646f48");
	assert_digest(
		KG_STREEBOG256, m1, 63,
		"9d151eefd8590b89daa6ba6cb74af9275dd051026bb149a452fd84e5e57b5500");
	assert_digest(
		KG_STREEBOG512, m2, 72,
		"1e88e62226bfca6f9994f1f2d51569e0daf8475a3b0fe61a5300eee46d961376"
		"035fe83549ada2b8620fcd7c496ce5b33f0cb9dddc2b6460143b03dabac9fb28");
	assert_digest(
		KG_STREEBOG256, m2, 72,
		"9dd2fe4e90409e5da87f53976d7405b0c0cac628fc669a741d50063c557e8f50");
}

/* Other programs have lost a carry between the words of the checksum here. */
static void streebog_checksum_carries(void **state __maybe_unused)
{
	u8 ones[96];

	memset(ones, 0xff, sizeof(ones));
	assert_digest(
		KG_STREEBOG256, ones, sizeof(ones),
		"cec87784e5b15bb20e1717ff8e940c9ef9a156401f31546f48a4314ad9f34606");
}

/* RFC 5831, 7.3, in byte order. */
static void gost94_examples(void **state __maybe_unused)
{
	assert_digest(
		KG_GOST94_TEST, "This is message, length=32 bytes", 32,
		"b1c466d37519b82e8319819ff32595e047a28cb6f83eff1c6916a815a637fffa");
	assert_digest(
		KG_GOST94_TEST,
		"Suppose the original message has length = 50 bytes", 50,
		"471aba57a60a770d3a76130635c1fbea4ef14de51f78b4ae57dd893b62f55208");
}

static void gost94_empty_message(void **state __maybe_unused)
{
	u8 digest[KG_GOST94_DIGEST_SIZE];

	assert_digest(
		KG_GOST94, NULL, 0,
		"3f25bc1fbbce27ca10fb1958f319473ae7e17482c3b53ecf47a7e2de8aabe4c8");
	kg_gost94_empty_unpadded(KG_GOST94_PARAMS_CRYPTOPRO, digest);
	assert_hex(
		digest,
		"981e5f3ca30c841487830f84fb433e13ac1101569b9c13584ac483234cd656c0");
}

static void names(void **state __maybe_unused)
{
	assert_int_equal(kg_hash_by_name("streebog256"), KG_STREEBOG256);
	assert_int_equal(kg_hash_by_name("streebog512"), KG_STREEBOG512);
	assert_int_equal(kg_hash_by_name("gost94"), KG_GOST94);
	assert_int_equal(kg_hash_by_name("gost94-test"), KG_GOST94_TEST);
	assert_int_equal(kg_hash_by_name("streebog"), -ENOENT);
}

/* The input is a heap block of its exact size, so ASan sees an over-read. */
static void every_length_and_alignment(void **state __maybe_unused)
{
	u8 want[KG_HASH_MAX_DIGEST_SIZE], got[KG_HASH_MAX_DIGEST_SIZE];
	u64 seed = 1;

	for (size_t len = 1; len <= 200; len++) {
		const size_t offset = seeded(&seed) % 64;
		u8 *heap = malloc(offset + len), *data = heap + offset;

		assert_non_null(heap);
		seeded_fill(&seed, data, len);
		for (int id = 0; id < KG_HASH_COUNT; id++) {
			reference(id, data, len, want);
			kg_hash_digest_secret(id, data, len, got);
			assert_memory_equal(got, want,
					    kg_hashes[id].digest_size);
		}
		free(heap);
	}
}

/* Between pieces, the state is moved and may change to the portable path. */
static void any_split(void **state __maybe_unused)
{
	u8 want[KG_HASH_MAX_DIGEST_SIZE], got[KG_HASH_MAX_DIGEST_SIZE];
	const char *path = kg_simd_name(kg_simd_level());
	static u8 data[LONG];
	u64 seed = 2;

	for (int trial = 0; trial < 64; trial++) {
		const int id = trial % KG_HASH_COUNT;
		const size_t len = seeded(&seed) % LONG;
		struct kg_hash h[2];
		int now = 0;

		seeded_fill(&seed, data, len);
		kg_hash_init(&h[now], id);
		for (size_t at = 0, n; at < len; at += n, now ^= 1) {
			const size_t most = 2U << seeded(&seed) % 14;

			n = seeded(&seed) % most;
			n = min_t(size_t, n, len - at);
			kg_simd_select(seeded(&seed) % 4 ? path : "portable");
			kg_hash_update(&h[now], data + at, n);
			h[now ^ 1] = h[now];
			memset(&h[now], 0xa5, sizeof(h[now]));
		}
		kg_simd_select(path);
		kg_hash_final(&h[now], got);
		reference(id, data, len, want);
		assert_memory_equal(got, want, kg_hashes[id].digest_size);
	}
}

/* Each message first gets a prefix of its own, so that their offsets differ. */
static void many_messages(void **state __maybe_unused)
{
	static const size_t lengths[] = { 0, 1, 63, 64, 65, 127, 200, 4500 };
	static u8 data[KG_STREEBOG_LANES][LONG];
	u8 want[KG_HASH_MAX_DIGEST_SIZE], got[KG_HASH_MAX_DIGEST_SIZE];
	struct kg_streebog states[KG_STREEBOG_LANES], *s[KG_STREEBOG_LANES];
	const u8 *rest[KG_STREEBOG_LANES];
	u64 seed = 3;

	seeded_fill(&seed, data, sizeof(data));
	for (size_t t = 0; t < 2 * ARRAY_SIZE(lengths) * KG_STREEBOG_LANES;
	     t++) {
		const unsigned int n = t % KG_STREEBOG_LANES + 1;
		const size_t len = lengths[t / KG_STREEBOG_LANES / 2];
		const size_t unit = t / KG_STREEBOG_LANES % 2 ? 64 : 1;

		for (unsigned int i = 0; i < n; i++) {
			s[i] = &states[i];
			rest[i] = data[i] + seeded(&seed) % 150 / unit * unit;
			kg_streebog_init(s[i], kg_hashes[i % 2].digest_size);
			kg_streebog_update(s[i], data[i], rest[i] - data[i]);
		}
		kg_streebog_update_many(s, rest, len, n);
		for (unsigned int i = 0; i < n; i++) {
			kg_streebog_final(s[i], got);
			reference(i % 2, data[i], rest[i] - data[i] + len,
				  want);
			assert_memory_equal(got, want,
					    kg_hashes[i % 2].digest_size);
		}
	}
}

static void final_wipes_the_state(void **state __maybe_unused)
{
	static const u8 zeros[sizeof(struct kg_streebog)];
	u8 digest[KG_HASH_MAX_DIGEST_SIZE];
	struct kg_hash h;

	for (int id = 0; id < KG_HASH_COUNT; id++) {
		kg_hash_init_secret(&h, id);
		kg_hash_update(&h, "secret", 6);
		kg_hash_final(&h, digest);
		assert_memory_equal(&h, zeros, sizeof(zeros));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(streebog_examples),
		cmocka_unit_test(streebog_checksum_carries),
		cmocka_unit_test(gost94_examples),
		cmocka_unit_test(gost94_empty_message),
		cmocka_unit_test(names),
		cmocka_unit_test(every_length_and_alignment),
		cmocka_unit_test(any_split),
		cmocka_unit_test(many_messages),
		cmocka_unit_test(final_wipes_the_state),
	};

	return run_on_every_path(tests);
}
