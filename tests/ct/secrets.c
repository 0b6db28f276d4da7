// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * secrets PATH CASE: runs one part of the core with its secrets marked
 * undefined, so that valgrind reports each branch and address that they decide.
 */
#include <stdio.h>
#include <stdlib.h>
#include <valgrind/memcheck.h>

#include "kmod/core/bytes.h"
#include "kmod/core/block/cipher.h"
#include "kmod/core/sig/gost3410.h"
#include "kmod/core/hash/hmac.h"
#include "kmod/core/hash/kdf.h"
#include "kmod/core/block/keywrap.h"
#include "kmod/core/simd.h"

#define require(condition) ((condition) ? (void)0 : give_up(#condition))

/* Past a section of Kuznyechik, and ending inside a block. */
#define MESSAGE_SIZE (4096 + 48 + 5)

static u8 secret[MESSAGE_SIZE], known[MESSAGE_SIZE], out[MESSAGE_SIZE];
static struct kg_scratch scratch;

static _Noreturn void give_up(const char *what)
{
	fprintf(stderr, "secrets: not true: %s\n", what);
	exit(2);
}

/*
 * Whether the secret reached @p. If it did not, then valgrind lost track of it
 * or it was declassified too early, and a clean report means nothing.
 */
static bool is_secret(const void *p)
{
	u8 undefined = 0;

	return VALGRIND_GET_VBITS(p, &undefined, 1) == 1 && undefined;
}

#define for_each_group(group) \
	for (size_t i_ = 0; ((group) = kg_group_at(i_)); i_++)

static void generate(const struct kg_group *group, u8 *priv)
{
	kg_gost3410_generate(group, priv, secret);
	require(is_secret(priv));
}

static void key_generation(void)
{
	const struct kg_group *group;
	u8 priv[KG_PRIVATE_MAX];

	for_each_group(group) {
		generate(group, priv);
		require(!kg_gost3410_check_private(group, priv));
		require(!kg_gost3410_public(group, out, priv, &scratch));
		/* Unmasking a stored key. */
		kg_gost3410_scalar_reduce(group, out, secret, 2 * group->size);
		kg_gost3410_scalar_mul(group, out, out, priv);
		require(is_secret(out) && is_secret(priv));
	}
}

static void signing(void)
{
	const struct kg_group *group;
	u8 priv[KG_PRIVATE_MAX];

	for_each_group(group) {
		generate(group, priv);
		require(!kg_gost3410_sign(group, out, priv, known,
					  secret + KG_KEYGEN_RANDOM, &scratch));
		require(is_secret(priv));
	}
}

static void key_agreement(void)
{
	u8 priv[KG_PRIVATE_MAX], peer[KG_PUBLIC_MAX];
	const struct kg_group *group;

	for_each_group(group) {
		int defined = 0;

		kg_gost3410_generate(group, priv, known);
		require(!kg_gost3410_public(group, peer, priv, &scratch));
		generate(group, priv);
		for (int vko = KG_VKO_94; vko <= KG_VKO_2012_512; vko++) {
			memset(out, 0, 64);
			if (kg_vko(group, vko, out, priv, peer, known, 8,
				   &scratch))
				continue;
			require(is_secret(out));
			defined++;
		}
		require(defined);
		if (group->kind == KG_GROUP_CURVE)
			require(!kg_keg(group, out, priv, peer, known,
					&scratch) &&
				is_secret(out));
	}
}

static void key_derivation(void)
{
	for (int id = 0; id < KG_HASH_COUNT; id++) {
		kg_hash_digest_secret(id, secret, 200, out);
		require(is_secret(out));
		kg_hmac_digest(id, secret, 100, secret, 100, out);
		require(is_secret(out));
		require(!kg_pbkdf2(id, secret, 20, known, 16, 3, out, 80));
		require(is_secret(out));
	}
	require(!kg_kdf_tree(secret, 32, known, 8, known, 8, 1, out, 64));
	require(is_secret(out));
}

