// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/fields.h"

#include <string.h>

struct kg_cms_algorithm kg_cms_algorithm_read(struct ber *in, u32 tag,
					      const char *field)
{
	struct ber sequence = ber_get(in, tag, field);
	struct kg_cms_algorithm algorithm;

	algorithm.oid = ber_get(&sequence, BER_OID, field);
	algorithm.id = ber_oid(&algorithm.oid);
	algorithm.parameters = ber_more(&sequence) ?
				       ber_any(&sequence, field) :
				       ber_optional(&sequence, BER_NULL, field);
	ber_end(&sequence);
	return algorithm;
}

void kg_cms_algorithm_write(struct der *der, u8 tag, enum kg_oid oid)
{
	size_t mark = der_begin(der, tag);

	der_oid(der, oid);
	if (oid == KG_OID_GOST94 || oid == KG_OID_HMAC_GOST94 ||
	    oid == KG_OID_KEY_94 || oid == KG_OID_KEY_2001)
		der_null(der);
	der_end(der, mark);
}

int kg_cms_hash(const struct kg_cms_algorithm *algorithm,
		enum kgost_hash_id *hash, struct kgost_error *err)
{
	const struct ber *parameters = &algorithm->parameters;
	char text[KG_OID_TEXT_SIZE];

	if (!kg_hash_by_oid(algorithm->id, hash))
		return kg_unsupported_oid(&algorithm->oid, "digest algorithm",
					  err);
	if (!parameters->tag || parameters->tag == BER_NULL)
		return 0;
	/* Some programs spell out the one set that RFC 4490, 2.1 allows. */
	if (*hash == KGOST_GOST94 && parameters->tag == BER_OID &&
	    !strcmp(kg_oid_to_text(text, parameters->data, parameters->len),
		    kg_sboxes[KG_SBOX_HASH_CRYPTOPRO].oid))
		return 0;
	return kg_fail(err, KGOST_UNSUPPORTED,
		       "%s is given parameters that CMS does not allow",
		       kg_oids[algorithm->id].label);
}

int kg_cms_check_hash(enum kgost_hash_id hash, struct kgost_error *err)
{
	if (hash == KGOST_STREEBOG256 || hash == KGOST_STREEBOG512 ||
	    hash == KGOST_GOST94)
		return 0;
	return kg_fail(err, KGOST_ARGUMENT,
		       "CMS takes only streebog256, streebog512 and gost94");
}

struct kgost_bytes kg_cms_key_id_read(struct ber *in, u32 tag)
{
	struct ber key_id = ber_get(in, tag, "subjectKeyIdentifier");

	if (!key_id.len)
		ber_fail(&key_id, "is empty");
	return (struct kgost_bytes){ key_id.data, key_id.len };
}

struct kg_cert_id kg_cms_cert_id_read(struct ber *in)
{
	const u32 tag = BER_CONTEXT_PRIMITIVE(0);

	if (ber_peek(in) != tag)
		return kg_issuer_serial_read(in);
	return (struct kg_cert_id){ .key_id = kg_cms_key_id_read(in, tag) };
}

void kg_cms_cert_id_write(struct der *der, const struct kgost_cert *cert,
			  unsigned int flags)
{
	const struct kgost_bytes key_id = kgost_cert_key_id(cert);

	if (flags & KGOST_CMS_KEY_ID)
		der_put(der, BER_CONTEXT_PRIMITIVE(0), key_id.data, key_id.len);
	else
		kg_issuer_serial_write(der, cert);
}

int kg_cms_check_cert_id(const struct kgost_cert *cert, unsigned int flags,
			 struct kgost_error *err)
{
	if (!(flags & KGOST_CMS_KEY_ID) || kgost_cert_key_id(cert).len)
		return 0;
	return kg_fail(
		err, KGOST_ARGUMENT,
		"the certificate of %s has no key identifier; name it by issuer and serial number",
		kgost_cert_label(cert));
}

struct ber kg_cms_attribute_read(struct ber *in, enum kg_oid *type)
{
	struct ber attribute = ber_get(in, BER_SEQUENCE, "attribute");
	struct ber oid = ber_get(&attribute, BER_OID, "attrType");
	struct ber values = ber_get(&attribute, BER_SET, "attrValues");

	ber_end(&attribute);
	*type = ber_oid(&oid);
	return values;
}

struct ber kg_cms_attribute(const struct ber *attributes, enum kg_oid type)
{
	struct ber value = { .doc = attributes->doc, .data = attributes->data };
	struct ber in = *attributes;

	for (in.pos = 0; ber_more(&in);) {
		enum kg_oid found;
		struct ber values = kg_cms_attribute_read(&in, &found);
		const bool repeated = value.tag;

		if (found != type)
			continue;
		value = ber_any(&values, kg_oids[type].label);
		if (repeated || ber_more(&values))
			ber_fail(&value, "is given more than once");
	}
	return value;
}

struct kg_cms_attribute_marks kg_cms_attribute_begin(struct der *der,
						     enum kg_oid type)
{
	struct kg_cms_attribute_marks marks;

	marks.attribute = der_begin(der, BER_SEQUENCE);
	der_oid(der, type);
	marks.values = der_begin(der, BER_SET);
	return marks;
}

void kg_cms_attribute_end(struct der *der, struct kg_cms_attribute_marks marks)
{
	der_end_sorted(der, marks.values);
	der_end(der, marks.attribute);
}

struct kg_cms_binding kg_cms_binding_read(const struct ber *attributes)
{
	struct kg_cms_binding binding;

	binding.content_type =
		kg_cms_attribute(attributes, KG_OID_CONTENT_TYPE);
	binding.digest = kg_cms_attribute(attributes, KG_OID_MESSAGE_DIGEST);
	return binding;
}

void kg_cms_binding_write(struct der *der,
			  const struct kgost_bytes *content_type,
			  const u8 *digest, size_t len)
{
	struct kg_cms_attribute_marks marks;

	if (content_type) {
		marks = kg_cms_attribute_begin(der, KG_OID_CONTENT_TYPE);
		der_put(der, BER_OID, content_type->data, content_type->len);
		kg_cms_attribute_end(der, marks);
	}
	marks = kg_cms_attribute_begin(der, KG_OID_MESSAGE_DIGEST);
	der_put(der, BER_OCTET_STRING, digest, len);
	kg_cms_attribute_end(der, marks);
}

int kg_cms_binding_check(const struct kg_cms_binding *binding,
			 const struct ber *content_type, const u8 *digest,
			 size_t len, struct kgost_error *err)
{
	if (binding->digest.tag != BER_OCTET_STRING)
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the messageDigest attribute is missing");
	if (content_type && !ber_same(&binding->content_type, content_type))
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the contentType attribute %s",
				  binding->content_type.tag ?
					  "does not match the content's type" :
					  "is missing");
	if (binding->digest.len != len ||
	    memcmp(binding->digest.data, digest, len))
		return kg_invalid(
			err, KGOST_FAILURE_CONTENT_CHANGED,
			content_type ?
				"the content does not match its digest: it was changed, or is another file" :
				"it was made over another signature");
	return 0;
}

int kg_cms_check_unbound(const struct ber *content_type,
			 struct kgost_error *err)
{
	if (!content_type || ber_oid(content_type) == KG_OID_DATA)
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

	ret = ret ?: kgost_hash_update(hash, attributes + 1, len - 1, err);
	return ret ?: kgost_hash_final(hash, result, err);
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
