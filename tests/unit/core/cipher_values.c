// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The examples of GOST R 34.13-2015, R 1323565.1.017-2018 and the RFCs. */
#include "kmod/core/block/cipher.h"
#include "kmod/core/block/keywrap.h"
#include "tests/unit/testing.h"

#define KUZNYECHIK_KEY \
	"8899aabbccddeeff0011223344556677 fedcba98765432100123456789abcdef"
#define KUZNYECHIK_TEXT                                                     \
	"1122334455667700ffeeddccbbaa9988 00112233445566778899aabbcceeff0a" \
	"112233445566778899aabbcceeff0a00 2233445566778899aabbcceeff0a0011"
#define MAGMA_KEY \
	"ffeeddccbbaa99887766554433221100 f0f1f2f3f4f5f6f7f8f9fafbfcfdfeff"
#define MAGMA_TEXT \
	"92def06b3c130a59 db54c704f8189d20 4a98fb2e67a8024c 8912409b17b57e41"

static const struct {
	const char *name, *key, *iv, *plain, *cipher;
	size_t section;
} examples[] = {
	{ "ecb(kuznyechik)", KUZNYECHIK_KEY, "", KUZNYECHIK_TEXT,
	  "7f679d90bebc24305a468d42b9d4edcd b429912c6e0032f9285452d76718d08b"
	  "f0ca33549d247ceef3f5a5313bd4b157 d0b09ccde830b9eb3a02c4c5aa8ada98",
	  0 },
	{ "ctr(kuznyechik)", KUZNYECHIK_KEY, "1234567890abcef0",
	  KUZNYECHIK_TEXT,
	  "f195d8bec10ed1dbd57b5fa240bda1b8 85eee733f6a13e5df33ce4b33c45dee4"
	  "a5eae88be6356ed3d5e877f13564a3a5 cb91fab1f20cbab6d1c6d15820bdba73",
	  0 },
	/*
	 * The example's CBC has a register of two blocks, and so two chains.
	 * This is the chain of its first and third blocks.
	 */
	{ "cbc(kuznyechik)", KUZNYECHIK_KEY, "1234567890abcef0a1b2c3d4e5f00112",
	  "1122334455667700ffeeddccbbaa9988 112233445566778899aabbcceeff0a00",
	  "689972d4a085fa4d90e52e3d6d7dcc27 fe7babf1e91999e85640e8b0f49d90d0",
	  0 },
	{ "ctr-acpkm(kuznyechik)", KUZNYECHIK_KEY, "1234567890abcef0",
	  KUZNYECHIK_TEXT "33445566778899aabbcceeff0a001122",
	  "f195d8bec10ed1dbd57b5fa240bda1b8 85eee733f6a13e5df33ce4b33c45dee4"
	  "4bceeb8f646f4c55001706275e85e800 587c4df568d094393e4834afd0805046"
	  "cf30f57686aeece11cfc6c316b8a896e",
	  32 },
	{ "ecb(magma)", MAGMA_KEY, "", "fedcba9876543210" MAGMA_TEXT,
	  "4ee901e5c2d8ca3d"
	  "2b073f0494f372a0 de70e715d3556e48 11d8d9e9eacfbc1e 7c68260996c67efb",
	  0 },
	{ "ctr(magma)", MAGMA_KEY, "12345678", MAGMA_TEXT,
	  "4e98110c97b7b93c 3e250d93d6e85d69 136d868807b2dbef 568eb680ab52a12d",
	  0 },
	/*
	 * This example has three chains. These are its first and fourth blocks.
	 */
	{ "cbc(magma)", MAGMA_KEY, "1234567890abcdef",
	  "92def06b3c130a59 8912409b17b57e41",
	  "96d1b05eea683919 20b78b1a7cd7e667", 0 },
	{ "ctr-acpkm(magma)", KUZNYECHIK_KEY, "12345678",
	  "1122334455667700ffeeddccbbaa9988 00112233445566778899aabbcceeff0a"
	  "112233445566778899aabbcceeff0a00 2233445566778899",
	  "2ab81deeeb1e4cab68e104c4bd6b94ea c72c67af6c2e5b6b0eafb61770f1b32e"
	  "a1ae71149eed1382abd467180672ec6f 84a2f15b3fca72c1",
	  16 },
};

static void modes_give_the_standards_values(void **unused)
{
	(void)unused;
	for (size_t i = 0; i < 2 * ARRAY_SIZE(examples); i++) {
		const typeof(examples[0]) *e = &examples[i / 2];
		const enum kg_direction direction = i % 2 ? KG_DECRYPT :
							    KG_ENCRYPT;
		u8 key[KG_KEY_SIZE], iv[KG_MAX_BLOCK_SIZE], text[128];
		const size_t len = unhex(text, i % 2 ? e->cipher : e->plain);
		struct kg_cipher c;

		assert_false(kg_cipher_init(&c, kg_cipher_find(e->name), key,
					    unhex(key, e->key), iv,
					    unhex(iv, e->iv), direction));
		assert_false(kg_cipher_set_section(&c, e->section));
		assert_false(kg_cipher_crypt(&c, text, text, len));
		assert_hex(text, i % 2 ? e->plain : e->cipher);
	}
}

static void check_mac(const char *name, const char *key_hex, const char *iv_hex,
		      const char *text_hex, const char *expected)
{
	u8 key[KG_KEY_SIZE], text[64], tag[KG_MAC_MAX_SIZE];
	struct kg_mac mac;

	assert_false(
		kg_mac_init(&mac, kg_mac_find(name), key, unhex(key, key_hex)));
	if (iv_hex)
		assert_false(kg_mac_set_iv(&mac, text, unhex(text, iv_hex)));
	kg_mac_update(&mac, text, unhex(text, text_hex));
	kg_mac_final(&mac, tag);
	assert_hex(tag, expected);
}

