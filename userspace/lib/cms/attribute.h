/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading, writing and hashing CMS attributes (RFC 5652, 5.3 and 11). */
#ifndef KG_CMS_ATTRIBUTE_H
#define KG_CMS_ATTRIBUTE_H

#include <kgost/hash.h>

#include "userspace/lib/x509/bytes.h"

/* Reads an Attribute, and returns its SET of values. */
struct ber kg_cms_attribute_read(struct ber *in, enum kg_oid *type);
/* Returns the value of a single-valued attribute, or an absent element. */
struct ber kg_cms_attribute(const struct ber *attributes, enum kg_oid type);

struct kg_cms_attribute_marks {
	size_t attribute, values;
};

/* Write an attribute's values between these two calls. */
struct kg_cms_attribute_marks kg_cms_attribute_begin(struct der *der,
						     enum kg_oid type);
void kg_cms_attribute_end(struct der *der, struct kg_cms_attribute_marks marks);

/* The two attributes that tie a signature or a MAC to the content. */
struct kg_cms_content_attrs {
	struct ber content_type;
	struct ber digest;
};

struct kg_cms_content_attrs
kg_cms_content_attrs_read(const struct ber *attributes);
/* @content_type is NULL for a countersignature. */
void kg_cms_content_attrs_write(struct der *der,
				const struct kgost_bytes *content_type,
				const u8 *digest, size_t len);
/* Checks both attributes. @content_type is NULL for a countersignature. */
int kg_cms_content_attrs_check(const struct kg_cms_content_attrs *content_attrs,
			       const struct ber *content_type, const u8 *digest,
			       size_t len, struct kgost_error *err);
/*
 * Without attributes nothing signs the content type, so this checks that it is
 * id-data (RFC 5652, 5.3).
 */
int kg_cms_check_type_is_data(const struct ber *content_type,
			      struct kgost_error *err);

/* Returns the contents of the OID id-data. */
struct kgost_bytes kg_cms_data_type(void);

/*
 * These hash attributes as they were received, except that the tag of a SET
 * replaces the implicit tag (RFC 5652, 5.4).
 */
int kg_cms_hash_attributes(struct kgost_hash *hash, const u8 *attributes,
			   size_t len, u8 *result, struct kgost_error *err);
int kg_cms_digest_attributes(enum kgost_hash_id id, const u8 *attributes,
			     size_t len, u8 *digest, struct kgost_error *err);

#endif
