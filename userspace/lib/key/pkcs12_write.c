// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing a PFX: the certificates in an encrypted part, then a shrouded key. */
#include <kgost/text.h>

#include "userspace/lib/key/container.h"

/* localKeyID and friendlyName, which link the key to its certificate. */
struct bag_attributes {
	u8 id[KG_KEY_ID_SIZE];
	struct kgost_buf name; /* in UTF-16 */
};

/*
 * The marks of two open elements: a SEQUENCE that starts with an OID, and the
 * value that follows the OID.
 */
struct typed {
	size_t sequence;
	size_t value;
};

static struct typed typed_begin(struct der *der, enum kg_oid type, u8 tag)
{
	struct typed marks = { .sequence = kg_der_begin(der, BER_SEQUENCE) };

	kg_der_oid(der, type);
	marks.value = kg_der_begin(der, tag);
	return marks;
}

static void typed_end(struct der *der, struct typed marks)
{
	kg_der_end(der, marks.value);
	kg_der_end(der, marks.sequence);
}

static void put_typed(struct der *der, enum kg_oid type, u8 outer, u8 inner,
		      const void *data, size_t len)
{
	const struct typed marks = typed_begin(der, type, outer);

	kg_der_put(der, inner, data, len);
	typed_end(der, marks);
}

static void put_octets(struct der *der, enum kg_oid type, const void *data,
		       size_t len)
{
	put_typed(der, type, BER_CONTEXT(0), BER_OCTET_STRING, data, len);
}

/* @attributes may be NULL. */
static void bag_end(struct der *der, struct typed bag,
		    const struct bag_attributes *attributes)
{
	kg_der_end(der, bag.value);
	if (attributes) {
		const size_t set = kg_der_begin(der, BER_SET);

		put_typed(der, KG_OID_LOCAL_KEY_ID, BER_SET, BER_OCTET_STRING,
			  attributes->id, sizeof(attributes->id));
		if (attributes->name.len)
			put_typed(der, KG_OID_FRIENDLY_NAME, BER_SET,
				  BER_BMP_STRING, attributes->name.data,
				  attributes->name.len);
		kg_der_end_sorted(der, set);
	}
	kg_der_end(der, bag.sequence);
}

static int write_cert_bags(struct der *der, const struct kgost_buf *certs,
			   const struct bag_attributes *attributes,
			   struct kgost_error *err)
{
	const size_t bags = kg_der_begin(der, BER_SEQUENCE);
	struct ber_doc doc;
	struct ber in = kg_ber_open(&doc, certs->data, certs->len);

	for (; kg_ber_more(&in); attributes = NULL) {
		const struct ber cert =
			kg_ber_get(&in, BER_SEQUENCE, "Certificate");
		const struct typed bag =
			typed_begin(der, KG_OID_CERT_BAG, BER_CONTEXT(0));

		put_octets(der, KG_OID_X509_CERTIFICATE, cert.raw,
			   cert.raw_len);
		bag_end(der, bag, attributes);
	}
	kg_der_end(der, bags);
	return kg_ber_check(&doc, "certificate", err);
}

static int write_cert_part(struct der *der, const struct kgost_buf *certs,
			   const struct bag_attributes *attributes,
			   const struct kgost_protection *protection,
			   struct kgost_error *err)
{
	const struct typed part =
		typed_begin(der, KG_OID_ENCRYPTED_DATA, BER_CONTEXT(0));
	const size_t encrypted = kg_der_begin(der, BER_SEQUENCE);
	struct der bags = kg_der_new();
	int ret = write_cert_bags(&bags, certs, attributes, err);
	size_t info;

	kg_der_uint(der, 0);
	info = kg_der_begin(der, BER_SEQUENCE);
	kg_der_oid(der, KG_OID_DATA);
	if (ret)
		kg_der_free(&bags);
	else
		ret = kg_encrypted_write(der, BER_CONTEXT_PRIMITIVE(0), &bags,
					 protection, err);
	kg_der_end(der, info);
	kg_der_end(der, encrypted);
	typed_end(der, part);
	return ret;
}

