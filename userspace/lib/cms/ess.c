// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The signingCertificate attribute, versions 1 and 2 (RFC 2634, RFC 5035). */
#include <nettle/nettle-meta.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>
#include <string.h>

#include "userspace/lib/cms/signed.h"

#define DIRECTORY_NAME BER_CONTEXT(4)

static void read_issuer_serial(struct kg_cert_id *id, struct ber *in)
{
	struct ber names = kg_ber_get(in, BER_SEQUENCE, "issuer");
	struct ber serial = kg_ber_get(in, BER_INTEGER, "serialNumber");
	struct ber name = kg_ber_optional(&names, DIRECTORY_NAME, "issuer");

	id->issuer = (struct kgost_bytes){ name.data, name.len };
	id->serial = (struct kgost_bytes){ serial.data, serial.len };
}

struct kg_ess_cert kg_ess_read(const struct ber *attributes, enum kg_oid type)
{
	struct ber value = kg_cms_attribute(attributes, type);
	struct kg_ess_cert ess = { 0 };
	struct ber certs, cert, issuer_serial;

	if (!value.tag)
		return ess;
	certs = kg_ber_get(&value, BER_SEQUENCE, "certs");
	cert = kg_ber_get(&certs, BER_SEQUENCE, "ESSCertID");
	if (type == KG_OID_SIGNING_CERT)
		ess.algorithm.id = KG_OID_SHA1;
	else if (kg_ber_peek(&cert) != BER_SEQUENCE)
		ess.algorithm.id = KG_OID_SHA256;
	else
		ess.algorithm = kg_cms_algorithm_read(&cert, BER_SEQUENCE,
						      "hashAlgorithm");
	ess.hash = kg_ber_get(&cert, BER_OCTET_STRING, "certHash");
	issuer_serial = kg_ber_optional(&cert, BER_SEQUENCE, "issuerSerial");
	if (issuer_serial.tag)
		read_issuer_serial(&ess.id, &issuer_serial);
	return ess;
}

/* The attribute's defaults are SHA-1 and SHA-256, even under a GOST key. */
static const struct nettle_hash *nist_hash(enum kg_oid oid)
{
	switch (oid) {
	case KG_OID_SHA1:
		return &nettle_sha1;
	case KG_OID_SHA256:
		return &nettle_sha256;
	case KG_OID_SHA384:
		return &nettle_sha384;
	case KG_OID_SHA512:
		return &nettle_sha512;
	default:
		return NULL;
	}
}

static int hash_cert(const struct kg_cms_algorithm *algorithm,
		     struct kgost_bytes cert, u8 *digest, size_t *len,
		     struct kgost_error *err)
{
	const struct nettle_hash *nist = nist_hash(algorithm->id);
	enum kgost_hash_id hash;
	union {
		struct sha1_ctx sha1;
		struct sha256_ctx sha256;
		struct sha512_ctx sha512;
	} state;
	int ret;

	if (nist) {
		*len = nist->digest_size;
		nist->init(&state);
		nist->update(&state, cert.len, cert.data);
		nist->digest(&state, *len, digest);
		return 0;
	}
	ret = kg_cms_hash(algorithm, &hash, err);
	if (ret)
		return ret;
	*len = kgost_hash_size(hash);
	return kgost_digest(hash, cert.data, cert.len, digest, err);
}

int kg_ess_check(const struct kg_ess_cert *ess, const struct kgost_cert *cert,
		 struct kgost_error *err)
{
	u8 digest[KGOST_MAX_DIGEST];
	size_t len;
	int ret;

	if (!ess->hash.tag)
		return 0;
	ret = hash_cert(&ess->algorithm, kgost_cert_der(cert), digest, &len,
			err);
	if (ret)
		return ret;
	if (ess->hash.len == len && !memcmp(ess->hash.data, digest, len) &&
	    (!ess->id.issuer.len || kg_cert_id_matches(&ess->id, cert)))
		return 0;
	return kg_invalid(
		err, KGOST_FAILURE_BAD_SIGNATURE,
		"the signingCertificate attribute names another certificate than that of %s",
		kgost_cert_label(cert));
}

static void write_issuer_serial(struct der *der, const struct kgost_cert *cert)
{
	const struct kgost_bytes issuer = kgost_cert_issuer_der(cert);
	const struct kgost_bytes serial = kgost_cert_serial(cert);
	const size_t issuer_serial = kg_der_begin(der, BER_SEQUENCE);
	const size_t names = kg_der_begin(der, BER_SEQUENCE);

	kg_der_put(der, DIRECTORY_NAME, issuer.data, issuer.len);
	kg_der_end(der, names);
	kg_der_put(der, BER_INTEGER, serial.data, serial.len);
	kg_der_end(der, issuer_serial);
}

int kg_ess_write(struct der *der, const struct kgost_cert *cert,
		 enum kgost_hash_id hash, struct kgost_error *err)
{
	const struct kgost_bytes bytes = kgost_cert_der(cert);
	struct kg_cms_attribute_marks marks;
	size_t value, certs, cert_id;
	u8 digest[KGOST_MAX_DIGEST];
	int ret = kgost_digest(hash, bytes.data, bytes.len, digest, err);

	if (ret)
		return ret;
	marks = kg_cms_attribute_begin(der, KG_OID_SIGNING_CERT_V2);
	value = kg_der_begin(der, BER_SEQUENCE);
	certs = kg_der_begin(der, BER_SEQUENCE);
	cert_id = kg_der_begin(der, BER_SEQUENCE);
	kg_cms_algorithm_write(der, BER_SEQUENCE, kg_hash_oid(hash));
	kg_der_put(der, BER_OCTET_STRING, digest, kgost_hash_size(hash));
	write_issuer_serial(der, cert);
	kg_der_end(der, cert_id);
	kg_der_end(der, certs);
	kg_der_end(der, value);
	kg_cms_attribute_end(der, marks);
	return 0;
}
