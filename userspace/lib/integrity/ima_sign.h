/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the ways of signing a batch of files for IMA share. */
#ifndef KG_INTEGRITY_IMA_SIGN_H
#define KG_INTEGRITY_IMA_SIGN_H

#include "userspace/lib/integrity/ima.h"

struct kgost_ima_signer {
	const struct kgost_key *key;
	struct kgost_ima_digsig template; /* all but the value */
	bool version_chosen;
	bool missing_only;
	const struct kgost_trust *old;
	s64 latest; /* for the time of FILE.sig */
};

/* The arguments of kgost_ima_signer_run(). */
struct kg_ima_signing {
	const struct kgost_ima_signer *signer;
	const struct kgost_ima_batch *batch;
	void (*kept)(size_t index, void *context);
};

/* These two report on the file at @index: as signed with @digest, or as kept. */
void kg_ima_sign_digest(const struct kg_ima_signing *signing, size_t index,
			unsigned int version, const u8 *digest);
void kg_ima_keep(const struct kg_ima_signing *signing, size_t index);

void kg_ima_sign_all(const struct kg_ima_signing *signing);
int kg_ima_sign_missing(const struct kg_ima_signing *signing,
			struct kgost_error *err);
int kg_ima_rotate(const struct kg_ima_signing *signing,
		  struct kgost_error *err);

/*
 * Whether @code, from kgost_ima_digsig_load(), means that the file has a signature which
 * is damaged or is not GOST.
 */
static inline bool kg_ima_is_unusable(int code)
{
	return code == KGOST_MALFORMED || code == KGOST_UNSUPPORTED ||
	       code == KGOST_LIMIT;
}

#endif
