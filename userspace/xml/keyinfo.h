/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Reads the keys that a signature carries or points to. That makes none of them
 * trusted.
 */
#ifndef KG_XML_KEYINFO_H
#define KG_XML_KEYINFO_H

#include <kgost/x509.h>

#include "userspace/xml/bounds.h"
#include "userspace/xml/resolve.h"

/* A kind of KeyValue (draft-smirnov-xmldsig, 4.2 and 4.3). */
struct kg_xml_key_type {
	const char *element;
	const char *uri; /* for the Type of a RetrievalMethod */
	enum kgost_generation generation;
	enum kgost_hash_id hash;
};

/* Gives NULL for a GOST R 34.10-94 key, for which the draft has no KeyValue. */
const struct kg_xml_key_type *kg_xml_key_type(const struct kgost_key *key);

/* Start with all zeros. */
struct kg_xml_keys {
	struct kgost_key *key[MAX_KEYS]; /* those with no certificate */
	size_t count;
	struct kgost_bundle bundle;
	bool missing_file; /* KeyInfo points to a file that was not given */
};

/* @key_info may be NULL. Call kg_xml_keys_free() whatever the result. */
int kg_xml_keys_read(struct kg_xml_keys *keys, xmlNode *key_info,
		     struct kg_xml_document *doc, struct kg_xml_files *files,
		     struct kgost_error *err);
void kg_xml_keys_free(struct kg_xml_keys *keys);

/*
 * If this child of KeyInfo points elsewhere, gives the element that has the
 * URI.
 */
xmlNode *kg_xml_key_pointer(xmlNode *element);

#endif