/* Each is opened intact, and then damaged. */
static void key_wraps(void)
{
	const struct kg_block_cipher *cipher = &kg_block_ciphers[KG_SBOX_CPA];
	const u8 *kek = secret + KG_KEY_SIZE;
	u8 cek[KG_KEY_SIZE];

	for (int wrap = KG_WRAP_GOST28147; wrap <= KG_WRAP_CRYPTOPRO; wrap++) {
		kg_key_wrap(wrap, cipher, out, secret, kek, known);
		require(!kg_key_unwrap(wrap, cipher, cek, out, kek, known));
		require(is_secret(cek));
		out[0] ^= 1;
		require(kg_key_unwrap(wrap, cipher, cek, out, kek, known));
	}
	for (int id = KG_BLOCK_MAGMA; id <= KG_BLOCK_KUZNYECHIK; id++) {
		cipher = &kg_block_ciphers[id];
		kg_kexp15(cipher, out, secret, kek, known);
		require(!kg_kimp15(cipher, cek, out, kek, known));
		require(is_secret(cek));
		out[0] ^= 1;
		require(kg_kimp15(cipher, cek, out, kek, known));
	}
}

static void mac_comparison(void)
{
	require(kg_equal(secret, secret, 64));
	require(!kg_equal(secret, secret + 1, 64));
}

static void ciphers(void)
{
	static const size_t lengths[] = { 16, 53, 208, MESSAGE_SIZE };

	for (size_t i = 0; i < 2 * KG_CIPHER_COUNT; i++) {
		const struct kg_cipher_alg *alg = &kg_cipher_algs[i / 2];

		for (size_t n = 0; n < ARRAY_SIZE(lengths); n++) {
			size_t len = lengths[n];
			struct kg_cipher c;

			if (alg->mode != KG_MODE_XTS)
				len -= len % alg->block_size;
			require(!kg_cipher_init(&c, alg, secret, alg->key_size,
						known, alg->iv_size, i % 2));
			require(!kg_cipher_crypt(&c, out, secret, len));
			require(is_secret(out + len - 1));
		}
	}
}

static void macs(void)
{
	for (size_t i = 0; i < KG_MAC_COUNT; i++) {
		struct kg_mac mac;

		require(!kg_mac_init(&mac, &kg_mac_algs[i], secret,
				     KG_KEY_SIZE));
		kg_mac_update(&mac, secret, MESSAGE_SIZE);
		kg_mac_final(&mac, out);
		require(is_secret(out));
	}
}

/* The control: a comparison as it must not be written. */
static void early_exit(void)
{
	volatile size_t same = 0;

	while (same < 64 && secret[same] == known[same])
		same++;
}

static const struct {
	const char *name;
	void (*run)(void);
} cases[] = {
	{ "key-generation", key_generation },
	{ "signing", signing },
	{ "key-agreement", key_agreement },
	{ "key-derivation", key_derivation },
	{ "key-wraps", key_wraps },
	{ "mac-comparison", mac_comparison },
	{ "ciphers", ciphers },
	{ "macs", macs },
	{ "early-exit", early_exit },
};

int main(int argc, char **argv)
{
	size_t i = 0;

	require(argc == 3 && RUNNING_ON_VALGRIND);
	if (kg_simd_select(argv[1]))
		return 77;
	/* Valgrind runs ADX, but does not say that it has it. */
	kg_use_adx = kg_simd_selected != KG_PORTABLE;

	for (size_t at = 0; at < MESSAGE_SIZE; at++) {
		secret[at] = 167 * at + 13;
		known[at] = 59 * at + 7;
	}
	VALGRIND_MAKE_MEM_UNDEFINED(secret, sizeof(secret));

	while (strcmp(cases[i].name, argv[2]))
		require(++i < ARRAY_SIZE(cases));
	cases[i].run();
	return 0;
}
