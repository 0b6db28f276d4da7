/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The trust store, and looking up issuers in it. */
#ifndef KG_X509_TRUST_H
#define KG_X509_TRUST_H

#include "userspace/lib/x509/cert.h"

struct kg_candidate {
	const struct kgost_cert *cert;
	bool is_anchor;
};

struct kg_candidates {
	struct kg_candidate *at;
	size_t count;
};

struct kgost_trust {
	struct kgost_certs certs;
	/* The same without repeats, in the order of their subjects' hashes. */
	struct kg_candidates index;
	struct kgost_crls crls;
	s64 time;
	bool time_is_set; /* by the caller, rather than from the clock */
	bool has_anchors;
	bool no_chain;
};

/* Where certificates and CRLs are sought. Neither member is NULL. */
struct kg_sources {
	const struct kgost_trust *trust;
	const struct kgost_bundle *extra;
};

/* Refuses a file or a message with @count certificates and CRLs, if too many. */
int kg_bundle_check(size_t count, struct kgost_error *err);

/* Puts empty ones in place of NULL, and checks the size of @extra. */
int kg_sources_init(struct kg_sources *sources, const struct kgost_trust *trust,
		    const struct kgost_bundle *extra, struct kgost_error *err);

/*
 * Lists the certificates with the subject @name, and adds what a long list has
 * cost to @steps. Free @found->at, whatever the result.
 */
int kg_sources_find(const struct kg_sources *sources,
		    const struct kg_name *name, struct kg_candidates *found,
		    unsigned int *steps, struct kgost_error *err);

bool kg_trust_is_anchor(const struct kgost_trust *trust,
			const struct kgost_cert *cert);

/* Whether what anyone could have made must fail: there are anchors to judge by. */
static inline bool kg_trust_wants_author(const struct kgost_trust *trust)
{
	return trust->has_anchors && !trust->no_chain;
}

/* A key in the kernel's keyring signs whatever its keyUsage; so may an anchor. */
static inline enum kgost_purpose
kg_kernel_purpose(const struct kgost_trust *trust,
		  const struct kgost_cert *cert)
{
	return kg_trust_is_anchor(trust, cert) ? KGOST_PURPOSE_ANY :
						 KGOST_PURPOSE_SIGN;
}

/* Fails with KGOST_INVALID, naming the issuer that @whose lacks. */
int kg_missing_issuer(const struct kgost_trust *trust, const char *whose,
		      const struct kg_name *issuer, struct kgost_bytes key_id,
		      struct kgost_bytes url, struct kgost_error *err);

#endif
