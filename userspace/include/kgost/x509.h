/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Reading certificates, requests and CRLs (RFC 5280, 2986, 4491 and 9215), and
 * deciding whether to trust them. <kgost/ca.h> makes them.
 *
 * A parsed object never changes, and any number of threads may use it. What an
 * accessor returns lasts as long as the object. Text is UTF-8 from the input:
 * pass it through kgost_escape() on its way to a terminal.
 */
#ifndef KGOST_X509_H
#define KGOST_X509_H

#include <kgost/key.h>

KGOST_BEGIN_DECLS

/* Exceeding one of these limits gives KGOST_LIMIT. */
#define KGOST_CERT_MAX_SIZE ((size_t)1 << 20) /* a certificate or a request */
#define KGOST_MAX_EXTENSIONS 256 /* in one list */
#define KGOST_NAME_MAX_ATTRIBUTES 256
#define KGOST_CHAIN_MAX_LENGTH 16
#define KGOST_CHAIN_MAX_STEPS 256 /* issuers and CRLs tried for one chain */
#define KGOST_BUNDLE_MAX_SIZE 8192 /* certificates and CRLs in one file */

/* Bytes inside an object. If they are absent, @len is 0. */
struct kgost_bytes {
	const uint8_t *data;
	size_t len;
};

/* The bits of keyUsage, in the order of RFC 5280, 4.2.1.3. */
enum {
	KGOST_USAGE_DIGITAL_SIGNATURE = 1 << 0,
	KGOST_USAGE_NON_REPUDIATION = 1 << 1,
	KGOST_USAGE_KEY_ENCIPHERMENT = 1 << 2,
	KGOST_USAGE_DATA_ENCIPHERMENT = 1 << 3,
	KGOST_USAGE_KEY_AGREEMENT = 1 << 4,
	KGOST_USAGE_KEY_CERT_SIGN = 1 << 5,
	KGOST_USAGE_CRL_SIGN = 1 << 6,
	KGOST_USAGE_ENCIPHER_ONLY = 1 << 7,
	KGOST_USAGE_DECIPHER_ONLY = 1 << 8,
};

/* What a key is to be used for. An absent extension allows every use. */
enum kgost_purpose {
	KGOST_PURPOSE_ANY = 0,
	KGOST_PURPOSE_SIGN = 1, /* digitalSignature or nonRepudiation */
	KGOST_PURPOSE_SIGN_MAIL = 2, /* those, and emailProtection */
	KGOST_PURPOSE_SIGN_CODE = 3, /* digitalSignature, and codeSigning */
	KGOST_PURPOSE_ENCRYPT = 4, /* keyAgreement or keyEncipherment */
	KGOST_PURPOSE_TIMESTAMP = 5, /* timeStamping, which must be present */
	KGOST_PURPOSE_AGREE = 6, /* keyAgreement (RFC 9215, 4.4) */
};

/* Certificates. Those with a key that is not GOST, such as RSA, parse too. */
struct kgost_cert;

int kgost_cert_parse(struct kgost_cert **cert, const void *ber, size_t len,
		     struct kgost_error *err);
/* Takes another reference. kgost_cert_free() drops one, and accepts NULL. */
struct kgost_cert *kgost_cert_ref(const struct kgost_cert *cert);
void kgost_cert_free(struct kgost_cert *cert);

/* The certificate as it was received. */
struct kgost_bytes kgost_cert_der(const struct kgost_cert *cert);
/* "C=RU, O=Example, CN=Root", in the certificate's own order. */
const char *kgost_cert_subject(const struct kgost_cert *cert);
const char *kgost_cert_issuer(const struct kgost_cert *cert);
/* A name for messages: the common name if there is one, or else the subject. */
const char *kgost_cert_label(const struct kgost_cert *cert);
/* These return whole DER elements, with their tags and lengths. */
struct kgost_bytes kgost_cert_subject_der(const struct kgost_cert *cert);
struct kgost_bytes kgost_cert_issuer_der(const struct kgost_cert *cert);
struct kgost_bytes kgost_cert_spki(const struct kgost_cert *cert);
/* The contents of the INTEGER, with any leading zero. */
struct kgost_bytes kgost_cert_serial(const struct kgost_cert *cert);
struct kgost_bytes kgost_cert_key_id(const struct kgost_cert *cert);
struct kgost_bytes kgost_cert_authority_key_id(const struct kgost_cert *cert);
int64_t kgost_cert_not_before(const struct kgost_cert *cert);
int64_t kgost_cert_not_after(const struct kgost_cert *cert);
/* Whether basicConstraints marks it as a CA. */
bool kgost_cert_is_ca(const struct kgost_cert *cert);
/*
 * Whether its issuer is its subject, and its two key identifiers do not differ.
 * The signature is not checked.
 */