static void write_key_part(struct der *der, const struct kgost_buf *shrouded,
			   const struct bag_attributes *attributes)
{
	const struct typed part = typed_begin(der, KG_OID_DATA, BER_CONTEXT(0));
	const size_t octets = kg_der_begin(der, BER_OCTET_STRING);
	const size_t bags = kg_der_begin(der, BER_SEQUENCE);
	const struct typed bag =
		typed_begin(der, KG_OID_SHROUDED_KEY_BAG, BER_CONTEXT(0));

	kg_der_raw(der, shrouded->data, shrouded->len);
	bag_end(der, bag, attributes);
	kg_der_end(der, bags);
	kg_der_end(der, octets);
	typed_end(der, part);
}

static int write_safe(const struct kgost_key *key,
		      const struct kgost_buf *certs,
		      const struct bag_attributes *attributes,
		      const struct kgost_protection *protection,
		      struct kgost_buf *safe, struct kgost_error *err)
{
	struct der der = kg_der_new();
	const size_t parts = kg_der_begin(&der, BER_SEQUENCE);
	struct kgost_buf shrouded = { 0 };
	int ret = kgost_key_write_encrypted(key, protection, &shrouded, err);

	if (!ret && certs->len)
		ret = write_cert_part(&der, certs, attributes, protection, err);
	if (ret) {
		kg_der_free(&der);
	} else {
		write_key_part(&der, &shrouded, attributes);
		kg_der_end(&der, parts);
		ret = kg_der_finish(&der, safe, err);
	}
	kgost_buf_free(&shrouded);
	return ret;
}

static int write_pfx(const struct kgost_buf *safe, const struct kg_kdf *kdf,
		     const u8 *mac, struct kgost_buf *out,
		     struct kgost_error *err)
{
	struct der der = kg_der_new();
	const size_t pfx = kg_der_begin(&der, BER_SEQUENCE);
	size_t mac_data, digest_info, algorithm;

	kg_der_uint(&der, 3);
	put_octets(&der, KG_OID_DATA, safe->data, safe->len);
	mac_data = kg_der_begin(&der, BER_SEQUENCE);
	digest_info = kg_der_begin(&der, BER_SEQUENCE);
	algorithm = kg_der_begin(&der, BER_SEQUENCE);
	kg_der_oid(&der, kdf->hash->digest_oid);
	kg_der_end(&der, algorithm);
	kg_der_put(&der, BER_OCTET_STRING, mac, kg_kdf_hash_size(kdf->hash));
	kg_der_end(&der, digest_info);
	kg_kdf_write(&der, kdf);
	kg_der_end(&der, mac_data);
	kg_der_end(&der, pfx);
	return kg_der_finish(&der, out, err);
}

int kgost_key_write_pkcs12(const struct kgost_key *key,
			   const struct kgost_buf *certs, const char *name,
			   const struct kgost_protection *protection,
			   struct kgost_buf *out, struct kgost_error *err)
{
	struct kg_password password = kg_password_known(protection->password);
	struct kgost_buf safe = { 0 };
	struct bag_attributes attributes = { 0 };
	u8 mac[KGOST_MAX_DIGEST];
	struct kg_pbe pbe;
	int ret;

	kg_key_identifier(key, attributes.id);
	/*
	 * The MAC uses the same hash as the cipher's KDF, with a salt of its
	 * own.
	 */
	ret = kg_pbe_new(&pbe, protection, err);
	if (!ret && name)
		ret = kgost_text_convert("UTF-8", "UTF-16BE", name,
					 strlen(name), &attributes.name, err);
	if (!ret)
		ret = write_safe(key, certs, &attributes, protection, &safe,
				 err);
	if (!ret)
		ret = kg_pkcs12_mac(&pbe.kdf, !pbe.kdf.hash->nettle, &password,
				    &safe, mac, err);
	if (!ret)
		ret = write_pfx(&safe, &pbe.kdf, mac, out, err);
	kgost_buf_free(&attributes.name);
	kgost_buf_free(&safe);
	return ret;
}
