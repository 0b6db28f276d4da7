/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A parsed document. All XML reaches libxml2's parser through these functions.
 */
#ifndef KG_XML_DOCUMENT_H
#define KG_XML_DOCUMENT_H

#include "userspace/xml/encoding.h"
#include "userspace/xml/node.h"

struct kg_xml_document {
	struct kgost_buf text; /* in UTF-8 */
	struct kg_xml_encoding encoding;
	bool editable; /* the caller will write it back in its encoding */
	xmlDoc *tree;
	struct kgost_buf spans; /* what kg_xml_span() points into */

	/* What kg_xml_document_index() finds. */
	struct kgost_buf ids;
	xmlNode **signature; /* in document order */
	size_t signatures;

	/* How much more work the limits allow on this document. */
	uint64_t bytes_left;
	int64_t xpath_ns_left;
};

/*
 * Start with all zeros, and put the bytes in @doc->text. This decodes, parses
 * and indexes them. Call kg_xml_document_free() whatever the result.
 */
int kg_xml_document_load(struct kg_xml_document *doc, struct kgost_error *err);
/* The same without the index, for a document whose ids do not matter. */
int kg_xml_document_decode(struct kg_xml_document *doc,
			   struct kgost_error *err);
/* Parses @doc->text, which is UTF-8, in place of any earlier tree and index. */
int kg_xml_document_parse(struct kg_xml_document *doc, struct kgost_error *err);
/* Frees everything but the text. */
void kg_xml_document_drop_tree(struct kg_xml_document *doc);
void kg_xml_document_free(struct kg_xml_document *doc);

/* Counts one more pass over an element, or over the tree, against the limit. */
int kg_xml_document_charge(struct kg_xml_document *doc, const xmlNode *node,
			   struct kgost_error *err);

/* Finds the ids and the signatures. A duplicate id is KGOST_INVALID. */
int kg_xml_document_index(struct kg_xml_document *doc, struct kgost_error *err);
/* The result is KGOST_INVALID unless exactly one element has @id. */
int kg_xml_document_find(const struct kg_xml_document *doc, const char *id,
			 xmlNode **element, struct kgost_error *err);
bool kg_xml_document_has_id(const struct kg_xml_document *doc, const char *id);
/* Gives the first id of @element, or NULL. */
const char *kg_xml_id(const xmlNode *element);

#endif
