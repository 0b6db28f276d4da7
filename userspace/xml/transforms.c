// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/transforms.h"

#include <string.h>

#include "userspace/xml/algorithm.h"
#include "userspace/xml/bounds.h"

static bool matches(xmlSecTransformId id, const char *uri,
		    xmlSecTransformUsage usage)
{
	return (id->usage & usage) && !strcmp((const char *)id->href, uri);
}

static xmlSecTransformId find_allowed(const char *uri,
				      xmlSecTransformUsage usage)
{
	/*
	 * xmlsec's XSLT, XPath and XPointer transforms are left out on purpose.
	 */
	const xmlSecTransformId allowed[] = {
		xmlSecTransformInclC14NId,
		xmlSecTransformInclC14NWithCommentsId,
		xmlSecTransformInclC14N11Id,
		xmlSecTransformInclC14N11WithCommentsId,
		xmlSecTransformExclC14NId,
		xmlSecTransformExclC14NWithCommentsId,
		xmlSecTransformEnvelopedId,
		xmlSecTransformBase64Id,
		&kg_xml_xpath_transform,
		&kg_xml_smev_transform,
		NULL,
	};
	const struct kg_xml_algorithm *algorithm;

	for (size_t i = 0; allowed[i]; i++) {
		if (matches(allowed[i], uri, usage))
			return allowed[i];
	}
	for (size_t i = 0; (algorithm = kg_xml_algorithm_at(i)); i++) {
		if (matches(&algorithm->klass, uri, usage))
			return &algorithm->klass;
	}
	return NULL;
}

static int identify(const xmlNode *element, xmlSecTransformUsage usage,
		    xmlSecTransformId *id, struct kgost_error *err)
{
	const char *uri = kg_xml_attribute(element, "Algorithm");

	if (!uri)
		return kg_fail(err, KGOST_MALFORMED, "%s has no Algorithm",
			       kg_xml_name(element));
	*id = find_allowed(uri, usage);
	if (*id)
		return 0;
	if (!strcmp(uri, URI_XSLT))
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "an XSLT transform is never run");
	return kg_fail(err, KGOST_UNSUPPORTED, "unsupported %s \"%.200s\"",
		       kg_xml_name(element), uri);
}

static int check_prefix_list(xmlNode *element, struct kgost_error *err)
{
	xmlNode *list =
		kg_xml_child(element, URI_EXC_C14N, "InclusiveNamespaces");
	xmlChar *prefixes = xmlGetProp(list, BAD_CAST "PrefixList");
	size_t len = xmlStrlen(prefixes);

	xmlFree(prefixes);
	if (len <= MAX_PREFIX_LIST)
		return 0;
	return kg_fail(err, KGOST_LIMIT,
		       "a PrefixList is past the limit of %u bytes",
		       MAX_PREFIX_LIST);
}

static int append(struct kg_xml_chain *chain, xmlSecTransformId id)
{
	if (!xmlSecTransformCtxCreateAndAppend(&chain->context, id))
		return kg_no_memory(chain->err);
	return 0;
}

/*
 * Adds what must come between the chain's end and @next: a parser where octets
 * become nodes, and the selection transform where nodes first become octets.
 */
static int prepare_for(struct kg_xml_chain *chain, xmlSecTransform *next)
{
	bool takes_nodes = kg_xml_takes_nodes(chain, next);
	bool gives_nodes = kg_xml_gives_nodes(chain, next);
	bool was_nodes = chain->is_nodes;
	int ret = 0;

	/*
	 * It would select from a reparsed copy, but reports name the original's
	 * nodes.
	 */
	if (gives_nodes && chain->is_serialised)
		return kg_fail(
			chain->err, KGOST_UNSUPPORTED,
			"a filter follows canonicalisation, so what is signed cannot be told");

	chain->is_nodes = gives_nodes;
	if (takes_nodes && !was_nodes)
		ret = append(chain, &kg_xml_parse_transform);
	if (ret || gives_nodes || chain->is_serialised ||
	    !(takes_nodes || was_nodes))
		return ret;
	chain->is_serialised = true;
	return append(chain, &kg_xml_selection_transform);
}

/* Appends a transform of the class @id, with the parameters in @element. */
static int create(struct kg_xml_chain *chain, xmlSecTransformId id,
		  xmlNode *element)
{
	xmlSecTransform *transform = xmlSecTransformCreate(id);
	int ret = 0;

	if (!transform)
		return kg_no_memory(chain->err);
	if (id->readNode)
		ret = kg_xml_chain_code(chain, id->readNode(transform, element,
							    &chain->context));
	transform->hereNode = element;
	if (!ret)
		ret = prepare_for(chain, transform);
	if (!ret && xmlSecTransformCtxAppend(&chain->context, transform) < 0)
		ret = kg_no_memory(chain->err);
	if (ret)
		xmlSecTransformDestroy(transform);
	return ret;
}

int kg_xml_transform_add(struct kg_xml_chain *chain, xmlNode *element,
			 xmlSecTransformUsage usage)
{
	const bool is_method = usage == xmlSecTransformUsageDigestMethod ||
			       usage == xmlSecTransformUsageSignatureMethod;
	xmlSecTransformId id;
	int ret;

	if (is_method && chain->force_streebog) {
		id = &kg_xml_algorithm_find(METHOD_DIGEST, KGOST_STREEBOG256, 0)
			      ->klass;
		return create(chain, id, element);
	}
	ret = identify(element, usage, &id, chain->err);
	if (ret)
		return ret;
	ret = check_prefix_list(element, chain->err);
	if (ret)
		return ret;
	return create(chain, id, element);
}
