/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Distinguished names (RFC 5280, 4.1.2.4). */
#ifndef KG_X509_NAME_H
#define KG_X509_NAME_H

#include "userspace/lib/x509/text.h"

/*
 * These are trimmed from both ends of a typed value, unless they are escaped.
 */
#define KG_BLANKS " \t\r\n"

struct kg_name {
	struct kgost_bytes der;
	struct kgost_buf text;
	struct kgost_buf common_name;
	/*
	 * A canonical form, which is equal in names that match (RFC 5280, 7.1).
	 */
	struct kgost_buf folded;
	u32 hash; /* of @folded */
};

/*
 * Reads a Name. A parse error is recorded in the document of @in. Free @name
 * whatever the result.
 */
int kg_name_read(struct kg_name *name, struct ber *in, const char *field,
		 struct kgost_error *err);
void kg_name_free(struct kg_name *name);

static inline bool kg_name_matches(const struct kg_name *a,
				   const struct kg_name *b)
{
	return a->hash == b->hash && kg_bytes_equal(kg_buf_bytes(&a->folded),
						    kg_buf_bytes(&b->folded));
}

static inline const char *kg_name_label(const struct kg_name *name)
{
	return kg_buf_text(name->common_name.len ? &name->common_name :
						   &name->text);
}

/* Appends the encoded Name @name as text, as kgost_cert_subject() gives it. */
int kg_name_text(struct kgost_bytes name, struct kgost_buf *out,
		 struct kgost_error *err);

/* Whether kgost_name_parse() knows @oid by its label. */
bool kg_is_name_attribute(enum kg_oid oid);

/*
 * Whether @text starts with "NAME=". A comma, slash or plus sign separates
 * attributes only before such text.
 */
bool kg_starts_attribute(const char *text);

#endif
