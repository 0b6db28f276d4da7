/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The rules of each format. Each function adds its verdict to the report. */
#ifndef KG_VERIFY_FORMATS_H
#define KG_VERIFY_FORMATS_H

#include "userspace/lib/verify/check.h"

/* any.c: finds out what the file holds and what lies beside it, and checks all. */
void kg_verify_any(struct kg_check *check, struct kgost_source *source);

/*
 * x509.c: one verdict on all of @objects, which may be each other's issuers.
 * @format says which of them count; KGOST_FORMAT_ANY is all.
 */
void kg_verify_x509(struct kg_check *check, const struct kgost_objects *objects,
		    enum kgost_format format);

/* cms.c */
void kg_verify_cms(struct kg_check *check, struct kgost_source *source);
/* The message at @signature must be over the file that is being checked. */
void kg_verify_cms_beside(struct kg_check *check, const char *signature);

/* kernel.c */
void kg_verify_module(struct kg_check *check, struct kgost_source *source);
/* @source is itself an IMA signature, of some other file. */
void kg_verify_ima_sigfile(struct kg_check *check, struct kgost_source *source);
/* @signature must be over the file at @path. */
void kg_verify_ima(struct kg_check *check,
		   const struct kgost_ima_digsig *signature, const char *path);
/* The same, when the file has been hashed. */
void kg_verify_ima_digest(struct kg_check *check,
			  const struct kgost_trust *trust,
			  const struct kgost_ima_digsig *signature,
			  const char *path, const u8 *digest);

/* parts.c: @format is KGOST_FORMAT_XML or KGOST_FORMAT_MAIL. */
void kg_verify_in_part(struct kg_check *check, struct kgost_source *source,
		       enum kgost_format format);

#endif
