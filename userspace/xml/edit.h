/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Edits the text of a document. The tree is never serialised, so quotes,
 * line ends, entities and all else that is not edited stay as they were.
 */
#ifndef KG_XML_EDIT_H
#define KG_XML_EDIT_H

#include "userspace/xml/document.h"

/*
 * Start with @doc and @err set. Choose a place, and then put text there. The
 * first error is kept, and kg_xml_edit_apply() returns it.
 */
struct kg_xml_editor {
	struct kg_xml_document *doc;
	struct kgost_error *err;
	struct kgost_buf edits;
	struct kgost_buf text; /* of all edits */
	int code;
};

/*
 * These choose a place. Edits at one place come out in the order they were
 * made.
 */
void kg_xml_edit_start(struct kg_xml_editor *editor);
void kg_xml_edit_before(struct kg_xml_editor *editor, const xmlNode *element);
void kg_xml_edit_after(struct kg_xml_editor *editor, const xmlNode *element);
void kg_xml_edit_attributes(struct kg_xml_editor *editor,
			    const xmlNode *element);
void kg_xml_edit_prepend(struct kg_xml_editor *editor, const xmlNode *element);
void kg_xml_edit_append(struct kg_xml_editor *editor, const xmlNode *element);
void kg_xml_edit_replace_content(struct kg_xml_editor *editor,
				 const xmlNode *element);

/*
 * Puts markup without escaping it, so the caller's text must not go through
 * this.
 */
void kg_xml_put(struct kg_xml_editor *editor, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
/* Puts ' @name="@prefix@value"', with @value escaped, in ASCII. */
void kg_xml_put_attribute(struct kg_xml_editor *editor, const char *name,
			  const char *prefix, const char *value);
void kg_xml_put_base64(struct kg_xml_editor *editor, const void *data,
		       size_t len);

/*
 * If @code is 0, rewrites the document's text, which leaves its tree out of
 * date. It empties the editor in any case, and returns @code or the editor's
 * error.
 */
int kg_xml_edit_apply(struct kg_xml_editor *editor, int code);

#endif
