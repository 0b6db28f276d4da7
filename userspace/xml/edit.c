// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <libxml/chvalid.h>
#include <xmlsec/xmlsec.h>
#include <xmlsec/base64.h>

#include <kgost/text.h>

#include "userspace/xml/bounds.h"
#include "userspace/xml/edit.h"

struct edit {
	size_t at;
	size_t removed;
	bool last; /* it follows the other edits at its place */
	size_t serial;
	size_t text; /* the offset of its text in that of the editor */
	size_t len;
};

static void append(struct kg_xml_editor *editor, struct kgost_buf *buf,
		   const void *data, size_t len)
{
	if (!editor->code && len)
		editor->code = kgost_buf_append(buf, data, len, editor->err);
}

static void begin(struct kg_xml_editor *editor, size_t at, size_t removed,
		  bool last)
{
	struct edit edit = { at, removed, last, editor->edits.len,
			     .text = editor->text.len };

	append(editor, &editor->edits, &edit, sizeof(edit));
}

static void put_text(struct kg_xml_editor *editor, char *text)
{
	if (text)
		append(editor, &editor->text, text, strlen(text));
	else if (!editor->code)
		editor->code = kg_no_memory(editor->err);
}

void kg_xml_put(struct kg_xml_editor *editor, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	put_text(editor, text);
	free(text);
}

void kg_xml_put_attribute(struct kg_xml_editor *editor, const char *name,
			  const char *prefix, const char *value)
{
	bool is_text = kgost_is_utf8(value, strlen(value));
	int len;

	kg_xml_put(editor, " %s=\"%s", name, prefix);
	for (const char *p = value; *p && is_text; p += len) {
		int c;

		len = strnlen(p, 4);
		c = xmlGetUTF8Char(BAD_CAST p, &len);
		is_text = xmlIsCharQ(c);
		if (c < ' ' || c > '~' || strchr("<>&\"", c))
			kg_xml_put(editor, "&#x%X;", c);
		else
			append(editor, &editor->text, p, 1);
	}
	kg_xml_put(editor, "\"");
	if (!is_text && !editor->code)
		editor->code = kg_fail(
			editor->err, KGOST_ARGUMENT,
			"\"%s\" is not UTF-8, or has a character that XML does not allow",
			value);
}

void kg_xml_put_base64(struct kg_xml_editor *editor, const void *data,
		       size_t len)
{
	xmlChar *text;

	if (!len)
		return;
	text = xmlSecBase64Encode(data, len, 0);
	put_text(editor, (char *)text);
	xmlFree(text);
}

void kg_xml_edit_start(struct kg_xml_editor *editor)
{
	begin(editor, 0, 0, false);
}

void kg_xml_edit_before(struct kg_xml_editor *editor, const xmlNode *element)
{
	begin(editor, kg_xml_span(element)->start, 0, false);
}

void kg_xml_edit_after(struct kg_xml_editor *editor, const xmlNode *element)
{
	begin(editor, kg_xml_span(element)->end, 0, false);
}

void kg_xml_edit_attributes(struct kg_xml_editor *editor,
			    const xmlNode *element)
{
	size_t start = kg_xml_span(element)->start;
	const char *tag = (const char *)editor->doc->text.data + start;

	begin(editor, start + strcspn(tag, BLANKS "/>"), 0, false);
}

/*
 * Starts an edit of the content of @element. <a/> first becomes <a></a>: its
 * slash turns into '>', and its old '>' closes the new end tag.
 */
static void begin_inside(struct kg_xml_editor *editor, const xmlNode *element,
			 size_t from, size_t to)
{
	struct kg_xml_span *span = kg_xml_span(element);

	if (span->content != span->end) {
		begin(editor, from, to - from, false);
		return;
	}
	if (!span->opened) {
		begin(editor, span->end - 2, 1, true);
		kg_xml_put(editor, ">");
		begin(editor, span->end - 1, 0, true);
		kg_xml_put(editor, "</%s%s%s", QNAME(element));
		span->opened = true;
	}
	begin(editor, span->end - 1, 0, false);
}

void kg_xml_edit_prepend(struct kg_xml_editor *editor, const xmlNode *element)
{
	size_t at = kg_xml_span(element)->content;

	begin_inside(editor, element, at, at);
}

void kg_xml_edit_append(struct kg_xml_editor *editor, const xmlNode *element)
{
	size_t at = kg_xml_span(element)->close;

	begin_inside(editor, element, at, at);
}

void kg_xml_edit_replace_content(struct kg_xml_editor *editor,
				 const xmlNode *element)
{
	begin_inside(editor, element, kg_xml_span(element)->content,
		     kg_xml_span(element)->close);
}

static int compare_edits(const void *left, const void *right)
{
	const struct edit *a = left, *b = right;

	if (a->at != b->at)
		return a->at < b->at ? -1 : 1;
	if (a->last != b->last)
		return a->last ? 1 : -1;
	return a->serial < b->serial ? -1 : 1;
}

static void rewrite(struct kg_xml_editor *editor, struct kgost_buf *out)
{
	struct edit *edit = (struct edit *)editor->edits.data;
	size_t count = editor->edits.len / sizeof(*edit), done = 0;
	const struct kgost_buf *old = &editor->doc->text;

	for (size_t i = 0; i < count; i++)
		edit[i].len =
			(i + 1 < count ? edit[i + 1].text : editor->text.len) -
			edit[i].text;
	qsort(edit, count, sizeof(*edit), compare_edits);

	for (size_t i = 0; i < count; i++) {
		/*
		 * If two templates point to one place for their key, it is
		 * filled once.
		 */
		if (edit[i].at < done)
			continue;
		append(editor, out, old->data + done, edit[i].at - done);
		append(editor, out, editor->text.data + edit[i].text,
		       edit[i].len);
		done = edit[i].at + edit[i].removed;
	}
	append(editor, out, old->data + done, old->len - done);
	if (!editor->code && out->len > MAX_DOCUMENT_SIZE)
		editor->code = kg_fail(
			editor->err, KGOST_LIMIT,
			"the signed document would be past the limit of %u bytes",
			MAX_DOCUMENT_SIZE);
}

int kg_xml_edit_apply(struct kg_xml_editor *editor, int code)
{
	struct kgost_buf out = { 0 };

	if (!code && !editor->code && editor->edits.len) {
		rewrite(editor, &out);
		kgost_buf_free(&editor->doc->text);
		editor->doc->text = out;
	}
	if (!code)
		code = editor->code;
	kgost_buf_free(&editor->edits);
	kgost_buf_free(&editor->text);
	editor->code = 0;
	return code;
}
