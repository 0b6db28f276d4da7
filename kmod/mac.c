// SPDX-License-Identifier: GPL-2.0 OR MIT
/* kgost_mac registers GOST 28147-89's MAC, and OMAC of Magma and Kuznyechik. */
#include <crypto/internal/hash.h>

#include "kmod/core/block/mac.h"
#include "kmod/driver.h"

bool kg_macs_ready __ro_after_init;
EXPORT_SYMBOL_GPL(kg_macs_ready);

/* These are in the order of kg_mac_algs. */
static struct shash_alg algs[KG_MAC_COUNT];

static int mac_setkey(struct crypto_shash *tfm, const u8 *key, unsigned int len)
{
	return kg_mac_init(crypto_shash_ctx(tfm),
			   &kg_mac_algs[crypto_shash_alg(tfm) - algs], key,
			   len);
}

static int mac_init(struct shash_desc *desc)
{
	memcpy(shash_desc_ctx(desc), crypto_shash_ctx(desc->tfm),
	       sizeof(struct kg_mac));
	return 0;
}

static int mac_update(struct shash_desc *desc, const u8 *data, unsigned int len)
{
	kg_mac_update(shash_desc_ctx(desc), data, len);
	return 0;
}

static int mac_final(struct shash_desc *desc, u8 *mac)
{
	kg_mac_final(shash_desc_ctx(desc), mac);
	return 0;
}

static int __init kgost_mac_init(void)
{
	size_t i;
	int ret;

	BUILD_BUG_ON(sizeof(struct shash_desc) + sizeof(struct kg_mac) >
		     HASH_MAX_DESCSIZE);

	if (!kg_driver_may_start(THIS_MODULE))
		return -ENODEV;
	for (i = 0; i < KG_MAC_COUNT; i++) {
		const struct kg_mac_alg *row = &kg_mac_algs[i];
		struct shash_alg *alg = &algs[i];

		alg->setkey = mac_setkey;
		alg->init = mac_init;
		alg->update = mac_update;
		alg->final = mac_final;
		alg->descsize = sizeof(struct kg_mac);
		alg->digestsize = row->size;
		kg_driver_describe(&alg->base, row->name, row->block->size,
				   sizeof(struct kg_mac));
	}
	ret = crypto_register_shashes(algs, ARRAY_SIZE(algs));
	kg_macs_ready = !ret;
	return ret;
}

static void __exit kgost_mac_exit(void)
{
	crypto_unregister_shashes(algs, ARRAY_SIZE(algs));
}

module_init(kgost_mac_init);
module_exit(kgost_mac_exit);

KG_EACH_SBOX(KG_ALIAS, "gost28147imit");
KG_ALIAS_MODE("cmac", "magma");
KG_ALIAS_MODE("cmac", "kuznyechik");

MODULE_DESCRIPTION("GOST 28147-89, Magma and Kuznyechik MACs");
MODULE_LICENSE("Dual MIT/GPL");
