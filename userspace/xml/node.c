// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include <xmlsec/xmlsec.h>
#include <xmlsec/base64.h>

#include "userspace/xml/node.h"

bool kg_xml_is(const xmlNode *node, const char *namespace, const char *name)
{
	return node && node->type == XML_ELEMENT_NODE &&
	       !strcmp(kg_xml_name(node), name) &&
	       !strcmp(kg_xml_namespace(node), namespace);
}

xmlNode *kg_xml_child(xmlNode *parent, const char *namespace, const char *name)
{
	for_each_child(child, parent) {
		if (kg_xml_is(child, namespace, name))
			return child;
	}
	return NULL;
}

xmlNode *kg_xml_following(xmlNode *element)
{
	xmlNode *next = xmlFirstElementChild(element);

	for (; !next && element; element = element->parent)
		next = xmlNextElementSibling(element);
	return next;
}

bool kg_xml_within(const xmlNode *node, const xmlNode *top)
{
	while (node && node != top)
		node = node->parent;
	return node;
}

/* With no entities, a value is one text node at most. */
const char *kg_xml_value(const xmlAttr *attribute)
{
	return attribute->children ?
		       (const char *)attribute->children->content :
		       "";
}

const char *kg_xml_attribute(const xmlNode *element, const char *name)
{
	for (xmlAttr *a = element->properties; a; a = a->next) {
		if (!a->ns && !strcmp((const char *)a->name, name))
			return kg_xml_value(a);
	}
	return NULL;
}

bool kg_xml_is_blank(const xmlNode *node)
{
	if (node->type == XML_TEXT_NODE)
		return xmlIsBlankNode(node);
	for (node = node->children; node; node = node->next) {
		if (!kg_xml_is_blank(node))
			return false;
	}
	return true;
}

bool kg_xml_is_indented(const xmlNode *node)
{
	if (node->type == XML_TEXT_NODE)
		return xmlIsBlankNode(node) && xmlStrchr(node->content, '\n');
	for (node = node->children; node; node = node->next) {
		if (kg_xml_is_indented(node))
			return true;
	}
	return false;
}

int kg_xml_read_base64(const xmlNode *element, struct kgost_buf *out,
		       struct kgost_error *err)
{
	xmlChar *text = xmlNodeGetContent(element);
	xmlSecSize len = 0;
	int ret;

	if (!text)
		return kg_no_memory(err);
	if (*text && xmlSecBase64DecodeInPlace(text, &len) < 0)
		ret = kg_fail(err, KGOST_MALFORMED, "%s is not base64",
			      kg_xml_name(element));
	else
		ret = kgost_buf_append(out, text, len, err);
	xmlFree(text);
	return ret;
}
