// SPDX-License-Identifier: GPL-2.0 OR MIT
/* kgost_block registers the bare block ciphers, for the kernel's templates. */
#include "kmod/core/block/block.h"
#include "kmod/driver.h"

/* These are in the order of kg_block_ciphers. */
static struct crypto_alg algs[KG_BLOCK_COUNT];

static int block_setkey(struct crypto_tfm *tfm, const u8 *key, unsigned int len)
{
	/* The crypto API has checked that @len is KG_KEY_SIZE. */
	kg_block_setkey(crypto_tfm_ctx(tfm),
			&kg_block_ciphers[tfm->__crt_alg - algs], key);
	return 0;
}

static void block_encrypt(struct crypto_tfm *tfm, u8 *out, const u8 *in)
{
	kg_block_encrypt(crypto_tfm_ctx(tfm), out, in);
}

static void block_decrypt(struct crypto_tfm *tfm, u8 *out, const u8 *in)
{
	kg_block_decrypt(crypto_tfm_ctx(tfm), out, in);
}

/* The crypto API lets a bare cipher run before it has a key, so set one. */
static int block_init(struct crypto_tfm *tfm)
{
	static const u8 zeros[KG_KEY_SIZE];

	return block_setkey(tfm, zeros, sizeof(zeros));
}

static int __init kgost_block_init(void)
{
	size_t i;

	/*
	 * A template over one of these ciphers takes the name of one of our
	 * modes, and 6.1's cfb gives other bytes. The kernel would then see no
	 * need to load our driver. Using these symbols makes ours load first,
	 * and stay for as long as a template can have an instance.
	 */
	if (!kg_modes_ready || !kg_macs_ready ||
	    !kg_driver_may_start(THIS_MODULE))
		return -ENODEV;
	for (i = 0; i < KG_BLOCK_COUNT; i++) {
		algs[i].cra_flags = CRYPTO_ALG_TYPE_CIPHER;
		algs[i].cra_init = block_init;
		algs[i].cra_cipher = (struct cipher_alg){
			.cia_min_keysize = KG_KEY_SIZE,
			.cia_max_keysize = KG_KEY_SIZE,
			.cia_setkey = block_setkey,
			.cia_encrypt = block_encrypt,
			.cia_decrypt = block_decrypt,
		};
		kg_driver_describe(&algs[i], kg_block_ciphers[i].name,
				   kg_block_ciphers[i].size,
				   sizeof(struct kg_block_key));
	}
	return crypto_register_algs(algs, ARRAY_SIZE(algs));
}

static void __exit kgost_block_exit(void)
{
	crypto_unregister_algs(algs, ARRAY_SIZE(algs));
}

module_init(kgost_block_init);
module_exit(kgost_block_exit);

KG_EACH_SBOX(KG_ALIAS, "gost28147");
KG_ALIAS("gost28147");
KG_ALIAS("magma");
KG_ALIAS("kuznyechik");

MODULE_DESCRIPTION("GOST 28147-89, Magma and Kuznyechik block ciphers");
MODULE_LICENSE("Dual MIT/GPL");
