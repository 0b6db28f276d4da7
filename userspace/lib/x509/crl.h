/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A parsed revocation list. */
#ifndef KG_X509_CRL_H
#define KG_X509_CRL_H

#include "userspace/lib/x509/cert.h"

/* Entries are decoded on demand. This is the index record of one entry. */
struct kg_crl_slot {
	u32 offset; /* in the CRL */
	u32 serial_hash;
};

struct kgost_crl {
	atomic_size_t references;
	struct kg_signed outer;
	unsigned int version;
	struct kg_name issuer;
	s64 this_update, next_update;
	struct kg_crl_slot *slot;
	size_t count;

	struct kgost_bytes extensions;
	struct kgost_bytes authority_key_id, number;
	struct kg_scope scope;
	bool is_delta;
	/*
	 * The OID of a critical extension of the CRL, or of one of its entries,
	 * that kgost does not enforce.
	 */
	struct kgost_bytes unenforced;
};

struct kg_crl_entry {
	struct kgost_bytes der;
	struct kgost_revocation revocation;
	/* The time of revocation, or invalidityDate if that is earlier. */
	s64 invalid_from;
	struct kgost_bytes unenforced;
};

struct kg_crl_entry kg_crl_entry(const struct kgost_crl *crl, size_t index);

/* Finds the entry for @serial. Returns false if there is none. */
bool kg_crl_find(const struct kgost_crl *crl, struct kgost_bytes serial,
		 struct kg_crl_entry *entry);

/* Checks the signature. An error names the CRL. */
int kg_crl_check_signature(const struct kgost_crl *crl,
			   const struct kgost_key *key,
			   struct kgost_error *err);

#endif
