// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/xml/path.h"

static int compare_names(const xmlNode *a, const xmlNode *b)
{
	const int order = strcmp(kg_xml_name(a), kg_xml_name(b));

	if (order)
		return order;
	return strcmp(kg_xml_namespace(a), kg_xml_namespace(b));
}

static int compare_siblings(const void *left, const void *right)
{
	const xmlNode *a = *(xmlNode *const *)left;
	const xmlNode *b = *(xmlNode *const *)right;
	const int order = compare_names(a, b);

	if (order)
		return order;
	return (int)kg_xml_span(a)->start - (int)kg_xml_span(b)->start;
}

/*
 * Numbers all the children at once, since one at a time would take quadratic
 * time.
 */
static bool number_children(xmlNode *parent)
{
	xmlNode **list =
		calloc(xmlChildElementCount(parent), sizeof(xmlNode *));
	size_t count = 0;

	if (!list)
		return false;
	for_each_child(child, parent)
		list[count++] = child;
	qsort(list, count, sizeof(xmlNode *), compare_siblings);

	for (size_t i = 0; i < count; i++) {
		struct kg_xml_span *span = kg_xml_span(list[i]), *before;

		span->position = 1;
		if (!i || compare_names(list[i - 1], list[i]))
			continue;
		before = kg_xml_span(list[i - 1]);
		span->position = before->position + 1;
		span->is_repeated = before->is_repeated = true;
	}
	free(list);
	return true;
}

static size_t position_by_type(const xmlNode *node)
{
	size_t position = 1;

	for (const xmlNode *n = node->prev; n; n = n->prev)
		position += n->type == node->type;
	return position;
}

static bool print_path(FILE *out, xmlNode *node)
{
	if (node->type == XML_DOCUMENT_NODE)
		return true;
	if (!print_path(out, node->parent))
		return false;

	if (node->type == XML_ATTRIBUTE_NODE)
		return fprintf(out, "/@%s%s%s", QNAME(node)) > 0;
	if (node->type != XML_ELEMENT_NODE)
		return fprintf(out, "/%s()[%zu]",
			       node->type == XML_TEXT_NODE ?
				       "text" :
				       "processing-instruction",
			       position_by_type(node)) > 0;

	if (!kg_xml_span(node)->position && !number_children(node->parent))
		return false;
	if (kg_xml_span(node)->is_repeated)
		return fprintf(out, "/%s%s%s[%u]", QNAME(node),
			       (unsigned int)kg_xml_span(node)->position) > 0;
	return fprintf(out, "/%s%s%s", QNAME(node)) > 0;
}

char *kg_xml_path(xmlNode *node)
{
	char *text = NULL;
	size_t len;
	bool ok;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		return NULL;
	ok = print_path(out, node);
	if (!fclose(out) && ok)
		return text;
	free(text);
	return NULL;
}
