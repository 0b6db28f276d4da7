// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Lists the ids and the signatures of a document. With no DTD or schema, an id
 * is recognised by its attribute's name. The ids are kept in a sorted array,
 * since libxml2's hash table stops growing, and becomes slow, on large
 * documents.
 */
#include <stdlib.h>
#include <string.h>

#include "userspace/xml/bounds.h"
#include "userspace/xml/document.h"

struct id {
	const char *value;
	const xmlAttr *attribute;
};

static bool is_id(const xmlAttr *attribute)
{
	const char *namespace = kg_xml_namespace((const xmlNode *)attribute);
	const char *name = (const char *)attribute->name;

	if (xmlStrcasecmp(attribute->name, BAD_CAST "id"))
		return false;
	if (!*namespace)
		return strcmp(name, "iD");
	if (!strcmp(name, "Id"))
		return !strcmp(namespace, NS_WSU);
	return !strcmp(name, "id") &&
	       !strcmp(namespace, (const char *)XML_XML_NAMESPACE);
}

/*
 * Plenty of formats have a plain "id" that is a row number. It may repeat, as
 * long as nothing refers to it.
 */
static bool may_repeat(const struct id *id)
{
	return !id->attribute->ns &&
	       xmlStrEqual(id->attribute->name, BAD_CAST "id");
}

const char *kg_xml_id(const xmlNode *element)
{
	for (xmlAttr *a = element->properties; a; a = a->next) {
		if (is_id(a))
			return kg_xml_value(a);
	}
	return NULL;
}

static int compare_ids(const void *a, const void *b)
{
	return strcmp(((const struct id *)a)->value,
		      ((const struct id *)b)->value);
}

static int duplicate(const char *id, struct kgost_error *err)
{
	return kg_invalid(
		err, KGOST_FAILURE_CONTENT_CHANGED,
		"duplicate id \"%.200s\": more than one element has it, so a reference to it is ambiguous",
		id);
}

static int add_ids(struct kg_xml_document *doc, const xmlNode *element,
		   struct kgost_error *err)
{
	int ret = 0;

	for (xmlAttr *a = element->properties; a && !ret; a = a->next) {
		struct id id = { kg_xml_value(a), a };

		if (is_id(a))
			ret = kgost_buf_append(&doc->ids, &id, sizeof(id), err);
	}
	return ret;
}

static int add_signature(struct kg_xml_document *doc, xmlNode *element,
			 struct kgost_error *err)
{
	xmlNode **list;

	if (doc->signatures == MAX_SIGNATURES)
		return kg_fail(
			err, KGOST_LIMIT,
			"the document is past the limit of %u signatures",
			MAX_SIGNATURES);
	list = reallocarray(doc->signature, doc->signatures + 1,
			    sizeof(xmlNode *));
	if (!list)
		return kg_no_memory(err);
	doc->signature = list;
	list[doc->signatures++] = element;
	return 0;
}

/*
 * Sorts the ids, and refuses a duplicate unless all its attributes may repeat.
 */
static int sort_ids(struct kg_xml_document *doc, struct kgost_error *err)
{
	struct id *id = (struct id *)doc->ids.data;
	size_t count = doc->ids.len / sizeof(*id);
	bool on_several_elements = false, must_be_unique = false;

	if (!count)
		return 0;
	qsort(id, count, sizeof(*id), compare_ids);
	for (size_t i = 0; i < count; i++) {
		if (!i || compare_ids(&id[i - 1], &id[i]))
			on_several_elements = must_be_unique = false;
		else if (id[i - 1].attribute->parent != id[i].attribute->parent)
			on_several_elements = true;
		must_be_unique |= !may_repeat(&id[i]);
		if (on_several_elements && must_be_unique)
			return duplicate(id[i].value, err);
	}
	return 0;
}

int kg_xml_document_index(struct kg_xml_document *doc, struct kgost_error *err)
{
	xmlNode *element = xmlDocGetRootElement(doc->tree);
	int ret = 0;

	for (; element && !ret; element = kg_xml_following(element)) {
		ret = add_ids(doc, element, err);
		if (!ret && kg_xml_is(element, NS_DSIG, "Signature"))
			ret = add_signature(doc, element, err);
	}
	if (ret)
		return ret;
	return sort_ids(doc, err);
}

static const struct id *search(const struct kg_xml_document *doc,
			       const char *value)
{
	struct id key = { .value = value };

	if (!doc->ids.len)
		return NULL;
	return bsearch(&key, doc->ids.data, doc->ids.len / sizeof(key),
		       sizeof(key), compare_ids);
}

bool kg_xml_document_has_id(const struct kg_xml_document *doc, const char *id)
{
	return search(doc, id);
}

int kg_xml_document_find(const struct kg_xml_document *doc, const char *id,
			 xmlNode **element, struct kgost_error *err)
{
	const struct id *first = (const struct id *)doc->ids.data;
	const struct id *found = search(doc, id);

	if (!found)
		return kg_invalid(err, KGOST_FAILURE_CONTENT_CHANGED,
				  "no element has the id \"%.200s\"", id);
	/*
	 * If another element has the same id, that entry is next to this one.
	 */
	if (may_repeat(found)) {
		size_t count = doc->ids.len / sizeof(*first);
		size_t at = found - first;

		for (size_t i = at ? at - 1 : 0; i <= at + 1 && i < count;
		     i++) {
			if (first[i].attribute->parent !=
				    found->attribute->parent &&
			    !compare_ids(&first[i], found))
				return duplicate(id, err);
		}
	}
	*element = found->attribute->parent;
	return 0;
}
