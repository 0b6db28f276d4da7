// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Finds the boundaries of a node-set. The transform here runs just before
 * canonicalisation, and records the very node-set that it passes on, so that a
 * report cannot differ from what is signed.
 */
#include "userspace/xml/selection.h"

#include "userspace/xml/transforms.h"

struct walk {
	struct kg_xml_selection *selection;
	kg_xml_node_test *test;
	void *context;
	struct kgost_error *err;
};

static int visit(const struct walk *walk, xmlNode *node, unsigned int level)
{
	struct kg_xml_selection *selection = walk->selection;
	bool parent_in = level % 2, in = parent_in;
	int ret = walk->test(walk->context, node, &in);

	if (!ret && in != parent_in) {
		if (selection->count == MAX_BOUNDARIES)
			return kg_fail(
				walk->err, KGOST_LIMIT,
				"what a reference selects is past the limit of %u included and excluded subtrees",
				MAX_BOUNDARIES);
		selection->boundary[selection->count++] =
			(struct kg_xml_boundary){ node, level };
		level++;
	}
	if (node->type != XML_ELEMENT_NODE)
		return ret;
	for (xmlAttr *a = node->properties; a && !ret; a = a->next)
		ret = visit(walk, (xmlNode *)a, level);
	for (xmlNode *n = node->children; n && !ret; n = n->next)
		ret = visit(walk, n, level);
	return ret;
}

int kg_xml_select(struct kg_xml_selection *selection,
		  const struct kg_xml_chain *chain, xmlDoc *tree,
		  kg_xml_node_test *test, void *context)
{
	const struct walk walk = { selection, test, context, chain->err };
	int ret = 0;

	selection->count = 0;
	if (chain->top && chain->top->type == XML_ELEMENT_NODE)
		return visit(&walk, chain->top, 0);
	for (xmlNode *n = tree->children; n && !ret; n = n->next)
		ret = visit(&walk, n, 0);
	return ret;
}

/*
 * Later transforms decide whether a comment is signed, so none is a boundary.
 */
static int in_set(void *nodes, xmlNode *node, bool *in)
{
	if (node->type != XML_COMMENT_NODE)
		*in = xmlSecNodeSetContains(nodes, node, node->parent) == 1;
	return 0;
}

static int record(struct kg_xml_chain *chain, xmlSecNodeSet *nodes)
{
	const int ret = kg_xml_select(chain->selection, chain, nodes->doc,
				      in_set, nodes);

	if (ret || chain->selection->count)
		return ret;
	return kg_invalid(chain->err, KGOST_FAILURE_CONTENT_CHANGED,
			  "its transforms leave nothing to sign");
}

/*
 * libxml2 walks the whole tree to canonicalise any part of it, so a document of
 * many signed records would take quadratic time. The siblings of @node and of
 * its ancestors are not in the set, and are therefore unlinked while @next
 * runs.
 */
static int push_without_siblings(xmlNode *node, xmlSecTransform *next,
				 xmlSecNodeSet *nodes,
				 xmlSecTransformCtx *context)
{
	xmlNode *first, *after;
	int result;

	if (!node || !node->parent)
		return xmlSecTransformPushXml(next, nodes, context);

	first = node->parent->children;
	after = node->next;
	node->parent->children = node;
	node->next = NULL;
	result = push_without_siblings(node->parent, next, nodes, context);
	node->next = after;
	node->parent->children = first;
	return result;
}

static int push(xmlSecTransform *transform, xmlSecNodeSet *nodes,
		xmlSecTransformCtx *context)
{
	struct kg_xml_chain *chain = kg_xml_chain(context);
	const xmlError *error;

	if (chain->selection &&
	    kg_xml_chain_result(chain, record(chain, nodes)))
		return -1;

	xmlResetLastError();
	if (push_without_siblings(chain->top, transform->next, nodes,
				  context) == 0)
		return 0;
	error = xmlGetLastError();
	if (!chain->code && error && error->domain == XML_FROM_C14N)
		chain->code = kg_fail(
			chain->err, KGOST_UNSUPPORTED,
			"a namespace name is not an absolute URI, and canonical XML is not defined for such a document");
	return -1;
}

xmlSecTransformKlass kg_xml_selection_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(xmlSecTransform),
	.name = BAD_CAST "selection",
	.getDataType = kg_xml_always_nodes,
	.pushXml = push,
};
