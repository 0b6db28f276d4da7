/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How kgost's drivers are named and ranked in the crypto API. */
#ifndef KG_DRIVER_H
#define KG_DRIVER_H

#include <crypto/algapi.h>
#include <linux/fips.h>
#include <linux/module.h>

#define KG_DRIVER_SUFFIX "-kgost"

/*
 * Mainline's generic drivers and gost-crypto's have a priority of 100 at most.
 */
#define KG_PRIORITY 300
/* A template's instance inherits KG_PRIORITY. Our own modes are faster. */
#define KG_PRIORITY_MODE 400
/* The xts template wraps a mode, and so can inherit KG_PRIORITY_MODE. */
#define KG_PRIORITY_XTS 500

/* These let a request for the name, or for the driver, load the module. */
#define KG_ALIAS(name)             \
	MODULE_ALIAS_CRYPTO(name); \
	MODULE_ALIAS_CRYPTO(name KG_DRIVER_SUFFIX)
#define KG_ALIAS_MODE(mode, name)               \
	MODULE_ALIAS_CRYPTO(mode "(" name ")"); \
	MODULE_ALIAS_CRYPTO(mode "-" name KG_DRIVER_SUFFIX)

#define KG_EACH_SBOX(alias, prefix) \
	alias(prefix "-tc26z");     \
	alias(prefix "-cpa");       \
	alias(prefix "-cpb");       \
	alias(prefix "-cpc");       \
	alias(prefix "-cpd");       \
	alias(prefix "-test")

/*
 * True once the core has passed its self-tests. If they fail, no driver can
 * load as a module. A driver that is built in starts regardless, so it must
 * check.
 */
extern bool kg_core_ready;

/* True once kgost_cipher, and kgost_mac, have registered their drivers. */
extern bool kg_modes_ready;
extern bool kg_macs_ready;

/*
 * Every module calls this before it registers a driver. With fips=1, the crypto API
 * panics if a driver's module lacks a trusted signature.
 */
static inline bool kg_driver_may_start(struct module *module)
{
	if (fips_enabled && module && !module_sig_ok(module)) {
		pr_err(KBUILD_MODNAME
		       ": fips=1 needs a trusted signature on this module\n");
		return false;
	}
	return kg_core_ready;
}

/* Fills in @base. The driver of "ctr(magma)" is "ctr-magma-kgost". */
static inline void kg_driver_describe(struct crypto_alg *base, const char *name,
				      unsigned int block_size, size_t ctx_size)
{
	snprintf(base->cra_name, CRYPTO_MAX_ALG_NAME, "%s", name);
	snprintf(base->cra_driver_name, CRYPTO_MAX_ALG_NAME,
		 "%.*s" KG_DRIVER_SUFFIX, (int)strcspn(name, ")"), name);
	strreplace(base->cra_driver_name, '(', '-');
	base->cra_priority = strchr(name, '(') ? KG_PRIORITY_MODE : KG_PRIORITY;
	base->cra_blocksize = block_size;
	base->cra_ctxsize = ctx_size;
	base->cra_module = THIS_MODULE;
}

#endif
