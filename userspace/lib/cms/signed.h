/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* SignedData (RFC 5652, 5). */
#ifndef KG_CMS_SIGNED_H
#define KG_CMS_SIGNED_H

#include "userspace/lib/cms/frame.h"
#include "userspace/lib/cms/message.h"

/* The first certificate of a signingCertificate attribute (RFC 5035). */
struct kg_ess_cert {
	struct ber hash; /* absent if the attribute is */
	struct kg_cms_algorithm algorithm;
	struct kg_cert_id id; /* its serial is empty if it is not given */
};

struct kg_cms_signer_info {
	struct ber element;
	size_t signed_len; /* of its contents, up to the unsigned attributes */
	size_t parent; /* for a countersignature, the index of what it signs */
	struct kg_cert_id id;
	struct kg_cms_algorithm digest_algorithm, algorithm;
	struct ber attributes, unsigned_attributes;
	struct kg_cms_binding binding;
	struct kg_ess_cert ess[2]; /* versions 1 and 2 */
	struct kgost_buf value;
};

/* signed_read.c */
void kg_cms_want_listed_digests(const struct kgost_cms *cms,
				struct kg_cms_digests *digests);
/* Adds those of the signers that have been read. */
void kg_cms_want_signers_digests(const struct kgost_cms *cms,
				 struct kg_cms_digests *digests);
/* Gives each signature the first certificate in the message that it names. */
void kg_cms_find_signers(struct kgost_cms *cms);
void kg_cms_free_signers(struct kgost_cms *cms);

/* signed_verify.c */
/* Fills in the verdicts of one signature; that on trust only with @checks. */
void kg_cms_judge(struct kgost_cms *cms, size_t index,
		  const struct kg_cms_digests *digests,
		  const struct kgost_cms_checks *checks);
int kg_cms_verify_signed(struct kgost_cms *cms,
			 const struct kgost_cms_checks *checks,
			 struct kgost_source *content, struct kgost_sink *out,
			 struct kgost_error *err);

/* ess.c */
struct kg_ess_cert kg_ess_read(const struct ber *attributes, enum kg_oid type);
int kg_ess_check(const struct kg_ess_cert *ess, const struct kgost_cert *cert,
		 struct kgost_error *err);
int kg_ess_write(struct der *der, const struct kgost_cert *cert,
		 enum kgost_hash_id hash, struct kgost_error *err);

/* signer_write.c */
/* Checks @how, and gives a copy whose time is settled. */
int kg_cms_signing_prepare(struct kgost_cms_signing *copy,
			   const struct kgost_cms_signing *how,
			   struct kgost_error *err);
void kg_cms_signing_wants(const struct kgost_cms_signing *how,
			  struct kg_cms_digests *digests);
/*
 * Writes a SignerInfo for each signer. @content_type is NULL for a
 * countersignature. With no @digests it is a draft, of the right length.
 */
int kg_cms_write_signers(struct der *der, const struct kgost_cms_signing *how,
			 const struct kgost_bytes *content_type,
			 const struct kg_cms_digests *digests,
			 struct kgost_error *err);

/* signed_write.c. @old is the message that is being added to, or NULL. */
/* @how is NULL if no signer is added at the top. */
int kg_cms_write_signed_head(struct kg_cms_frame *frame,
			     const struct kgost_cms_signing *how,
			     const struct kgost_cms *old,
			     struct kgost_error *err);
int kg_cms_write_bundle(struct der *der, const struct kgost_cms_signing *how,
			const struct kgost_cms *old, struct kgost_error *err);
/*
 * Copies the elements of @set, and counts them. They stay byte for byte: even
 * the form of a certificate's length bears on what its signature covers.
 */
size_t kg_cms_copy_members(struct der *der, const struct ber *set);

#endif
