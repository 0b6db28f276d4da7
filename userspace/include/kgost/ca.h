/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Making certificates, requests and CRLs. Each function appends DER to @out. */
#ifndef KGOST_CA_H
#define KGOST_CA_H

#include <kgost/inspect.h>

KGOST_BEGIN_DECLS

/*
 * Encodes "C=RU, O=Example, CN=Root" or "/C=RU/O=Example/CN=Root", in the order
 * given. A comma or slash separates attributes only if "NAME=" follows it. A
 * backslash quotes the next character, or starts a byte in hex. A value may be
 * given in DER, as "#" and hex digits.
 */
int kgost_name_parse(const char *text, struct kgost_buf *out,
		     struct kgost_error *err);

/*
 * The contents of a new certificate. Lists end with NULL, and any member may be
 * left as 0.
 */
struct kgost_cert_params {
	/*
	 * "general", "sign", "encrypt", "module", "ima" or "ca". The default is
	 * "sign" for a qualified certificate, and otherwise "general".
	 */
	const char *profile;
	const char *subject; /* as kgost_name_parse() takes it */
	struct kgost_bytes serial; /* big-endian; the default is random */
	const int64_t *not_before; /* the default is now */
	const int64_t *not_after;
	/* This applies without @not_after. The default is the profile's. */
	unsigned int days;
	const unsigned int *path_length; /* for "ca"; the default is no limit */

	/* These two replace the profile's. */
	const char *const *key_usages; /* such as "digitalSignature" */
	const char *const *purposes; /* such as "codeSigning", or OIDs */

	/* Each starts with "email:", "dns:", "uri:" or "ip:". */
	const char *const *alt_names;
	const char *const *crl_urls;
	const char *const *issuer_urls;

	/*
	 * The extensions of RFC 9215, 5. A class such as "KC2" implies those
	 * below it.
	 */
	const char *const *policies; /* classes, or OIDs */
	const char *subject_sign_tool;
	/* signTool, cATool, signToolCert and cAToolCert: all four, or none. */
	const char *issuer_sign_tool[4];
	const char *identification; /* such as "personal" */
};

/* A certification authority: a private key, and its certificate. */
struct kgost_issuer {
	const struct kgost_key *key;
	const struct kgost_cert *cert;
};

int kgost_cert_self(const struct kgost_cert_params *params,
		    const struct kgost_key *key, struct kgost_buf *out,
		    struct kgost_error *err);

/* The serial number and the dates in @params are ignored. */
int kgost_request_make(const struct kgost_cert_params *params,
		       const struct kgost_key *key, struct kgost_buf *out,
		       struct kgost_error *err);

/* Certifies the public half of @key. */
int kgost_cert_issue(const struct kgost_cert_params *params,
		     const struct kgost_key *key,
		     const struct kgost_issuer *issuer, struct kgost_buf *out,
		     struct kgost_error *err);

/*
 * Verifies @request, and certifies its key. Its subject, subjectAltName and
 * subjectSignTool are used unless @params has others. Its other extensions are
 * ignored.
 */
int kgost_cert_issue_request(const struct kgost_cert_params *params,
			     const struct kgost_request *request,
			     const struct kgost_issuer *issuer,
			     struct kgost_buf *out, struct kgost_error *err);

/* The inverse of kgost_reason_name(). */
int kgost_reason_find(const char *name, unsigned int *reason,
		      struct kgost_error *err);

struct kgost_crl_params {
	/* The issuer's last CRL, whose entries carry over; or NULL. */
	const struct kgost_crl *previous;
	/*
	 * A serial number that is listed already keeps its entry, unless that
	 * is a hold. KGOST_REASON_REMOVE_FROM_CRL ends a hold.
	 */
	const struct kgost_revocation *changes;
	size_t count;
	/* If this is 0, the number follows that of @previous, or is 1. */
	uint64_t number;
	int64_t this_update;
	int64_t next_update;
};

int kgost_crl_issue(const struct kgost_crl_params *params,
		    const struct kgost_issuer *issuer, struct kgost_buf *out,
		    struct kgost_error *err);

KGOST_END_DECLS

#endif
