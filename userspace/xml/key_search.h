/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finds the key that made a signature, and whether it is trusted. */
#ifndef KG_XML_KEY_SEARCH_H
#define KG_XML_KEY_SEARCH_H

#include "userspace/lib/verify/part.h"
#include "userspace/xml/chain.h"
#include "userspace/xml/keyinfo.h"

/* A key that the signature value matches. Start with all zeros. */
struct kg_xml_match {
	struct kgost_key *key;
	struct kgost_cert *cert; /* may be NULL */
	int trust_code; /* 0 if the key is trusted */
	struct kgost_error trust_error;
};

/*
 * After kg_xml_signature_run(), finds the key that verifies @value, and prefers
 * a trusted one. The result is KGOST_INVALID if none of the keys verifies it.
 */
int kg_xml_find_key(struct kg_xml_match *match, struct kg_xml_chain *chain,
		    const struct kgost_buf *value,
		    const struct kg_xml_keys *keys,
		    const struct kg_demands *demands);
void kg_xml_match_free(struct kg_xml_match *match);

#endif
