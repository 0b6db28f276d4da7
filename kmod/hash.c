// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * kgost_hash registers Streebog, GOST R 34.11-94, and the HMAC of each. The
 * kernel's hmac template would give the same values, but it cannot tell the
 * hash that its input is secret.
 */
#include <crypto/internal/hash.h>

#include "kmod/core/hash/hmac.h"
#include "kmod/driver.h"
#include "kmod/pin.h"

static const struct {
	const char *name;
	const char *hmac_name;
	enum kg_hash_id id;
} rows[] = {
#define ROW(name, id)                      \
	{                                  \
		name, "hmac(" name ")", id \
	}
	ROW("streebog256", KG_STREEBOG256),
	ROW("streebog512", KG_STREEBOG512),
	ROW("gost94", KG_GOST94),
	ROW("gosthash94", KG_GOST94), /* gost-crypto's name for it */
	ROW("gost94-test", KG_GOST94_TEST),
};

/* Each row has two entries here: its hash, and then its HMAC. */
static struct shash_alg algs[2 * ARRAY_SIZE(rows)];

static enum kg_hash_id id_of(struct crypto_shash *tfm)
{
	return rows[(crypto_shash_alg(tfm) - algs) / 2].id;
}

static int hash_init(struct shash_desc *desc)
{
	kg_hash_init(shash_desc_ctx(desc), id_of(desc->tfm));
	return 0;
}

static int hash_update(struct shash_desc *desc, const u8 *data,
		       unsigned int len)
{
	kg_hash_update(shash_desc_ctx(desc), data, len);
	return 0;
}

static int hash_final(struct shash_desc *desc, u8 *digest)
{
	kg_hash_final(shash_desc_ctx(desc), digest);
	return 0;
}

static int hmac_setkey(struct crypto_shash *tfm, const u8 *key,
		       unsigned int len)
{
	kg_hmac_init(crypto_shash_ctx(tfm), id_of(tfm), key, len);
	return 0;
}

static int hmac_init(struct shash_desc *desc)
{
	memcpy(shash_desc_ctx(desc), crypto_shash_ctx(desc->tfm),
	       sizeof(struct kg_hmac));
	return 0;
}

static int hmac_update(struct shash_desc *desc, const u8 *data,
		       unsigned int len)
{
	kg_hmac_update(shash_desc_ctx(desc), data, len);
	return 0;
}

static int hmac_final(struct shash_desc *desc, u8 *mac)
{
	kg_hmac_final(shash_desc_ctx(desc), mac);
	return 0;
}

static int __init kgost_hash_init(void)
{
	size_t i;

	BUILD_BUG_ON(sizeof(struct shash_desc) + sizeof(struct kg_hmac) >
		     HASH_MAX_DESCSIZE);

	if (!kg_driver_may_start(THIS_MODULE))
		return -ENODEV;
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct kg_hash_info *info = &kg_hashes[rows[i].id];
		struct shash_alg *hash = &algs[2 * i], *hmac = hash + 1;

		hash->init = hash_init;
		hash->update = hash_update;
		hash->final = hash_final;
		hash->descsize = sizeof(struct kg_hash);
		hash->digestsize = info->digest_size;
		kg_driver_describe(&hash->base, rows[i].name, info->block_size,
				   0);

		hmac->setkey = hmac_setkey;
		hmac->init = hmac_init;
		hmac->update = hmac_update;
		hmac->final = hmac_final;
		hmac->descsize = sizeof(struct kg_hmac);
		hmac->digestsize = info->digest_size;
		kg_driver_describe(&hmac->base, rows[i].hmac_name,
				   info->block_size, sizeof(struct kg_hmac));
	}
	return crypto_register_shashes(algs, ARRAY_SIZE(algs));
}

static void __exit kgost_hash_exit(void)
{
	crypto_unregister_shashes(algs, ARRAY_SIZE(algs));
}

module_init(kgost_hash_init);
module_exit(kgost_hash_exit);

#define ALIASES(name)   \
	KG_ALIAS(name); \
	KG_ALIAS_MODE("hmac", name)
ALIASES("streebog256");
ALIASES("streebog512");
ALIASES("gost94");
ALIASES("gosthash94");
ALIASES("gost94-test");

MODULE_DESCRIPTION("GOST R 34.11-2012 and -94 hashes, and their HMACs");
MODULE_LICENSE("Dual MIT/GPL");
