/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The signatures that a file has outside itself: beside it, or in attributes. */
#ifndef KG_VERIFY_BESIDE_H
#define KG_VERIFY_BESIDE_H

#include <kgost/ima.h>
#include <limits.h>

/* Start with all zeros. */
struct kg_beside {
	struct kgost_paths cms; /* the files that hold a SignedData */
	bool has_ima;
	struct kgost_ima_digsig ima;
	/* Why an IMA attribute cannot be used. Its code is 0 if there is none. */
	struct kgost_error ima_error;
};

/*
 * Looks for the signatures of the file at @path. It fails if there are none, but
 * a file beside it is named as one: damaging a signature must not be a way to have
 * it passed over. Call kg_beside_free() whatever the result.
 */
int kg_beside_find(struct kg_beside *beside, const char *path,
		   struct kgost_error *err);
void kg_beside_free(struct kg_beside *beside);

static inline bool kg_beside_has_signature(const struct kg_beside *beside)
{
	return beside->cms.count || beside->has_ima;
}

#endif
