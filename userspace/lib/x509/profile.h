/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The extensions that a new certificate or request gets. */
#ifndef KG_X509_PROFILE_H
#define KG_X509_PROFILE_H

#include <kgost/ca.h>

#include "userspace/lib/x509/cert.h"

struct kg_profile {
	bool ca;
	bool for_kernel;
	unsigned int usage;
	enum kg_oid purpose;
	unsigned int days;
};

/* The inputs that determine the contents of a new certificate or request. */
struct kg_cert_spec {
	const struct kgost_cert_params *params;
	const struct kgost_key *key; /* the subject's */
	struct kgost_bytes requested; /* the extensions of a request, if any */
	struct kg_profile profile; /* filled in by kg_profile_choose() */
};

int kg_profile_choose(struct kg_cert_spec *spec, struct kgost_error *err);

/* Writes basicConstraints, keyUsage and extKeyUsage. */
int kg_profile_write(struct der *der, const struct kg_cert_spec *spec,
		     struct kgost_error *err);

/* Writes the alternative names, the URLs, and the extensions of RFC 9215, 5. */
int kg_details_write(struct der *der, const struct kg_cert_spec *spec,
		     struct kgost_error *err);

/*
 * Writes the OID in @known whose label is @name, or else @name as a dotted OID.
 */
int kg_named_oid_write(struct der *der, const enum kg_oid *known, size_t count,
		       const char *what, const char *name,
		       struct kgost_error *err);

void kg_authority_write(struct der *der, struct kgost_bytes key_id);

/* Checks that the issuer's key belongs to its certificate. */
int kg_issuer_check(const struct kgost_issuer *issuer, struct kgost_error *err);

/*
 * Changes the code of @err, the reason why a CA may not issue, to
 * KGOST_ARGUMENT, and advises making a CA.
 */
int kg_unfit_issuer(struct kgost_error *err);

/* The last second of 9999, which is as far as GeneralizedTime goes. */
#define KG_LAST_TIME 253402300799

int kg_period_check(s64 start, s64 end, struct kgost_error *err);

/* A serial number is positive, and has at most 20 bytes (RFC 5280, 4.1.2.2). */
#define KG_SERIAL_MAX_SIZE 20

static inline bool kg_has_items(const char *const *list)
{
	return list && *list;
}

#endif
