/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Feeding the content to several sinks and hashes in a single pass. */
#ifndef KG_CMS_TEE_H
#define KG_CMS_TEE_H

#include <kgost/hash.h>

#include "userspace/lib/base/error.h"

/*
 * Reads @source to its end, into @work and into @copy. Either may be NULL.
 * @size gets the number of bytes.
 */
int kg_cms_tee(struct kgost_source *source, struct kgost_sink *work,
	       struct kgost_sink *copy, u64 *size, struct kgost_error *err);

#define KG_CMS_HASHES (KGOST_GOST94 + 1)

struct kg_cms_digests {
	bool wanted[KG_CMS_HASHES];
	u8 value[KG_CMS_HASHES][KGOST_MAX_DIGEST];
	u64 size;
};

/* Fills in the digests that are wanted. @copy may be NULL. */
int kg_cms_digest_all(struct kg_cms_digests *digests,
		      struct kgost_source *source, struct kgost_sink *copy,
		      struct kgost_error *err);

#endif
