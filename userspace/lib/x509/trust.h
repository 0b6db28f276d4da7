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
	/*
	 * The same certificates without duplicates, sorted by their subjects'
	 * hashes.
	 */
	struct kg_candidates index;
	struct kgost_crls crls;
	s64 time;
	bool time_is_set; /* by the caller, rather than from the clock */
	bool has_anchors;
	bool no_chain;
	bool crls_revoke_anchors;
};

/* Makes a store with the contents and settings of @trust. Free it if it fails. */
int kg_trust_copy(struct kgost_trust **copy, const struct kgost_trust *trust,
		  struct kgost_error *err);

/*
 * Gives a view of @trust for modules and IMA signatures. The kernel ignores dates,
 * so they count only if a time was set. It is given the signer's own certificate,
 * which is therefore often an anchor although a CA has issued it.
 */
static inline struct kgost_trust kg_kernel_view(const struct kgost_trust *trust)
{
	struct kgost_trust view = *trust;

	if (!view.time_is_set)
		view.time = KGOST_TIME_ANY;
	view.crls_revoke_anchors = true;
	return view;
}

/* Where certificates and CRLs are sought. Neither member is NULL. */
struct kg_sources {
	const struct kgost_trust *trust;
	const struct kgost_bundle *extra;
};

/*
 * Fails if @count certificates and CRLs are too many for one file or message.
 */
int kg_bundle_check(size_t count, struct kgost_error *err);

/*
 * Initialises @sources, with empty lists for NULL. Fails if @extra is too
 * large.
 */
int kg_sources_init(struct kg_sources *sources, const struct kgost_trust *trust,
		    const struct kgost_bundle *extra, struct kgost_error *err);

/*
 * Lists the certificates whose subject is @name. The cost of sorting a long
 * list is added to @steps. Free @found->at whatever the result.
 */
int kg_sources_find(const struct kg_sources *sources,
		    const struct kg_name *name, struct kg_candidates *found,
		    unsigned int *steps, struct kgost_error *err);

bool kg_trust_is_anchor(const struct kgost_trust *trust,
			const struct kgost_cert *cert);

/* Whether some anchor is a CA, under which a signer need not be an anchor. */
bool kg_trust_has_ca(const struct kgost_trust *trust);

/*
 * Whether an object must have a trusted signer. If so, those that anyone can
 * make, such as a request or a DigestedData, must fail.
 */
static inline bool kg_trust_requires_signer(const struct kgost_trust *trust)
{
	return trust->has_anchors && !trust->no_chain;
}

/*
 * Returns the purpose to demand of a module's or IMA signer. The kernel ignores
 * the keyUsage of a key in its keyring, so that of an anchor is ignored too.
 */
static inline enum kgost_purpose
kg_kernel_purpose(const struct kgost_trust *trust,
		  const struct kgost_cert *cert)
{
	return kg_trust_is_anchor(trust, cert) ? KGOST_PURPOSE_ANY :
						 KGOST_PURPOSE_SIGN;
}

/* Fails as untrusted, saying that the issuer of @whose was not found. */
int kg_missing_issuer(const struct kgost_trust *trust, const char *whose,
		      const struct kg_name *issuer, struct kgost_bytes key_id,
		      struct kgost_bytes url, struct kgost_error *err);

#endif
