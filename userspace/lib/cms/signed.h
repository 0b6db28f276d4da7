/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* SignedData (RFC 5652, 5). */
#ifndef KG_CMS_SIGNED_H
#define KG_CMS_SIGNED_H

#include "userspace/lib/cms/frame.h"
#include "userspace/lib/cms/message.h"

/* The first certificate of a signingCertificate attribute (RFC 5035). */
struct kg_ess_cert {
	struct ber hash; /* absent if there is no such attribute */
	struct kg_cms_algorithm algorithm;
	struct kg_cert_id id; /* its serial is empty if it is not given */
};

struct kg_cms_signer_info {
	struct ber element;
	size_t signed_len; /* the length of @element before unsignedAttrs */
	size_t parent; /* for a countersignature, the index of what it signs */
	struct kg_cert_id id;
	struct kg_cms_algorithm digest_algorithm, algorithm;
	struct ber attributes, unsigned_attributes;
	struct kg_cms_content_attrs content_attrs;
	struct kg_ess_cert ess[2]; /* versions 1 and 2 */
	struct kgost_buf value;
};

/* These parse the fields before and after the content. */
int kg_cms_read_signed_head(struct kgost_cms *cms, struct ber *in,
			    struct kgost_error *err);
int kg_cms_read_signed_tail(struct kgost_cms *cms, struct ber *in,
			    struct kgost_error *err);

/* Marks as wanted the hashes in digestAlgorithms. */
void kg_cms_want_listed_digests(const struct kgost_cms *cms,
				struct kg_cms_digests *digests);
/* Marks as wanted the hashes of the signers that have been read. */
void kg_cms_want_signers_digests(const struct kgost_cms *cms,
				 struct kg_cms_digests *digests);
/* Gives each signature the first certificate in the message that it names. */
void kg_cms_find_signers(struct kgost_cms *cms);
void kg_cms_free_signers(struct kgost_cms *cms);

/*
 * Fills in the verdicts of one signature. Trust is skipped if @checks is NULL.
 */
void kg_cms_verify_signer(struct kgost_cms *cms, size_t index,
			  const struct kg_cms_digests *digests,
			  const struct kgost_cms_checks *checks);

/* These read, check and write the signingCertificate attribute. */
struct kg_ess_cert kg_ess_read(const struct ber *attributes, enum kg_oid type);
int kg_ess_check(const struct kg_ess_cert *ess, const struct kgost_cert *cert,
		 struct kgost_error *err);
int kg_ess_write(struct der *der, const struct kgost_cert *cert,
		 enum kgost_hash_id hash, struct kgost_error *err);

/* Checks @how and copies it to @copy, with the present time if it has none. */
int kg_cms_signing_prepare(struct kgost_cms_signing *copy,
			   const struct kgost_cms_signing *how,
			   struct kgost_error *err);
/* Marks as wanted the hashes of the signers in @how. */
void kg_cms_want_signing_digests(const struct kgost_cms_signing *how,
				 struct kg_cms_digests *digests);
/*
 * Writes a SignerInfo for each signer. @content_type is NULL for a
 * countersignature. If @digests is NULL, writes placeholders of the final
 * length.
 */
int kg_cms_write_signers(struct der *der, const struct kgost_cms_signing *how,
			 const struct kgost_bytes *content_type,
			 const struct kg_cms_digests *digests,
			 struct kgost_error *err);

/*
 * Writes the fields before the content. @old is the message that is being
 * extended, or NULL. @how is NULL if only countersignatures are added.
 */
int kg_cms_write_signed_head(struct kg_cms_frame *frame,
			     const struct kgost_cms_signing *how,
			     const struct kgost_cms *old,
			     struct kgost_error *err);
/* Writes the certificates and CRLs of @how and of @old, which may be NULL. */
int kg_cms_write_bundle(struct der *der, const struct kgost_cms_signing *how,
			const struct kgost_cms *old, struct kgost_error *err);
/*
 * Copies the elements of @set byte for byte, and returns their number. Encoding
 * a certificate again, even just its lengths, could break its signature.
 */
size_t kg_cms_copy_members(struct der *der, const struct ber *set);

#endif
