/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Working out which drivers the kernel needs to check a module's signature. */
#ifndef KG_BOOT_MODULE_SIGNER_H
#define KG_BOOT_MODULE_SIGNER_H

#include "userspace/lib/boot/kmodule.h"

struct kg_module_signer {
	bool gost;
	/* Its certificate was not found, so its curve is not known. */
	bool unknown;
	/* The name of its curve, if only kgost_sig has that; or else NULL. */
	const char *rare_curve;
};

/*
 * Looks for a GOST signer's certificate in the signature and in @tree. Fails if
 * the kernel would refuse the signature whichever keys it trusts.
 */
int kg_module_signer_find(struct kg_module_signer *signer,
			  const struct kg_kmodule *module,
			  const struct kg_tree *tree, struct kgost_error *err);

#endif
