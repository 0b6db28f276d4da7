/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Helpers for reading libxml2's tree. */
#ifndef KG_XML_NODE_H
#define KG_XML_NODE_H

#include <libxml/tree.h>

#include "userspace/lib/base/error.h"
#include "userspace/xml/markup.h"
#include "userspace/xml/names.h"

#define BLANKS " \t\r\n"

/* clang-format off */
#define for_each_child(child, parent) \
	for (xmlNode *(child) = xmlFirstElementChild(parent); (child); \
	     (child) = xmlNextElementSibling(child))
/* clang-format on */

static inline const char *kg_xml_name(const xmlNode *node)
{
	return (const char *)node->name;
}

/* These two take an element or an attribute, and give "" if there is none. */
static inline const char *kg_xml_namespace(const xmlNode *node)
{
	return node->ns ? (const char *)node->ns->href : "";
}

static inline const char *kg_xml_prefix(const xmlNode *node)
{
	return node->ns && node->ns->prefix ? (const char *)node->ns->prefix :
					      "";
}

/* The arguments for "%s%s%s" that give a name as the document writes it. */
#define QNAME(node) \
	kg_xml_prefix(node), *kg_xml_prefix(node) ? ":" : "", kg_xml_name(node)

static inline struct kg_xml_span *kg_xml_span(const xmlNode *element)
{
	return element->_private;
}

/* Whether @node, which may be NULL, is an element with this name. */
bool kg_xml_is(const xmlNode *node, const char *namespace, const char *name);
/* Gives the first child with this name, or NULL. @parent may be NULL. */
xmlNode *kg_xml_child(xmlNode *parent, const char *namespace, const char *name);
/* The element after @element in document order. */
xmlNode *kg_xml_following(xmlNode *element);
/* Whether @node is @top or lies below it. */
bool kg_xml_within(const xmlNode *node, const xmlNode *top);

const char *kg_xml_value(const xmlAttr *attribute);
/* The value of an attribute that is in no namespace, or NULL. */
const char *kg_xml_attribute(const xmlNode *element, const char *name);

/* Whether a text node, or all text below an element, is white space. */
bool kg_xml_is_blank(const xmlNode *node);
/* Whether there is a line break between two tags below @node. */
bool kg_xml_is_indented(const xmlNode *node);

/* Appends the bytes that @element holds in base64. */
int kg_xml_read_base64(const xmlNode *element, struct kgost_buf *out,
		       struct kgost_error *err);

#endif
