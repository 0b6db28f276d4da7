/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A parsed certificate. */
#ifndef KG_X509_CERT_H
#define KG_X509_CERT_H

#include <stdatomic.h>

#include "userspace/lib/x509/extension.h"
#include "userspace/lib/x509/subject.h"

struct kgost_cert {
	atomic_size_t references;
	struct kg_signed outer;
	unsigned int version;
	struct kgost_bytes serial;
	struct kg_name issuer;
	s64 not_before, not_after;
	struct kg_subject subject;

	struct kgost_bytes extensions;
	struct kgost_bytes key_id, authority_key_id;
	bool has_basic, has_usage, has_purposes;
	struct kg_basic_constraints basic;
	unsigned int usage;
	struct kgost_bytes purposes; /* the contents of extKeyUsage */
	/* The OID of a critical extension that kgost does not enforce. */
	struct kgost_bytes unenforced;

	struct kgost_buf *email;
	size_t emails;
};

static inline bool kg_cert_is_self_issued(const struct kgost_cert *cert)
{
	return kg_name_matches(&cert->issuer, &cert->subject.name);
}

/*
 * Whether @issuer may be the one that @authority_key_id names. The result is
 * false only if both key identifiers are present and differ.
 */
static inline bool kg_key_id_may_match(struct kgost_bytes authority_key_id,
				       const struct kgost_cert *issuer)
{
	return !authority_key_id.len || !issuer->key_id.len ||
	       kg_bytes_equal(authority_key_id, issuer->key_id);
}

/* Whether keyUsage is absent, or has one of the bits in @usage. */
static inline bool kg_cert_permits(const struct kgost_cert *cert,
				   unsigned int usage)
{
	return !cert->has_usage || cert->usage & usage;
}

/* As kg_invalid(), with the label of @cert before the literal @format. */
#define kg_cert_fail(err, failure, cert, format, ...)                    \
	kg_invalid(err, failure, "'%s' " format, kgost_cert_label(cert), \
		   ##__VA_ARGS__)

/*
 * Checks that @cert may sign certificates. A self-issued anchor may do so
 * without basicConstraints.
 */
int kg_cert_may_issue(const struct kgost_cert *cert, bool is_anchor,
		      struct kgost_error *err);
int kg_cert_may_sign_crls(const struct kgost_cert *cert,
			  struct kgost_error *err);

/*
 * These return the first URL of the issuer's certificate, and of its CRL. The
 * result is empty if there is none.
 */
struct kgost_bytes kg_cert_issuer_url(const struct kgost_cert *cert);
struct kgost_bytes kg_cert_crl_url(const struct kgost_cert *cert);

#endif
