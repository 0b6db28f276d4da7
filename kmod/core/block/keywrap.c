// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/block/keywrap.h"

#include "kmod/core/bytes.h"

static void set_table_free_key(struct kg_block_key *key,
			       const struct kg_block_cipher *cipher,
			       const u8 raw[KG_KEY_SIZE])
{
	key->cipher = cipher;
	key->table_free = true;
	kg_block_rekey(key, raw);
}

/* Compares the MACs, and wipes @key if they differ. */
static int check_mac(u8 key[KG_KEY_SIZE], const u8 *mac, const u8 *expected,
		     size_t len)
{
	if (kg_equal(mac, expected, len))
		return 0;
	memzero_explicit(key, KG_KEY_SIZE);
	return -EBADMSG;
}

void kg_kek_diversify(const struct kg_block_cipher *cipher, u8 out[KG_KEY_SIZE],
		      const u8 kek[KG_KEY_SIZE], const u8 ukm[KG_WRAP_UKM_SIZE])
{
	u8 iv[KG_GOST28147_BLOCK_SIZE];
	struct kg_block_key key;
	unsigned int i, j;

	memmove(out, kek, KG_KEY_SIZE);
	for (i = 0; i < KG_WRAP_UKM_SIZE; i++) {
		u32 selected = 0, total = 0;

		/* Step 4A: the key K[i] is eight words. */
		set_table_free_key(&key, cipher, out);
		for (j = 0; j < ARRAY_SIZE(key.words); j++) {
			selected += key.words[j] & -(u32)(ukm[i] >> j & 1);
			total += key.words[j];
		}
		/*
		 * Step 4B: S[i] is the sum of the words that the bits of the
		 * UKM's byte i select, and then the sum of the others.
		 */
		put_unaligned_le32(selected, iv);
		put_unaligned_le32(total - selected, iv + 4);
		/* Step 4C: K[i + 1] = encryptCFB(S[i], K[i], K[i]). */
		kg_block_run(&key, KG_OP_CFB_ENCRYPT, iv, out, out,
			     KG_KEY_SIZE);
	}
	memzero_explicit(&key, sizeof(key));
	memzero_explicit(iv, sizeof(iv));
}

static void set_kek(struct kg_block_key *key, enum kg_wrap wrap,
		    const struct kg_block_cipher *cipher, const u8 *kek,
		    const u8 *ukm)
{
	u8 diversified[KG_KEY_SIZE];

	if (wrap == KG_WRAP_CRYPTOPRO) {
		kg_kek_diversify(cipher, diversified, kek, ukm);
		kek = diversified;
	}
	set_table_free_key(key, cipher, kek);
	memzero_explicit(diversified, sizeof(diversified));
}

/* CEK_MAC = gost28147IMIT(UKM, KEK, CEK), where the UKM is the IV. */
static void cek_mac(const struct kg_block_key *key, u8 mac[KG_IMIT_SIZE],
		    const u8 *cek, const u8 *ukm)
{
	u8 state[KG_GOST28147_BLOCK_SIZE];

	memcpy(state, ukm, sizeof(state));
	kg_block_run(key, KG_OP_IMIT, state, NULL, cek, KG_KEY_SIZE);
	memcpy(mac, state, KG_IMIT_SIZE);
	memzero_explicit(state, sizeof(state));
}

void kg_key_wrap(enum kg_wrap wrap, const struct kg_block_cipher *cipher,
		 u8 wrapped[KG_WRAPPED_SIZE], const u8 cek[KG_KEY_SIZE],
		 const u8 kek[KG_KEY_SIZE], const u8 ukm[KG_WRAP_UKM_SIZE])
{
	struct kg_block_key key;

	set_kek(&key, wrap, cipher, kek, ukm);
	cek_mac(&key, wrapped + KG_KEY_SIZE, cek, ukm);
	kg_block_run(&key, KG_OP_ENCRYPT, NULL, wrapped, cek, KG_KEY_SIZE);
	memzero_explicit(&key, sizeof(key));
}

int kg_key_unwrap(enum kg_wrap wrap, const struct kg_block_cipher *cipher,
		  u8 cek[KG_KEY_SIZE], const u8 wrapped[KG_WRAPPED_SIZE],
		  const u8 kek[KG_KEY_SIZE], const u8 ukm[KG_WRAP_UKM_SIZE])
{
	struct kg_block_key key;
	u8 mac[KG_IMIT_SIZE];

	set_kek(&key, wrap, cipher, kek, ukm);
	kg_block_run(&key, KG_OP_DECRYPT, NULL, cek, wrapped, KG_KEY_SIZE);
	cek_mac(&key, mac, cek, ukm);
	memzero_explicit(&key, sizeof(key));
	return check_mac(cek, mac, wrapped + KG_KEY_SIZE, sizeof(mac));
}

/* Step 1 of KExp15: CEK_MAC = OMAC(K_Exp_MAC, IV | S). */
static void kexp15_mac(const struct kg_block_cipher *cipher, u8 *out,
		       const u8 *secret, const u8 *keys, const u8 *iv)
{
	struct kg_mac mac = { .alg = kg_mac_with(cipher) };

	set_table_free_key(&mac.key, cipher, keys);
	kg_mac_update(&mac, iv, cipher->size / 2);
	kg_mac_update(&mac, secret, KG_KEY_SIZE);
	kg_mac_final(&mac, out);
}

/* Step 2 of KExp15: SExp = CTR(K_Exp_ENC, IV, S | CEK_MAC), or its inverse. */
static void kexp15_ctr(const struct kg_block_cipher *cipher, u8 *out,
		       const u8 *in, const u8 *keys, const u8 *iv)
{
	u8 counter[KG_MAX_BLOCK_SIZE] = { 0 };
	struct kg_block_key key;

	set_table_free_key(&key, cipher, keys + KG_KEY_SIZE);
	memcpy(counter, iv, cipher->size / 2);
	kg_block_run(&key, KG_OP_CTR, counter, out, in,
		     KG_KEY_SIZE + cipher->size);
	memzero_explicit(&key, sizeof(key));
}

void kg_kexp15(const struct kg_block_cipher *cipher, u8 *exported,
	       const u8 secret[KG_KEY_SIZE], const u8 keys[2 * KG_KEY_SIZE],
	       const u8 *iv)
{
	memmove(exported, secret, KG_KEY_SIZE);
	kexp15_mac(cipher, exported + KG_KEY_SIZE, exported, keys, iv);
	kexp15_ctr(cipher, exported, exported, keys, iv);
}

int kg_kimp15(const struct kg_block_cipher *cipher, u8 secret[KG_KEY_SIZE],
	      const u8 *exported, const u8 keys[2 * KG_KEY_SIZE], const u8 *iv)
{
	u8 plain[KG_KEY_SIZE + KG_MAX_BLOCK_SIZE], mac[KG_MAX_BLOCK_SIZE];
	int ret;

	kexp15_ctr(cipher, plain, exported, keys, iv);
	kexp15_mac(cipher, mac, plain, keys, iv);
	memcpy(secret, plain, KG_KEY_SIZE);
	ret = check_mac(secret, mac, plain + KG_KEY_SIZE, cipher->size);
	memzero_explicit(plain, sizeof(plain));
	memzero_explicit(mac, sizeof(mac));
	return ret;
}
