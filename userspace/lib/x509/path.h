/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finding certification paths, and validating them. */
#ifndef KG_X509_PATH_H
#define KG_X509_PATH_H

#include "userspace/lib/x509/trust.h"

/* A certificate, followed by its issuers. Each has signed the one before it. */
struct kg_chain {
	const struct kgost_cert *cert[KGOST_CHAIN_MAX_LENGTH];
	/* Their keys, with inherited parameters filled in. */
	struct kgost_key key[KGOST_CHAIN_MAX_LENGTH];
	size_t len;
};

/*
 * Counts one signature check. Returns KGOST_LIMIT if there have been too many.
 */
int kg_path_step(unsigned int *steps, struct kgost_error *err);

struct kg_search {
	struct kg_sources sources;
	unsigned int steps;
	/*
	 * Validates a path that ends at an anchor. On failure it sets
	 * @failed_at to the index of the certificate at fault. If this is NULL,
	 * the search ends at the first issuer whose key has parameters.
	 */
	int (*validate)(struct kg_search *search, size_t *failed_at,
			struct kgost_error *err);
	struct kg_chain path;
};

/* Tries the paths from @cert. The one that passes is left in @search->path. */
int kg_path_find(struct kg_search *search, const struct kgost_cert *cert,
		 struct kgost_error *err);

/* Checks the signature on @cert. An error names both certificates. */
int kg_cert_signed_by(const struct kgost_cert *cert,
		      const struct kgost_cert *issuer,
		      const struct kgost_key *key, struct kgost_error *err);

/* Copies the key of @cert. If that inherits parameters, @search finds them. */
int kg_cert_resolve_key(struct kg_search *search, const struct kgost_cert *cert,
			struct kgost_key *key, struct kgost_error *err);

/* Validates @search->path (RFC 5280, 6.1). It serves as @search->validate. */
int kg_path_validate(struct kg_search *search, size_t *failed_at,
		     struct kgost_error *err);

/*
 * Fails if the certificate at @index in @search->path is revoked. If the
 * store's CRLs should cover it and do not, returns 0 and puts the reason in
 * @unknown, unless that already holds one.
 */
int kg_revocation_check(struct kg_search *search, size_t index,
			struct kgost_error *unknown, struct kgost_error *err);

/*
 * Fails if a CRL in the store revokes the anchor that ends @search->path. An anchor
 * needs no CRL, so one that is absent or out of date is no error.
 */
int kg_anchor_revocation_check(struct kg_search *search,
			       struct kgost_error *err);

struct kgost_crl;

/*
 * Checks that @issuer may sign CRLs, and that @crl has no unknown critical
 * extension.
 */
int kg_crl_check_use(const struct kgost_crl *crl,
		     const struct kgost_cert *issuer, struct kgost_error *err);
int kg_crl_check_dates(const struct kgost_crl *crl, s64 time,
		       struct kgost_error *err);

#endif
