// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Linked into a copy of kgost in place of the core's signing, so that it
 * takes k from the variable NONCE, in little-endian hex. It is never installed.
 */
#include <stdlib.h>
#include <string.h>

#include <kgost/text.h>

#include "kmod/core/sig/gost3410.h"

typeof(kg_gost3410_sign) __wrap_kg_gost3410_sign;

int __wrap_kg_gost3410_sign(const struct kg_group *group, u8 *sig,
			    const u8 *priv, const u8 *digest,
			    const u8 *random __attribute__((unused)),
			    struct kg_scratch *scratch)
{
	const char *hex = getenv("NONCE");
	struct kgost_buf k = { 0 };
	int ret = -EINVAL;

	if (hex && !kgost_unhex(hex, strlen(hex), &k, NULL) &&
	    k.len == group->size)
		ret = kg_gost3410_sign_with_nonce(group, sig, priv, digest,
						  k.data, scratch);
	kgost_buf_free(&k);
	return ret;
}