bool kgost_cert_claims_self(const struct kgost_cert *cert);
/* Returns the KGOST_USAGE_ bits, or 0 if there is no keyUsage. */
unsigned int kgost_cert_key_usage(const struct kgost_cert *cert);
/*
 * Returns an address from subjectAltName or the subject, or NULL after the
 * last.
 */
const char *kgost_cert_email(const struct kgost_cert *cert, size_t index);

bool kgost_cert_same(const struct kgost_cert *a, const struct kgost_cert *b);
/* Whether two Names are equal, ignoring string types, case and spacing. */
bool kgost_name_equal(struct kgost_bytes a, struct kgost_bytes b);

/* Returns KGOST_INVALID if keyUsage or extKeyUsage forbids @purpose. */
int kgost_cert_allows(const struct kgost_cert *cert, enum kgost_purpose purpose,
		      struct kgost_error *err);
/* Whether @key, private or public, is the one in @cert. */
bool kgost_cert_has_key(const struct kgost_cert *cert,
			const struct kgost_key *key);

/* A list that holds a reference to each member. Start with all zeros. */
struct kgost_certs {
	struct kgost_cert **cert;
	size_t count;
};

int kgost_certs_add(struct kgost_certs *certs, const struct kgost_cert *cert,
		    struct kgost_error *err);
/* Parses one certificate, and adds it. */
int kgost_certs_parse(struct kgost_certs *certs, const void *ber, size_t len,
		      struct kgost_error *err);
/*
 * Adds the certificates of a file in any encoding, of a PKCS#7 bundle (.p7b),
 * or of the files directly in a directory, where files of other kinds are
 * skipped. It is an error to find none. Errors do not repeat @path.
 */
int kgost_certs_load(struct kgost_certs *certs, const char *path,
		     struct kgost_error *err);
void kgost_certs_free(struct kgost_certs *certs);

/* CRLs. These functions work like those for certificates. */
struct kgost_crl;

int kgost_crl_parse(struct kgost_crl **crl, const void *ber, size_t len,
		    struct kgost_error *err);
struct kgost_crl *kgost_crl_ref(const struct kgost_crl *crl);
void kgost_crl_free(struct kgost_crl *crl);
struct kgost_bytes kgost_crl_der(const struct kgost_crl *crl);

struct kgost_crls {
	struct kgost_crl **crl;
	size_t count;
};

int kgost_crls_add(struct kgost_crls *crls, const struct kgost_crl *crl,
		   struct kgost_error *err);
int kgost_crls_parse(struct kgost_crls *crls, const void *ber, size_t len,
		     struct kgost_error *err);
int kgost_crls_load(struct kgost_crls *crls, const char *path,
		    struct kgost_error *err);
void kgost_crls_free(struct kgost_crls *crls);

/* PKCS#10 requests. */
struct kgost_request;

int kgost_request_parse(struct kgost_request **request, const void *ber,
			size_t len, struct kgost_error *err);
void kgost_request_free(struct kgost_request *request);
/* Checks that it is signed with the key that it holds. */
int kgost_request_verify(const struct kgost_request *request,
			 struct kgost_error *err);

/* Certificates and CRLs that came with a message. Start with all zeros. */
struct kgost_bundle {
	struct kgost_certs certs;
	struct kgost_crls crls;
};

/* Adds a certificate, a CRL, or those in a SignedData; ignores other kinds. */
int kgost_bundle_add(struct kgost_bundle *bundle,
		     const struct kgost_object *object,
		     struct kgost_error *err);
