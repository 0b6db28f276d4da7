/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* IMA signatures: what the rest of the library needs beyond <kgost/ima.h>. */
#ifndef KG_INTEGRITY_IMA_H
#define KG_INTEGRITY_IMA_H

#include <kgost/ima.h>

#include "userspace/lib/base/error.h"

/* The kernel's struct signature_v2_hdr, and where two of its fields are. */
#define KG_IMA_HEADER_SIZE 9
#define KG_IMA_VERSION_OFFSET 1
#define KG_IMA_KEY_ID_OFFSET 3

/* The first release of Linux that checks signatures of version 3. */
#define KG_IMA_V3_LINUX "7.2"

/* Whether a kernel whose release is @release, such as "6.1.0-9", has @version. */
static inline bool kg_ima_kernel_has(const char *release, unsigned int version)
{
	return version < 3 || strverscmp(release, KG_IMA_V3_LINUX) >= 0;
}

/* Encodes all of @signature but its value. */
void kg_ima_write_header(u8 header[KG_IMA_HEADER_SIZE],
			 const struct kgost_ima_digsig *signature);

/* These make and check the value of @signature, for a file that has @digest. */
int kg_ima_make_value(struct kgost_ima_digsig *signature,
		      const struct kgost_key *key, const u8 *digest,
		      struct kgost_error *err);
int kg_ima_check_value(const struct kgost_ima_digsig *signature,
		       const struct kgost_key *key, const u8 *digest,
		       struct kgost_error *err);

/*
 * The signer that verification found. Start with all zeros, and free the chain.
 */
struct kg_ima_signer {
	const struct kgost_cert *cert; /* in the trust store, or NULL */
	/* The signature is right, so any failure is one of trust. */
	bool matches;
	struct kgost_certs chain; /* empty unless the signer is trusted */
};

/* Checks @signature of a file's @digest. @signer may be NULL. */
int kg_ima_verify_digest(const struct kgost_ima_digsig *signature,
			 const u8 *digest, const struct kgost_trust *trust,
			 struct kg_ima_signer *signer, struct kgost_error *err);

/*
 * Loads the signature of each file of @batch, and hashes the file with the
 * algorithm that it names. @hashed gets the signature and the digest, from any
 * thread. A file that is unsigned or unreadable goes to @batch->done instead.
 */
int kg_ima_digest_files(const struct kgost_ima_batch *batch,
			void (*hashed)(size_t index,
				       const struct kgost_ima_digsig *signature,
				       const u8 *digest, void *context),
			void *context, struct kgost_error *err);

/*
 * Returns the last bytes of the key identifier, by which IMA finds a key, or
 * NULL.
 */
const u8 *kg_ima_key_id(const struct kgost_cert *cert);

/*
 * Replaces the signature of the file at @path. FILE.sig and its directory get a
 * modification time of at most @latest.
 */
int kg_ima_store(const struct kgost_ima_digsig *signature, const char *path,
		 enum kgost_ima_store store, s64 latest,
		 struct kgost_error *err);

#endif
