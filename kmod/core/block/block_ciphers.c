// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The table of block ciphers. */
#include "kmod/core/block/block.h"

#define GOST28147(name, id)                                                 \
	{                                                                   \
		name, &kg_sboxes[id], KG_GOST28147, KG_GOST28147_BLOCK_SIZE \
	}

const struct kg_block_cipher kg_block_ciphers[KG_BLOCK_COUNT] = {
	[KG_SBOX_TC26Z] = GOST28147("gost28147-tc26z", KG_SBOX_TC26Z),
	[KG_SBOX_CPA] = GOST28147("gost28147-cpa", KG_SBOX_CPA),
	[KG_SBOX_CPB] = GOST28147("gost28147-cpb", KG_SBOX_CPB),
	[KG_SBOX_CPC] = GOST28147("gost28147-cpc", KG_SBOX_CPC),
	[KG_SBOX_CPD] = GOST28147("gost28147-cpd", KG_SBOX_CPD),
	[KG_SBOX_TEST] = GOST28147("gost28147-test", KG_SBOX_TEST),
	[KG_BLOCK_GOST28147] = GOST28147("gost28147", KG_SBOX_TC26Z),
	[KG_BLOCK_MAGMA] = { "magma", &kg_sboxes[KG_SBOX_TC26Z], KG_MAGMA,
			     KG_GOST28147_BLOCK_SIZE },
	[KG_BLOCK_KUZNYECHIK] = { "kuznyechik", NULL, KG_KUZNYECHIK,
				  KG_KUZNYECHIK_BLOCK_SIZE },
};
EXPORT_SYMBOL_GPL(kg_block_ciphers);

const struct kg_block_cipher *kg_gost28147_with(const struct kg_sbox *sbox)
{
	if (!sbox || sbox > &kg_sboxes[KG_SBOX_TEST])
		return NULL;
	return &kg_block_ciphers[sbox - kg_sboxes];
}
