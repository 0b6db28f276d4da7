/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Certification paths: finding them is apart from judging them. */
#ifndef KG_X509_PATH_H
#define KG_X509_PATH_H

#include "userspace/lib/x509/trust.h"

/* From a certificate up through its issuers. Each has signed the one before. */
struct kg_chain {
	const struct kgost_cert *cert[KGOST_CHAIN_MAX_LENGTH];
	/* Their keys, with inherited parameters filled in. */
	struct kgost_key key[KGOST_CHAIN_MAX_LENGTH];
	size_t len;
};

/* Counts one costly try. KGOST_LIMIT when there have been too many. */
int kg_path_step(unsigned int *steps, struct kgost_error *err);

struct kg_search {
	struct kg_sources sources;
	unsigned int steps;
	/*
	 * Judges a path that ends at an anchor; after a failure, gives in
	 * @culprit the place of the certificate at fault. If this is NULL, a
	 * path ends at any issuer that has parameters, and the first will do.
	 */
	int (*judge)(struct kg_search *search, size_t *culprit,
		     struct kgost_error *err);
	struct kg_chain path;
};

/* Tries the paths from @cert. The one that passes is left in @search->path. */
int kg_path_find(struct kg_search *search, const struct kgost_cert *cert,
		 struct kgost_error *err);

/* Checks the signature on @cert, naming both certificates in a failure. */
int kg_cert_signed_by(const struct kgost_cert *cert,
		      const struct kgost_cert *issuer,
		      const struct kgost_key *key, struct kgost_error *err);

/* The key of @cert, for which @search is used if it inherits parameters. */
int kg_cert_resolve_key(struct kg_search *search, const struct kgost_cert *cert,
			struct kgost_key *key, struct kgost_error *err);

/* Judges @search->path after RFC 5280, 6.1. Fits @search->judge. */
int kg_path_validate(struct kg_search *search, size_t *culprit,
		     struct kgost_error *err);

/*
 * Fails if the certificate at @place in @search->path is revoked. If the store's
 * CRLs should have settled that and do not, says why in @doubt, unless that
 * holds an earlier one.
 */
int kg_revocation_check(struct kg_search *search, size_t place,
			struct kgost_error *doubt, struct kgost_error *err);

struct kgost_crl;

/* Checks that @issuer may sign CRLs, and that we understand @crl. */
int kg_crl_check_use(const struct kgost_crl *crl,
		     const struct kgost_cert *issuer, struct kgost_error *err);
int kg_crl_check_dates(const struct kgost_crl *crl, s64 time,
		       struct kgost_error *err);

#endif
