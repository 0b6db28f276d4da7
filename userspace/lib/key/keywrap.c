// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The core's key wraps, with the library's names and errors. */
#include <kgost/kdf.h>

#include "kmod/core/block/keywrap.h"
#include "userspace/lib/base/error.h"
#include "userspace/lib/base/steps.h"

static int find_sbox(const struct kg_block_cipher **cipher, const char *sbox,
		     struct kgost_error *err)
{
	kg_note_step(KG_STEP_WRAP);
	*cipher = kg_gost28147_with(kg_sbox_find(sbox));
	if (!*cipher)
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "unknown GOST 28147-89 S-box '%s'", sbox);
	return 0;
}

static int find_cipher(const struct kg_block_cipher **cipher, const char *name,
		       struct kgost_error *err)
{
	kg_note_step(KG_STEP_WRAP);
	*cipher = &kg_block_ciphers[KG_BLOCK_MAGMA];
	if (strcmp(name, (*cipher)->name))
		*cipher = &kg_block_ciphers[KG_BLOCK_KUZNYECHIK];
	if (strcmp(name, (*cipher)->name))
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "KExp15 takes magma or kuznyechik, not '%s'",
			       name);
	return 0;
}

static int wrong_mac(struct kgost_error *err)
{
	return kg_invalid(
		err, KGOST_FAILURE_BAD_SIGNATURE,
		"the wrapped key is damaged, or was made for another key");
}

int kgost_wrap(enum kgost_wrap wrap, const char *sbox,
	       const uint8_t kek[KGOST_KEY_SIZE],
	       const uint8_t ukm[KGOST_WRAP_UKM_SIZE],
	       const uint8_t key[KGOST_KEY_SIZE],
	       uint8_t wrapped[KGOST_WRAPPED_SIZE], struct kgost_error *err)
{
	const struct kg_block_cipher *cipher;
	const int ret = find_sbox(&cipher, sbox, err);

	if (!ret)
		kg_key_wrap((enum kg_wrap)wrap, cipher, wrapped, key, kek, ukm);
	return ret;
}

int kgost_unwrap(enum kgost_wrap wrap, const char *sbox,
		 const uint8_t kek[KGOST_KEY_SIZE],
		 const uint8_t ukm[KGOST_WRAP_UKM_SIZE],
		 const uint8_t wrapped[KGOST_WRAPPED_SIZE],
		 uint8_t key[KGOST_KEY_SIZE], struct kgost_error *err)
{
	const struct kg_block_cipher *cipher;
	const int ret = find_sbox(&cipher, sbox, err);

	if (!ret &&
	    kg_key_unwrap((enum kg_wrap)wrap, cipher, key, wrapped, kek, ukm))
		return wrong_mac(err);
	return ret;
}

int kgost_kexp15(const char *cipher, const uint8_t keys[2 * KGOST_KEY_SIZE],
		 const uint8_t *iv, const uint8_t key[KGOST_KEY_SIZE],
		 uint8_t *exported, struct kgost_error *err)
{
	const struct kg_block_cipher *block;
	const int ret = find_cipher(&block, cipher, err);

	if (!ret)
		kg_kexp15(block, exported, key, keys, iv);
	return ret;
}

int kgost_kimp15(const char *cipher, const uint8_t keys[2 * KGOST_KEY_SIZE],
		 const uint8_t *iv, const uint8_t *exported,
		 uint8_t key[KGOST_KEY_SIZE], struct kgost_error *err)
{
	const struct kg_block_cipher *block;
	const int ret = find_cipher(&block, cipher, err);

	if (!ret && kg_kimp15(block, key, exported, keys, iv))
		return wrong_mac(err);
	return ret;
}