void kgost_bundle_free(struct kgost_bundle *bundle);

/* A trust store. Fill it first; any number of threads may then use it. */
struct kgost_trust;

/* A new store is empty, and verifies at the present time. */
int kgost_trust_new(struct kgost_trust **trust, struct kgost_error *err);
void kgost_trust_free(struct kgost_trust *trust);

int kgost_trust_add_anchors(struct kgost_trust *trust,
			    const struct kgost_certs *anchors,
			    struct kgost_error *err);
/* Adds certificates that may be signers or issuers, but are not anchors. */
int kgost_trust_add_certs(struct kgost_trust *trust,
			  const struct kgost_certs *certs,
			  struct kgost_error *err);
int kgost_trust_add_crls(struct kgost_trust *trust,
			 const struct kgost_crls *crls,
			 struct kgost_error *err);

/* Set as the time of verification, this turns the checks of dates off. */
#define KGOST_TIME_ANY INT64_MIN
void kgost_trust_set_time(struct kgost_trust *trust, int64_t seconds);
int64_t kgost_trust_time(const struct kgost_trust *trust);

/* With this set, kgost_trust_verify() and _verify_key() accept everything. */
void kgost_trust_set_no_chain(struct kgost_trust *trust, bool no_chain);
bool kgost_trust_no_chain(const struct kgost_trust *trust);

/* Returns all of the store's certificates, including the anchors. */
const struct kgost_certs *kgost_trust_certs(const struct kgost_trust *trust);

/*
 * Makes a copy of the public key. A key without parameters inherits them from
 * its issuer (RFC 4491, 2.3), which is sought in @trust and @extra; either may
 * be NULL. The result is KGOST_INVALID if no issuer has them.
 */
int kgost_cert_key(struct kgost_key **key, const struct kgost_cert *cert,
		   const struct kgost_trust *trust,
		   const struct kgost_bundle *extra, struct kgost_error *err);

/*
 * Finds a valid path from @cert to an anchor (RFC 5280, 6), or fails with
 * KGOST_INVALID, naming the certificate and the reason. A certificate that is
 * itself an anchor needs no issuer. @extra may be NULL, and nothing in it is an
 * anchor. Unless @chain is NULL, the path is added to it, from @cert to the
 * anchor.
 *
 * Every certificate below the anchor is looked up in the CRLs of its issuer. If
 * @trust has any CRLs, a current one of them must cover @cert itself.
 */
int kgost_trust_verify(const struct kgost_trust *trust,
		       const struct kgost_cert *cert,
		       enum kgost_purpose purpose,
		       const struct kgost_bundle *extra,
		       struct kgost_certs *chain, struct kgost_error *err);

/*
 * As kgost_trust_verify(), for a public key. It is trusted if a certificate in
 * @trust or @extra holds it, and that certificate is an anchor or leads to one.
 */
int kgost_trust_verify_key(const struct kgost_trust *trust,
			   const struct kgost_key *key,
			   enum kgost_purpose purpose,
			   const struct kgost_bundle *extra,
			   struct kgost_certs *chain, struct kgost_error *err);

/*
 * Checks the signature on @cert and nothing else, with its own key or that of
 * any certificate in @trust or @extra.
 */
int kgost_cert_check_signature(const struct kgost_cert *cert,
			       const struct kgost_trust *trust,
			       const struct kgost_bundle *extra,
			       struct kgost_error *err);

/*
 * Checks the signature of @request. Anyone can make a request, so this fails if
 * @trust has anchors, unless "no chain" is set.
 */
int kgost_trust_verify_request(const struct kgost_trust *trust,
			       const struct kgost_request *request,
			       struct kgost_error *err);

/*
 * Checks that @crl is current, and is signed by a certificate that may sign
 * CRLs and leads to an anchor. With "no chain" set, only the signature is
 * checked.
 */
int kgost_trust_verify_crl(const struct kgost_trust *trust,
			   const struct kgost_crl *crl,
			   const struct kgost_bundle *extra,
			   struct kgost_certs *chain, struct kgost_error *err);

KGOST_END_DECLS

#endif
