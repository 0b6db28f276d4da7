/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A subject's name and public key, in a certificate or a request. */
#ifndef KG_X509_SUBJECT_H
#define KG_X509_SUBJECT_H

#include "userspace/lib/x509/name.h"
#include "userspace/lib/x509/signed.h"

struct kg_subject {
	struct kg_name name;
	struct kgost_bytes spki;
	struct kgost_key key; /* has no algorithm unless it is a GOST key */
};

/* Reads the Name, and the SubjectPublicKeyInfo after it. */
int kg_subject_read(struct kg_subject *subject, struct ber *in,
		    struct kgost_error *err);

/* Copies the key, which may lack parameters, or says why it is unusable. */
int kg_subject_key(const struct kg_subject *subject, struct kgost_key *key,
		   struct kgost_error *err);

static inline bool kg_subject_inherits(const struct kg_subject *subject)
{
	return subject->key.algorithm && !subject->key.group;
}

void kg_subject_info(const struct kg_subject *subject,
		     struct kgost_x509_info *info);

#endif
