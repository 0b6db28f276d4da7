/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Scans the tags before libxml2 parses them. The scan enforces the limits
 * before a tree is built, and notes where each element lies, so that signing
 * can insert text and leave the rest alone. It leaves libxml2 to check that the
 * XML is well-formed.
 */
#ifndef KG_XML_MARKUP_H
#define KG_XML_MARKUP_H

#include <kgost/base.h>

/*
 * Where an element lies in the text. For <a/>, the last three offsets are
 * equal.
 */
struct kg_xml_span {
	uint32_t start;
	uint32_t content; /* after the start tag */
	uint32_t close; /* before the end tag */
	uint32_t end;
	/*
	 * Its number among the siblings of its name, from 1; 0 until a path is
	 * made.
	 */
	uint32_t position : 30;
	uint32_t is_repeated : 1; /* a sibling has the same name */
	uint32_t opened : 1; /* an edit has given <a/> an end tag */
};

/* Appends a struct kg_xml_span for each element, in document order. */
int kg_xml_markup_scan(const struct kgost_buf *text, struct kgost_buf *spans,
		       struct kgost_error *err);

#endif
