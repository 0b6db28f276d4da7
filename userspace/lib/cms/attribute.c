// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/attribute.h"

#include <string.h>

struct ber kg_cms_attribute_read(struct ber *in, enum kg_oid *type)
{
	struct ber attribute = kg_ber_get(in, BER_SEQUENCE, "attribute");
	struct ber oid = kg_ber_get(&attribute, BER_OID, "attrType");
	struct ber values = kg_ber_get(&attribute, BER_SET, "attrValues");

	kg_ber_end(&attribute);
	*type = kg_ber_oid(&oid);
	return values;
}

struct ber kg_cms_attribute(const struct ber *attributes, enum kg_oid type)
{
	struct ber value = { .doc = attributes->doc, .data = attributes->data };
	struct ber in = *attributes;

	for (in.pos = 0; kg_ber_more(&in);) {
		enum kg_oid found;
		struct ber values = kg_cms_attribute_read(&in, &found);
		const bool repeated = value.tag;

		if (found != type)
			continue;
		value = kg_ber_any(&values, kg_oids[type].label);
		if (repeated || kg_ber_more(&values))
			kg_ber_fail(&value, "is given more than once");
	}
	return value;
}

struct kg_cms_attribute_marks kg_cms_attribute_begin(struct der *der,
						     enum kg_oid type)
{
	struct kg_cms_attribute_marks marks;

	marks.attribute = kg_der_begin(der, BER_SEQUENCE);
	kg_der_oid(der, type);
	marks.values = kg_der_begin(der, BER_SET);
	return marks;
}

void kg_cms_attribute_end(struct der *der, struct kg_cms_attribute_marks marks)
{
	kg_der_end_sorted(der, marks.values);
	kg_der_end(der, marks.attribute);
}

struct kg_cms_content_attrs
kg_cms_content_attrs_read(const struct ber *attributes)
{
	struct kg_cms_content_attrs content_attrs;

	content_attrs.content_type =
		kg_cms_attribute(attributes, KG_OID_CONTENT_TYPE);
	content_attrs.digest =
		kg_cms_attribute(attributes, KG_OID_MESSAGE_DIGEST);
	return content_attrs;
}

void kg_cms_content_attrs_write(struct der *der,
				const struct kgost_bytes *content_type,
				const u8 *digest, size_t len)
{
	struct kg_cms_attribute_marks marks;

	if (content_type) {
		marks = kg_cms_attribute_begin(der, KG_OID_CONTENT_TYPE);
		kg_der_put(der, BER_OID, content_type->data, content_type->len);
		kg_cms_attribute_end(der, marks);
	}
	marks = kg_cms_attribute_begin(der, KG_OID_MESSAGE_DIGEST);
	kg_der_put(der, BER_OCTET_STRING, digest, len);
	kg_cms_attribute_end(der, marks);
}

int kg_cms_content_attrs_check(const struct kg_cms_content_attrs *content_attrs,
			       const struct ber *content_type, const u8 *digest,
			       size_t len, struct kgost_error *err)
{
	if (content_attrs->digest.tag != BER_OCTET_STRING)
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the messageDigest attribute is missing");
	if (content_type &&
	    !kg_ber_same(&content_attrs->content_type, content_type))
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the contentType attribute %s",
				  content_attrs->content_type.tag ?
					  "does not match the content's type" :
					  "is missing");
	if (content_attrs->digest.len != len ||
	    memcmp(content_attrs->digest.data, digest, len))
		return kg_invalid(
			err, KGOST_FAILURE_CONTENT_CHANGED,
			content_type ?
				"the content does not match its digest: it was changed, or is another file" :
				"it was made over another signature");
	return 0;
}

int kg_cms_check_type_is_data(const struct ber *content_type,
			      struct kgost_error *err)
{
	if (!content_type || kg_ber_oid(content_type) == KG_OID_DATA)
		return 0;
	return kg_invalid(
		err, KGOST_FAILURE_BAD_SIGNATURE,
		"the content is not of the type data, and no attribute covers its type");
}

struct kgost_bytes kg_cms_data_type(void)
{
	const struct kg_oid_row *row = &kg_oids[KG_OID_DATA];

	return (struct kgost_bytes){ row->der, row->len };
}

int kg_cms_hash_attributes(struct kgost_hash *hash, const u8 *attributes,
			   size_t len, u8 *result, struct kgost_error *err)
{
	const u8 tag = BER_SET;
	int ret = kgost_hash_update(hash, &tag, 1, err);

	if (ret)
		return ret;
	ret = kgost_hash_update(hash, attributes + 1, len - 1, err);
	if (ret)
		return ret;
	return kgost_hash_final(hash, result, err);
}

int kg_cms_digest_attributes(enum kgost_hash_id id, const u8 *attributes,
			     size_t len, u8 *digest, struct kgost_error *err)
{
	struct kgost_hash *hash;
	int ret = kgost_hash_new(&hash, id, err);

	if (ret)
		return ret;
	ret = kg_cms_hash_attributes(hash, attributes, len, digest, err);
	kgost_hash_free(hash);
	return ret;
}
