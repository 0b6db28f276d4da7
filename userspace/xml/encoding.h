/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A document is scanned, parsed and edited in UTF-8, and written back in the
 * encoding that it came in. A byte-order mark stays in the text, as U+FEFF.
 */
#ifndef KG_XML_ENCODING_H
#define KG_XML_ENCODING_H

#include <kgost/base.h>

/* The name is that of iconv, or empty for UTF-8. */
struct kg_xml_encoding {
	char name[40];
};

/*
 * Converts @bytes to UTF-8. With @reversible, converting back must give the
 * same bytes.
 */
int kg_xml_decode(struct kgost_buf *bytes, bool reversible,
		  struct kg_xml_encoding *encoding, struct kgost_error *err);
int kg_xml_encode(struct kgost_buf *text,
		  const struct kg_xml_encoding *encoding,
		  struct kgost_error *err);

/*
 * Gives the length of the byte-order mark and blanks that come before any
 * markup.
 */
size_t kg_xml_leading_blanks(const struct kgost_buf *text);

#endif
