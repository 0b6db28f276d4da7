/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef KG_INTEGRITY_IMA_H
#define KG_INTEGRITY_IMA_H

#include <kgost/ima.h>

#include "userspace/lib/base/error.h"

/* What was learnt of a signer. Start with all zeros, and free the chain. */
struct kg_ima_signer {
	const struct kgost_cert *cert; /* in the trust store, or NULL */
	bool matches; /* the signature is right, so any failure is one of trust */
	struct kgost_certs chain; /* empty unless the signer is trusted */
};

/* Checks @signature of a file's @digest. @signer may be NULL. */
int kg_ima_verify_digest(const struct kgost_ima_signature *signature,
			 const u8 *digest, const struct kgost_trust *trust,
			 struct kg_ima_signer *signer, struct kgost_error *err);

/*
 * Loads the signature of each file of @batch, and hashes the file as that says.
 * @hashed gets the two, from any thread; a file that has no signature or cannot
 * be read goes to @batch->done instead.
 */
int kg_ima_digest_files(
	const struct kgost_ima_batch *batch,
	void (*hashed)(size_t index,
		       const struct kgost_ima_signature *signature,
		       const u8 *digest, void *context),
	void *context, struct kgost_error *err);

/* Replaces the signature of the file at @path. */
int kg_ima_store(const struct kgost_ima_signature *signature, const char *path,
		 enum kgost_ima_store store, struct kgost_error *err);

#endif
