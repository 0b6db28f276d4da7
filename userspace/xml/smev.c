// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Writes the normal form of SMEV 3.
 *
 * The form keeps elements, attributes and text that is not all white space.
 * Prefixes become ns1, ns2 and so on in order of use, each declared where it is
 * first needed and never used twice. Attributes are sorted, those in a
 * namespace first.
 *
 * The service leaves two cases undefined. A name in no namespace stays without
 * a prefix here, and xml: stays as it is. No other choice is well-formed.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/xml/bounds.h"
#include "userspace/xml/smev.h"

/* These two lengths are in UTF-16 units; see write_text(). */
#define LONG_TEXT 12
#define TEXT_BLOCK 512

struct binding {
	const char *namespace;
	char prefix[16];
};

struct writer {
	struct kgost_sink *out;
	struct kgost_error *err;
	int code;
	unsigned int prefixes; /* made so far */
	size_t bindings;
	struct binding binding[MAX_NAMESPACES];
	const xmlNode *attribute[MAX_ATTRIBUTES];
	size_t len;
	char buffer[4096];
};

static void flush(struct writer *w)
{
	if (!w->code && w->len)
		w->code = w->out->write(w->out, w->buffer, w->len, w->err);
	w->len = 0;
}

static void put_char(struct writer *w, char c)
{
	if (w->len == sizeof(w->buffer))
		flush(w);
	w->buffer[w->len++] = c;
}

static void put(struct writer *w, const char *text)
{
	while (*text)
		put_char(w, *text++);
}

static const char *text_escape(char c)
{
	switch (c) {
	case '<':
		return "&lt;";
	case '&':
		return "&amp;";
	case '\r':
		return "&#xd;";
	default:
		return NULL;
	}
}

static const char *value_escape(char c)
{
	switch (c) {
	case '"':
		return "&quot;";
	case '\t':
		return "&#x9;";
	case '\n':
		return "&#xa;";
	default:
		return text_escape(c);
	}
}

/* How many UTF-16 units the character that starts with this byte has. */
static unsigned int utf16_units(unsigned char byte)
{
	return ((byte & 0xc0) != 0x80) + (byte >= 0xf0);
}

static bool is_long(const char *text)
{
	unsigned int count = 0;

	while (*text && count < LONG_TEXT)
		count += utf16_units(*text++);
	return count >= LONG_TEXT;
}

/*
 * The service's rule for '>' is that of the Java writer which it runs on. It is
 * escaped after ']' and at the start of a block. A long text is cut into
 * blocks, and there it is also escaped after any character that was.
 */
static void write_text(struct writer *w, const char *text)
{
	bool long_text = is_long(text), escape_next = false;
	size_t position = 0;

	for (; *text; position += utf16_units(*text++)) {
		const char *escape = text_escape(*text);

		if (*text == '>' && (escape_next || position % TEXT_BLOCK == 0))
			escape = "&gt;";
		escape_next = *text == ']' || (escape && long_text);
		if (escape)
			put(w, escape);
		else
			put_char(w, *text);
	}
}

static void write_value(struct writer *w, const char *value)
{
	put(w, "=\"");
	for (; *value; value++) {
		const char *escape = value_escape(*value);

		if (escape)
			put(w, escape);
		else
			put_char(w, *value);
	}
	put_char(w, '"');
}

/*
 * Gives the prefix for @node, binding a new one if need be. Each binding is of
 * a different declaration in scope, so there is room for it.
 */
static const char *prefix_of(struct writer *w, const xmlNode *node)
{
	const char *namespace = kg_xml_namespace(node);
	struct binding *binding;

	if (!*namespace || !strcmp(kg_xml_prefix(node), "xml"))
		return kg_xml_prefix(node);
	for (size_t i = w->bindings; i--;) {
		if (!strcmp(w->binding[i].namespace, namespace))
			return w->binding[i].prefix;
	}
	binding = &w->binding[w->bindings++];
	binding->namespace = namespace;
	snprintf(binding->prefix, sizeof(binding->prefix), "ns%u",
		 ++w->prefixes);
	return binding->prefix;
}

static void write_name(struct writer *w, const xmlNode *node)
{
	const char *prefix = prefix_of(w, node);

	put(w, prefix);
	if (*prefix)
		put_char(w, ':');
	put(w, kg_xml_name(node));
}

static int compare_attributes(const void *left, const void *right)
{
	const xmlNode *a = *(const xmlNode *const *)left;
	const xmlNode *b = *(const xmlNode *const *)right;
	int order;

	if (!a->ns != !b->ns)
		return a->ns ? -1 : 1;
	order = strcmp(kg_xml_namespace(a), kg_xml_namespace(b));
	if (order)
		return order;
	return strcmp(kg_xml_name(a), kg_xml_name(b));
}

static void write_start_tag(struct writer *w, const xmlNode *element)
{
	size_t outer = w->bindings, count = 0;

	put_char(w, '<');
	write_name(w, element);

	for (const xmlAttr *a = element->properties; a; a = a->next)
		w->attribute[count++] = (const xmlNode *)a;
	qsort(w->attribute, count, sizeof(xmlNode *), compare_attributes);
	for (size_t i = 0; i < count; i++)
		prefix_of(w, w->attribute[i]);

	/* The tree has namespace names escaped already. */
	for (size_t i = outer; i < w->bindings; i++) {
		put(w, " xmlns:");
		put(w, w->binding[i].prefix);
		put(w, "=\"");
		put(w, w->binding[i].namespace);
		put_char(w, '"');
	}
	for (size_t i = 0; i < count; i++) {
		put_char(w, ' ');
		write_name(w, w->attribute[i]);
		write_value(w, kg_xml_value((const xmlAttr *)w->attribute[i]));
	}
	put_char(w, '>');
}

static void write_element(struct writer *w, const xmlNode *element)
{
	size_t outer = w->bindings;

	write_start_tag(w, element);
	for (const xmlNode *n = element->children; n && !w->code; n = n->next) {
		if (n->type == XML_ELEMENT_NODE)
			write_element(w, n);
		else if (n->type == XML_TEXT_NODE && !kg_xml_is_blank(n))
			write_text(w, (const char *)n->content);
	}
	put(w, "</");
	write_name(w, element);
	put_char(w, '>');
	w->bindings = outer;
}

int kg_xml_smev_write(xmlDoc *tree, struct kgost_sink *out,
		      struct kgost_error *err)
{
	struct writer w = { .out = out, .err = err };

	write_element(&w, xmlDocGetRootElement(tree));
	flush(&w);
	return w.code;
}
