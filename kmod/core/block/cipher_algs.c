// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The table of ciphers and modes. */
#include "kmod/core/block/cipher.h"

#define ROW(text, id, kind, key, iv, unit, section)                         \
	{                                                                   \
		.name = (text), .block = &kg_block_ciphers[id],             \
		.mode = KG_MODE_##kind, .key_size = (key), .iv_size = (iv), \
		.block_size = (unit), .section_size = (section),            \
	}

/* clang-format off */
#define BLOCK_MODES(name, id, size) \
	ROW("ecb(" name ")", id, ECB, KG_KEY_SIZE, 0, size, 0), \
	ROW("cbc(" name ")", id, CBC, KG_KEY_SIZE, size, size, 0)

/*
 * cfb-unmeshed gives the bytes of the kernel's cfb template, to open data that
 * was encrypted while the template served the name of cfb.
 */
#define GOST28147_MODES(name, id, meshing) \
	BLOCK_MODES(name, id, 8), \
	ROW("cfb(" name ")", id, CFB, KG_KEY_SIZE, 8, 1, meshing), \
	ROW("cfb-unmeshed(" name ")", id, CFB, KG_KEY_SIZE, 8, 1, 0), \
	ROW("cnt(" name ")", id, CNT, KG_KEY_SIZE, 8, 1, meshing)

#define GOST3413_MODES(name, id, size, section) \
	BLOCK_MODES(name, id, size), \
	ROW("ctr(" name ")", id, CTR, KG_KEY_SIZE, size, 1, 0), \
	ROW("ctr-acpkm(" name ")", id, CTR_ACPKM, KG_KEY_SIZE, size, 1, section)
/* clang-format on */

const struct kg_cipher_alg kg_cipher_algs[KG_CIPHER_COUNT] = {
	GOST28147_MODES("gost28147-tc26z", KG_SBOX_TC26Z, KG_MESHING_SIZE),
	GOST28147_MODES("gost28147-cpa", KG_SBOX_CPA, KG_MESHING_SIZE),
	GOST28147_MODES("gost28147-cpb", KG_SBOX_CPB, KG_MESHING_SIZE),
	GOST28147_MODES("gost28147-cpc", KG_SBOX_CPC, KG_MESHING_SIZE),
	GOST28147_MODES("gost28147-cpd", KG_SBOX_CPD, KG_MESHING_SIZE),
	GOST28147_MODES("gost28147-test", KG_SBOX_TEST, 0),
	/*
	 * Without these rows the kernel's cfb template would serve the name,
	 * and it does no key meshing.
	 */
	GOST28147_MODES("gost28147", KG_BLOCK_GOST28147, KG_MESHING_SIZE),
	/* The section sizes are those of RFC 9189, 4.3.3. */
	GOST3413_MODES("magma", KG_BLOCK_MAGMA, 8, 1024),
	GOST3413_MODES("kuznyechik", KG_BLOCK_KUZNYECHIK, 16, 4096),
	ROW("xts(kuznyechik)", KG_BLOCK_KUZNYECHIK, XTS, 2 * KG_KEY_SIZE, 16,
	    16, 0),
};
EXPORT_SYMBOL_GPL(kg_cipher_algs);

const struct kg_cipher_alg *kg_cipher_find(const char *name)
{
	unsigned int i;

	for (i = 0; i < KG_CIPHER_COUNT; i++)
		if (!strcmp(kg_cipher_algs[i].name, name))
			return &kg_cipher_algs[i];
	return NULL;
}

const struct kg_cipher_alg *kg_cipher_with(const struct kg_block_cipher *block,
					   enum kg_mode mode)
{
	unsigned int i;

	for (i = 0; i < KG_CIPHER_COUNT; i++)
		if (kg_cipher_algs[i].block == block &&
		    kg_cipher_algs[i].mode == mode)
			return &kg_cipher_algs[i];
	return NULL;
}
