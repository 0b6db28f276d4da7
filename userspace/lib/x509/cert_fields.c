// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Accessors for the fields of a parsed certificate. */
#include "userspace/lib/x509/cert.h"

struct kgost_bytes kgost_cert_der(const struct kgost_cert *cert)
{
	return kg_buf_bytes(&cert->outer.der);
}

const char *kgost_cert_subject(const struct kgost_cert *cert)
{
	return kg_buf_text(&cert->subject.name.text);
}

const char *kgost_cert_issuer(const struct kgost_cert *cert)
{
	return kg_buf_text(&cert->issuer.text);
}

const char *kgost_cert_label(const struct kgost_cert *cert)
{
	return kg_name_label(&cert->subject.name);
}

struct kgost_bytes kgost_cert_subject_der(const struct kgost_cert *cert)
{
	return cert->subject.name.der;
}

struct kgost_bytes kgost_cert_issuer_der(const struct kgost_cert *cert)
{
	return cert->issuer.der;
}

struct kgost_bytes kgost_cert_spki(const struct kgost_cert *cert)
{
	return cert->subject.spki;
}

struct kgost_bytes kgost_cert_serial(const struct kgost_cert *cert)
{
	return cert->serial;
}

struct kgost_bytes kgost_cert_key_id(const struct kgost_cert *cert)
{
	return cert->key_id;
}

struct kgost_bytes kgost_cert_authority_key_id(const struct kgost_cert *cert)
{
	return cert->authority_key_id;
}

int64_t kgost_cert_not_before(const struct kgost_cert *cert)
{
	return cert->not_before;
}

int64_t kgost_cert_not_after(const struct kgost_cert *cert)
{
	return cert->not_after;
}

bool kgost_cert_is_ca(const struct kgost_cert *cert)
{
	return cert->basic.ca;
}

bool kgost_cert_claims_self(const struct kgost_cert *cert)
{
	return kg_cert_is_self_issued(cert) &&
	       kg_key_id_may_match(cert->authority_key_id, cert);
}

unsigned int kgost_cert_key_usage(const struct kgost_cert *cert)
{
	return cert->usage;
}

const char *kgost_cert_email(const struct kgost_cert *cert, size_t index)
{
	return index < cert->emails ? kg_buf_text(&cert->email[index]) : NULL;
}

bool kgost_cert_same(const struct kgost_cert *a, const struct kgost_cert *b)
{
	return a == b ||
	       (kg_bytes_equal(a->outer.signature, b->outer.signature) &&
		kg_bytes_equal(kgost_cert_der(a), kgost_cert_der(b)));
}

bool kgost_cert_has_key(const struct kgost_cert *cert,
			const struct kgost_key *key)
{
	struct kgost_key own = cert->subject.key;

	return own.algorithm && !kg_key_inherit(&own, key, NULL) &&
	       kgost_key_equal(&own, key);
}

void kgost_cert_info(const struct kgost_cert *cert,
		     struct kgost_x509_info *info)
{
	kg_signed_info(&cert->outer, info);
	kg_subject_info(&cert->subject, info);
	info->version = cert->version;
	info->issuer = kgost_cert_issuer(cert);
	info->issuer_der = cert->issuer.der;
	info->extensions = cert->extensions;
}

static struct ber open_list(struct ber_doc *doc, const struct kgost_cert *cert,
			    enum kg_oid id)
{
	struct ber value =
		kg_bytes_open(doc, kg_extension_find(cert->extensions, id));

	return kg_ber_get(&value, BER_SEQUENCE, kg_oids[id].label);
}

struct kgost_bytes kg_cert_issuer_url(const struct kgost_cert *cert)
{
	struct ber_doc doc;
	struct ber list = open_list(&doc, cert, KG_OID_AUTHORITY_INFO);

	while (kg_ber_more(&list)) {
		enum kg_oid method;
		struct ber location = kg_access_read(&list, &method);

		if (method == KG_OID_CA_ISSUERS &&
		    location.tag == KG_GENERAL_URI)
			return kg_contents(&location);
	}
	return (struct kgost_bytes){ 0 };
}

struct kgost_bytes kg_cert_crl_url(const struct kgost_cert *cert)
{
	struct ber_doc doc;
	struct ber list = open_list(&doc, cert, KG_OID_CRL_POINTS);

	while (kg_ber_more(&list)) {
		struct ber names = kg_distribution_point_read(&list);

		while (kg_ber_more(&names)) {
			struct ber name = kg_ber_any(&names, "fullName");

			if (name.tag == KG_GENERAL_URI)
				return kg_contents(&name);
		}
	}
	return (struct kgost_bytes){ 0 };
}
