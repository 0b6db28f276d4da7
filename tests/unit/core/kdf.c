// SPDX-License-Identifier: GPL-2.0 OR MIT
/* HMAC and key derivation: RFC 7836, appendix B and RFC 9337, appendix A. */
#include "kmod/core/hash/kdf.h"
#include "kmod/core/hash/hmac.h"

#include "tests/unit/testing.h"

#define KEY "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"
#define MAC "a1aa5f7de402d7b3d323f2991c8d4534013137010a83754fd0af6d7cd4922ed9"

static const u8 label[] = { 0x26, 0xbd, 0xb8, 0x78 };
static const u8 seed[] = { 0xaf, 0x21, 0x43, 0x41, 0x45, 0x65, 0x63, 0x78 };

static void hmac_examples(void **state __maybe_unused)
{
	u8 key[32], text[16], mac[64];

	unhex(key, KEY);
	unhex(text, "0126bdb87800af214341456563780100");
	kg_hmac_digest(KG_STREEBOG256, key, 32, text, 16, mac);
	assert_hex(mac, MAC);
	kg_hmac_digest(KG_STREEBOG512, key, 32, text, 16, mac);
	assert_hex(
		mac,
		"a59bab22ecae19c65fbde6e5f4e9f5d8549d31f037f9df9b905500e171923a77"
		"3d5f1530f2ed7e964cb2eedc29e9ad2f3afe93b2814f79f5000ffc0366c251e6");
}

/* The output overwrites the key, as the header allows. */
static void kdf_examples(void **state __maybe_unused)
{
	u8 key[64];

	unhex(key, KEY);
	kg_kdf_256(key, 32, label, 4, seed, 8, key);
	assert_hex(key, MAC);
	unhex(key, KEY);
	assert_int_equal(kg_kdf_tree(key, 32, label, 4, seed, 8, 1, key, 64),
			 0);
	assert_hex(
		key,
		"22b6837845c6bef65ea71672b265831086d3c76aebe6dae91cad51d83f79d16b"
		"074c9330599d7f8d712fca54392f4ddde93751206b3584c8f43f9e6dc51531f9");
}

/* The RFC has no example of a wide counter, a short L or a partial block. */
static void kdf_tree_encoding(void **state __maybe_unused)
{
	u8 key[32], text[32], want[32], got[32] = { 0 };
	const size_t len =
		unhex(text, "000001 26bdb878 00 af21434145656378 a0");

	unhex(key, KEY);
	kg_hmac_digest(KG_STREEBOG256, key, 32, text, len, want);
	memset(want + 20, 0, 12);
	assert_int_equal(kg_kdf_tree(key, 32, label, 4, seed, 8, 3, got, 20),
			 0);
	assert_memory_equal(got, want, sizeof(want));
}

static int kdf_tree_status(unsigned int counter_size, size_t len)
{
	static u8 out[256 * 32];

	return kg_kdf_tree(seed, 8, label, 4, seed, 8, counter_size, out, len);
}

static void bad_parameters(void **state __maybe_unused)
{
	u8 out[32];

	assert_int_equal(kdf_tree_status(0, 32), -EINVAL);
	assert_int_equal(kdf_tree_status(5, 32), -EINVAL);
	assert_int_equal(kdf_tree_status(1, 0), -EINVAL);
	assert_int_equal(kdf_tree_status(1, 255 * 32 + 1), -EINVAL);
	assert_int_equal(kdf_tree_status(1, 255 * 32), 0);
	assert_int_equal(kg_pbkdf2(KG_GOST94, "p", 1, "s", 1, 0, out, 32),
			 -EINVAL);
}

static void assert_pbkdf2(const char *password, const char *salt,
			  u32 iterations, const char *hex)
{
	u8 key[100];

	assert_int_equal(kg_pbkdf2(KG_STREEBOG512, password, strlen(password),
				   salt, strlen(salt), iterations, key,
				   strlen(hex) / 2),
			 0);
	assert_hex(key, hex);
}

static void pbkdf2_examples(void **state __maybe_unused)
{
	assert_pbkdf2(
		"password", "salt", 1,
		"64770af7f748c3b1c9ac831dbcfd85c26111b30a8a657ddc3056b80ca73e040d"
		"2854fd36811f6d825cc4ab66ec0a68a490a9e5cf5156b3a2b7eecddbf9a16b47");
	assert_pbkdf2(
		"password", "salt", 2,
		"5a585bafdfbb6e8830d6d68aa3b43ac00d2e4aebce01c9b31c2caed56f0236d4"
		"d34b2b8fbd2c4e89d54d46f50e47d45bbac301571743119e8d3c42ba66d348de");
	assert_pbkdf2(
		"passwordPASSWORDpassword",
		"saltSALTsaltSALTsaltSALTsaltSALTsalt", 4096,
		"b2d8f1245fc4d29274802057e4b54e0a0753aa22fc53760b301cf008679e58fe"
		"4bee9addcae99ba2b0b20f431a9c5e50f395c89387d0945aedeca6eb4015dfc2"
		"bd2421ee9bb71183ba882ceebfef259f33f9e27dc6178cb89dc37428cf9cc52a"
		"2baa2d3a");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hmac_examples),
		cmocka_unit_test(kdf_examples),
		cmocka_unit_test(kdf_tree_encoding),
		cmocka_unit_test(bad_parameters),
		cmocka_unit_test(pbkdf2_examples),
	};

	return run_on_every_path(tests);
}
