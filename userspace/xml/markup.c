// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include "userspace/lib/base/error.h"
#include "userspace/xml/bounds.h"
#include "userspace/xml/markup.h"

struct open_element {
	size_t index;
	unsigned int namespaces; /* in scope */
};

struct scan {
	const char *text;
	const char *at; /* NULL once the text has run out */
	struct kgost_buf *spans; /* NULL while only the limits are checked */
	size_t elements;
	size_t nodes;
	unsigned int depth;
	struct open_element open[MAX_DEPTH + 1]; /* indexed by depth, from 1 */
	struct kgost_error *err;
};

static int past_limit(const struct scan *scan, unsigned int limit,
		      const char *what)
{
	return kg_fail(scan->err, KGOST_LIMIT,
		       "the document is past the limit of %u %s", limit, what);
}

static void skip_past(struct scan *scan, size_t opening, const char *closing)
{
	scan->at = strstr(scan->at + opening, closing);
	if (scan->at)
		scan->at += strlen(closing);
	scan->nodes++;
}

/* Leaves scan->at after the tag. */
static int scan_attributes(struct scan *scan, unsigned int *namespaces)
{
	unsigned int attributes = 0;
	bool declares = false;
	const char *p, *end;

	for (p = scan->at + 1; *p && *p != '>'; p++) {
		if ((unsigned char)*p <= ' ') {
			declares |= !strncmp(p + 1, "xmlns", 5);
			continue;
		}
		if (*p != '"' && *p != '\'')
			continue;

		end = strchr(p + 1, *p);
		if (!end)
			break;
		if (++attributes > MAX_ATTRIBUTES)
			return past_limit(scan, MAX_ATTRIBUTES,
					  "attributes on one element");
		if (declares && ++*namespaces > MAX_NAMESPACES)
			return past_limit(scan, MAX_NAMESPACES,
					  "namespace declarations in scope");
		if (declares && (size_t)(end - p - 1) > MAX_NAMESPACE_SIZE)
			return past_limit(scan, MAX_NAMESPACE_SIZE,
					  "bytes in a namespace name");
		declares = false;
		p = end;
	}
	scan->nodes += 1 + attributes;
	scan->at = *p == '>' ? p + 1 : NULL;
	return 0;
}

static int start_tag(struct scan *scan)
{
	struct kg_xml_span span = { .start = scan->at - scan->text };
	struct open_element element = {
		.index = scan->elements++,
		.namespaces = scan->open[scan->depth].namespaces,
	};
	int ret;

	if (scan->depth == MAX_DEPTH)
		return past_limit(scan, MAX_DEPTH, "levels of nesting");
	ret = scan_attributes(scan, &element.namespaces);
	if (ret || !scan->at)
		return ret;

	if (scan->at[-2] != '/')
		scan->open[++scan->depth] = element;
	if (!scan->spans)
		return 0;
	span.content = span.close = span.end = scan->at - scan->text;
	return kgost_buf_append(scan->spans, &span, sizeof(span), scan->err);
}

static void end_tag(struct scan *scan)
{
	const char *tag = scan->at;
	struct kg_xml_span *span;

	scan->at = scan->depth ? strchr(tag, '>') : NULL;
	if (!scan->at)
		return;
	if (scan->spans) {
		span = (struct kg_xml_span *)scan->spans->data +
		       scan->open[scan->depth].index;
		span->close = tag - scan->text;
		span->end = scan->at + 1 - scan->text;
	}
	scan->depth--;
}

static int scan_markup(struct scan *scan)
{
	const char *p = scan->at;

	if (p[1] == '/')
		end_tag(scan);
	else if (p[1] == '?')
		skip_past(scan, 2, "?>");
	else if (p[1] != '!')
		return start_tag(scan);
	else if (!strncmp(p, "<!--", 4))
		skip_past(scan, 4, "-->");
	else if (!strncmp(p, "<![CDATA[", 9))
		skip_past(scan, 9, "]]>");
	else
		return kg_fail(
			scan->err, KGOST_UNSUPPORTED,
			"the document has a DTD, which is never read, and which could change the content without changing a digest; remove the DOCTYPE declaration");
	return 0;
}

static int scan_text(const char *text, struct kgost_buf *spans,
		     struct kgost_error *err)
{
	struct scan scan = { text, text, spans, .err = err };
	int ret = 0;

	while (!ret && scan.at) {
		scan.at = strchr(scan.at, '<');
		if (scan.at)
			ret = scan_markup(&scan);
		if (!ret && scan.nodes > MAX_NODES)
			ret = past_limit(&scan, MAX_NODES,
					 "elements and attributes");
	}
	return ret;
}

int kg_xml_markup_scan(const struct kgost_buf *text, struct kgost_buf *spans,
		       struct kgost_error *err)
{
	const char *chars = (const char *)text->data;
	int ret = 0;

	if (memchr(chars, 0, text->len))
		return kg_fail(
			err, KGOST_MALFORMED,
			"not XML: it has a NUL byte, which XML does not allow");
	/*
	 * Check a large document first, so that refusing it takes no memory for
	 * spans.
	 */
	if (text->len > MAX_DOCUMENT_SIZE / 32)
		ret = scan_text(chars, NULL, err);
	if (!ret)
		ret = scan_text(chars, spans, err);
	return ret;
}
