// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/fields.h"

#include <string.h>

struct kg_cms_algorithm kg_cms_algorithm_read(struct ber *in, u32 tag,
					      const char *field)
{
	struct ber sequence = kg_ber_get(in, tag, field);
	struct kg_cms_algorithm algorithm;

	algorithm.oid = kg_ber_get(&sequence, BER_OID, field);
	algorithm.id = kg_ber_oid(&algorithm.oid);
	algorithm.parameters =
		kg_ber_more(&sequence) ?
			kg_ber_any(&sequence, field) :
			kg_ber_optional(&sequence, BER_NULL, field);
	kg_ber_end(&sequence);
	return algorithm;
}

void kg_cms_algorithm_write(struct der *der, u8 tag, enum kg_oid oid)
{
	size_t mark = kg_der_begin(der, tag);

	kg_der_oid(der, oid);
	if (oid == KG_OID_GOST94 || oid == KG_OID_HMAC_GOST94 ||
	    oid == KG_OID_KEY_94 || oid == KG_OID_KEY_2001)
		kg_der_null(der);
	kg_der_end(der, mark);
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
	/*
	 * Some programs name the only parameter set that RFC 4490, 2.1 allows.
	 */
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
	struct ber key_id = kg_ber_get(in, tag, "subjectKeyIdentifier");

	if (!key_id.len)
		kg_ber_fail(&key_id, "is empty");
	return (struct kgost_bytes){ key_id.data, key_id.len };
}

struct kg_cert_id kg_cms_cert_id_read(struct ber *in)
{
	const u32 tag = BER_CONTEXT_PRIMITIVE(0);

	if (kg_ber_peek(in) != tag)
		return kg_issuer_serial_read(in);
	return (struct kg_cert_id){ .key_id = kg_cms_key_id_read(in, tag) };
}

void kg_cms_cert_id_write(struct der *der, const struct kgost_cert *cert,
			  unsigned int flags)
{
	const struct kgost_bytes key_id = kgost_cert_key_id(cert);

	if (flags & KGOST_CMS_KEY_ID)
		kg_der_put(der, BER_CONTEXT_PRIMITIVE(0), key_id.data,
			   key_id.len);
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
