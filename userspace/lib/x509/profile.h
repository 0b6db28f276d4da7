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

/* All that decides the contents. */
struct kg_order {
	const struct kgost_cert_params *params;
	const struct kgost_key *key; /* the subject's */
	struct kgost_bytes requested; /* the extensions of a request, if any */
	struct kg_profile profile; /* filled in by kg_profile_choose() */
};

int kg_profile_choose(struct kg_order *order, struct kgost_error *err);

/* Writes basicConstraints, keyUsage and extKeyUsage. */
int kg_profile_write(struct der *der, const struct kg_order *order,
		     struct kgost_error *err);

/* Writes the alternative names, the URLs, and the extensions of RFC 9215, 5. */
int kg_details_write(struct der *der, const struct kg_order *order,
		     struct kgost_error *err);

/* Writes the one of @known that @name is the label of, or else a dotted OID. */
int kg_named_oid_write(struct der *der, const enum kg_oid *known, size_t count,
		       const char *what, const char *name,
		       struct kgost_error *err);

void kg_authority_write(struct der *der, struct kgost_bytes key_id);

/* Checks that the key is private, and that of the certificate. */
int kg_issuer_check(const struct kgost_issuer *issuer, struct kgost_error *err);

/* Turns @err, which says why a certificate may not issue, into KGOST_ARGUMENT. */
int kg_unfit_issuer(struct kgost_error *err);

/* The last second of 9999, which is as far as GeneralizedTime goes. */
#define KG_LAST_TIME 253402300799

int kg_period_check(s64 start, s64 end, struct kgost_error *err);

/* At most 20 bytes, and positive (RFC 5280, 4.1.2.2). */
#define KG_SERIAL_MAX_SIZE 20

static inline bool kg_has_items(const char *const *list)
{
	return list && *list;
}

#endif