/* RFC 7836, appendix B, example 11. */
#define KEK "a1aa5f7de402d7b3d323f2991c8d4534 013137010a83754fd0af6d7cd4922ed9"
#define CEK "202122232425262728292a2b2c2d2e2f 303132333435363738393a3b3c3d3e3f"
#define UKM "af21434145656378"

static void macs_give_the_standards_values(void **unused)
{
	(void)unused;
	check_mac("cmac(kuznyechik)", KUZNYECHIK_KEY, NULL, KUZNYECHIK_TEXT,
		  "336f4d296059fbe34ddeb35b37749c67");
	check_mac("cmac(magma)", MAGMA_KEY, NULL, MAGMA_TEXT,
		  "154e72102030c5bb");
	check_mac("gost28147imit-tc26z", KEK, UKM, CEK, "be33f052");
}

static const u8 no_key[KG_KEY_SIZE];

static void check_wrap(enum kg_wrap wrap, const char *expected)
{
	const struct kg_block_cipher *z = &kg_block_ciphers[KG_SBOX_TC26Z];
	u8 cek[KG_KEY_SIZE];
	struct {
		u8 kek[KG_KEY_SIZE], ukm[KG_WRAP_UKM_SIZE];
		u8 wrapped[KG_WRAPPED_SIZE];
	} in;

	unhex((u8 *)&in, KEK UKM);
	unhex(cek, CEK);
	kg_key_wrap(wrap, z, in.wrapped, cek, in.kek, in.ukm);
	assert_hex(in.wrapped, expected);

	for (size_t i = 0; i < sizeof(in); i++) {
		((u8 *)&in)[i] ^= 1 << i % 7;
		assert_int_equal(kg_key_unwrap(wrap, z, cek, in.wrapped, in.kek,
					       in.ukm),
				 -EBADMSG);
		assert_memory_equal(cek, no_key, sizeof(cek));
		((u8 *)&in)[i] ^= 1 << i % 7;
	}
	assert_false(kg_key_unwrap(wrap, z, cek, in.wrapped, in.kek, in.ukm));
	assert_hex(cek, CEK);
}

static void wraps_open_only_when_intact(void **unused)
{
	(void)unused;
	check_wrap(KG_WRAP_GOST28147, "d15547f8ee85121bc87d4b1027d26027"
				      "ecc071bba6e72f3fec6f620f56834c5a"
				      "be33f052");
	/*
	 * No RFC has an example of this wrap alone. The value is
	 * BouncyCastle's.
	 */
	check_wrap(KG_WRAP_CRYPTOPRO, "5d5474a666f669b9ea2b7c818cf44007"
				      "f85c9bdb60b824f1e11d95a2df9c111d"
				      "09681718");
}

/* RFC 9189, A.1.3. */
#define PMS "a5576ce7924a24f58113808dbd9ef856 f5bdc3b183ce5dadca36a53aa077651d"

static void check_kexp15(unsigned int id, const char *keys_hex,
			 const char *iv_hex, const char *expected)
{
	const struct kg_block_cipher *cipher = &kg_block_ciphers[id];
	u8 keys[2 * KG_KEY_SIZE], iv[8], secret[KG_KEY_SIZE], exported[48];

	unhex(keys, keys_hex);
	unhex(iv, iv_hex);
	unhex(secret, PMS);
	kg_kexp15(cipher, exported, secret, keys, iv);
	assert_hex(exported, expected);

	for (size_t i = 0; i < KG_KEY_SIZE + cipher->size; i++) {
		exported[i] ^= 1 << i % 8;
		assert_int_equal(kg_kimp15(cipher, secret, exported, keys, iv),
				 -EBADMSG);
		assert_memory_equal(secret, no_key, sizeof(secret));
		exported[i] ^= 1 << i % 8;
	}
	assert_false(kg_kimp15(cipher, secret, exported, keys, iv));
	assert_hex(secret, PMS);
}

static void exports_open_only_when_intact(void **unused)
{
	(void)unused;
	check_kexp15(
		KG_BLOCK_MAGMA,
		"2d8ba8c84cb232ff41f10c3ad9241342 23254f71e5696d3d29c3e4c9daa6b293"
		"849eb6340bffae6928a3c3e4ff92eccb 1e8f0cf7a188368e6b748e52ea378b0c",
		"214a6a29",
		"d7f0f0422367867b25fa4233a954f58b de92e9c9bbfb8816c99f15e6398722a0"
		"b2b7bfe8493e9a5c");
	check_kexp15(
		KG_BLOCK_KUZNYECHIK,
		"7dac56e48a4dc170faa8fcbae20db845 450cccc4c6328bdc8d01157cefa2a5f1"
		"1f1cbad8866166f01ffaab0152e24bf4 609d5f46a5c899c787900d08b9fcad24",
		"214a6a298e99e325",
		"250d1b67a270ab04d3f65418e1d380b4 cb945f0a3dca51500cf3a1bef37f76c0"
		"7341a9839ccf6cba7189da61eb67176c");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(modes_give_the_standards_values),
		cmocka_unit_test(macs_give_the_standards_values),
		cmocka_unit_test(wraps_open_only_when_intact),
		cmocka_unit_test(exports_open_only_when_intact),
	};

	return run_on_every_path(tests);
}
