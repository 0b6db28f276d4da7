// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The XPath filter (XMLDSig, 6.6.3), evaluated by libxml2. xmlsec's own filter
 * cannot be given a limit, and takes quadratic time, as it lists every node
 * that passes. This one lists only subtrees.
 */
#include <string.h>
#include <time.h>

#include <libxml/xpathInternals.h>

#include "userspace/xml/selection.h"
#include "userspace/xml/transforms.h"

struct filter {
	struct kg_xml_chain *chain;
	xmlSecNodeSet *input;
	xmlXPathContext *context;
	xmlXPathCompExpr *expression;
	/*
	 * The CPU clock and the coarse clock, when the time was last counted.
	 */
	int64_t cpu;
	int64_t tick;
};

static int64_t now(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);
	return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

static int count_time(struct filter *filter)
{
	struct kg_xml_chain *chain = filter->chain;
	int64_t before = filter->cpu;

	filter->cpu = now(CLOCK_THREAD_CPUTIME_ID);
	chain->doc->xpath_ns_left -= filter->cpu - before;
	if (chain->doc->xpath_ns_left >= 0)
		return 0;
	return kg_fail(chain->err, KGOST_LIMIT,
		       "the XPath filters are past their limit of time");
}

static int evaluate(struct filter *filter, xmlNode *node, bool *in)
{
	xmlXPathContext *context = filter->context;
	/*
	 * Reading the CPU clock takes a system call, so that is ok once a tick.
	 */
	int64_t tick = now(CLOCK_MONOTONIC_COARSE);
	int result;

	if (tick != filter->tick) {
		filter->tick = tick;
		result = count_time(filter);
		if (result)
			return result;
	}

	context->node = node;
	context->contextSize = context->proximityPosition = 1;
	context->opCount = 0;
	result = xmlXPathCompiledEvalToBoolean(filter->expression, context);
	if (context->opCount >= MAX_XPATH_STEPS)
		return kg_fail(
			filter->chain->err, KGOST_LIMIT,
			"an XPath filter is past the limit of %u steps at one node",
			MAX_XPATH_STEPS);
	if (result < 0)
		return kg_fail(
			filter->chain->err, KGOST_UNSUPPORTED,
			"an XPath filter uses an undeclared prefix, or a function that is not available");
	*in = result;
	return 0;
}

/* If an element were signed without its namespaces, they could be changed. */
static int check_namespaces(struct filter *filter, xmlNode *element, bool in)
{
	for (xmlNs *declared = element->nsDef; declared;
	     declared = declared->next) {
		xmlNs ns = *declared;
		bool ns_in = in;
		int ret;

		/* This is how libxml2 gives a namespace node its parent. */
		ns.next = (xmlNs *)element;
		ret = evaluate(filter, (xmlNode *)&ns, &ns_in);
		if (ret)
			return ret;
		if (ns_in != in)
			return kg_fail(
				filter->chain->err, KGOST_UNSUPPORTED,
				"an XPath filter separates an element from its namespaces");
	}
	return 0;
}

static int test_node(void *context, xmlNode *node, bool *in)
{
	struct filter *filter = context;
	int ret;

	if (xmlSecNodeSetContains(filter->input, node, node->parent) != 1)
		return 0;
	ret = evaluate(filter, node, in);
	if (ret || node->type != XML_ELEMENT_NODE)
		return ret;
	return check_namespaces(filter, node, *in);
}

/* The function here() gives the element that holds the expression. */
static void here(xmlXPathParserContext *parser, int arguments)
{
	if (arguments)
		xmlXPathErr(parser, XPATH_INVALID_ARITY);
	else
		valuePush(parser, xmlXPathNewNodeSet(parser->context->here));
}

/*
 * Each of these functions can do unbounded work in a single step. libxml2 has no
 * way to withdraw one, so a call to it becomes a call to a function that does not
 * exist. The parser needs no space between an operator and a name, so only the end
 * of the name is compared. No other word that "(" may follow has such an end.
 */
static void rename_forbidden_functions(char *text)
{
	static const char *const forbidden[] = {
		"concat",	    "contains",	 "id", "substring-after",
		"substring-before", "translate", NULL,
	};
	char quote = 0;

	for (char *at = text; *at; at++) {
		if (quote ? *at == quote : *at == '"' || *at == '\'')
			quote = quote ? 0 : *at;
		for (size_t i = 0; !quote && forbidden[i]; i++) {
			const size_t len = strlen(forbidden[i]);

			if (!strncmp(at, forbidden[i], len) &&
			    at[len + strspn(at + len, " \t\r\n")] == '(')
				at[len - 1] = '_';
		}
	}
}

static bool set_up(xmlXPathContext *context, xmlNode *element)
{
	context->opLimit = MAX_XPATH_STEPS;
	context->here = element;
	if (element->doc == context->doc &&
	    xmlXPathRegisterFunc(context, BAD_CAST "here", here))
		return false;

	for (; element->type == XML_ELEMENT_NODE; element = element->parent) {
		for (xmlNs *ns = element->nsDef; ns; ns = ns->next) {
			if (ns->prefix &&
			    !xmlXPathNsLookup(context, ns->prefix) &&
			    xmlXPathRegisterNs(context, ns->prefix, ns->href))
				return false;
		}
	}
	return !xmlXPathContextSetCache(context, 1, -1, 0);
}

static int compile(struct filter *filter, xmlNode *transform)
{
	xmlNode *element = kg_xml_child(transform, NS_DSIG, "XPath");
	struct kgost_error *err = filter->chain->err;
	char allowed[MAX_XPATH_SIZE + 1];
	xmlChar *text;
	int ret = 0;

	if (!element)
		return kg_fail(err, KGOST_MALFORMED,
			       "an XPath transform has no XPath element");
	filter->context = xmlXPathNewContext(filter->input->doc);
	if (!filter->context || !set_up(filter->context, element))
		return kg_no_memory(err);
	text = xmlNodeGetContent(element);
	if (!text)
		return kg_no_memory(err);

	if (memccpy(allowed, text, '\0', sizeof(allowed))) {
		rename_forbidden_functions(allowed);
		filter->expression =
			xmlXPathCtxtCompile(filter->context, BAD_CAST allowed);
	} else {
		ret = kg_fail(err, KGOST_LIMIT,
			      "an XPath filter is past the limit of %u bytes",
			      MAX_XPATH_SIZE);
	}
	if (!ret && !filter->expression)
		ret = kg_fail(err, KGOST_MALFORMED,
			      "\"%s\" is not an XPath expression", text);
	xmlFree(text);
	return ret;
}

static xmlSecNodeSet *
subtrees_at_level(const struct kg_xml_selection *selection, unsigned int level,
		  xmlDoc *tree)
{
	xmlNodeSet *roots = xmlXPathNodeSetCreate(NULL);
	xmlSecNodeSet *set = NULL;
	bool ok = roots;

	for (size_t i = 0; i < selection->count && ok; i++) {
		if (selection->boundary[i].level == level)
			ok = !xmlXPathNodeSetAddUnique(
				roots, selection->boundary[i].node);
	}
	if (ok)
		set = xmlSecNodeSetCreate(tree, roots, xmlSecNodeSetTree);
	if (!set)
		xmlXPathFreeNodeSet(roots);
	return set;
}

/*
 * Narrows @nodes to the subtrees of level 0, less those of 1, plus those of 2,
 * and so on.
 */
static int narrow(xmlSecNodeSet *nodes,
		  const struct kg_xml_selection *selection,
		  struct kgost_error *err)
{
	xmlSecNodeSet *list = NULL, *trees = NULL;
	unsigned int deepest = 0;

	for (size_t i = 0; i < selection->count; i++) {
		if (selection->boundary[i].level > deepest)
			deepest = selection->boundary[i].level;
	}
	for (unsigned int level = 0; level <= deepest; level++) {
		xmlSecNodeSetOp op = level % 2 ? xmlSecNodeSetSubtraction :
						 xmlSecNodeSetUnion;

		trees = subtrees_at_level(selection, level, nodes->doc);
		if (!trees)
			break;
		list = xmlSecNodeSetAdd(list, trees,
					level ? op : xmlSecNodeSetIntersection);
	}
	if (trees &&
	    xmlSecNodeSetAddList(nodes, list, xmlSecNodeSetIntersection))
		return 0;
	if (list)
		xmlSecNodeSetDestroy(list);
	return kg_no_memory(err);
}

static int push(xmlSecTransform *transform, xmlSecNodeSet *nodes,
		xmlSecTransformCtx *context)
{
	struct kg_xml_chain *chain = kg_xml_chain(context);
	struct filter filter = { chain, nodes,
				 .cpu = now(CLOCK_THREAD_CPUTIME_ID) };
	struct kg_xml_selection selection;
	int ret;

	ret = compile(&filter, transform->hereNode);
	if (!ret)
		ret = kg_xml_select(&selection, chain, nodes->doc, test_node,
				    &filter);
	if (!ret)
		ret = count_time(&filter);
	if (!ret)
		ret = narrow(nodes, &selection, chain->err);
	xmlXPathFreeCompExpr(filter.expression);
	xmlXPathFreeContext(filter.context);
	if (ret)
		return kg_xml_chain_result(chain, ret);
	return xmlSecTransformPushXml(transform->next, nodes, context);
}

xmlSecTransformKlass kg_xml_xpath_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(xmlSecTransform),
	.name = BAD_CAST "xpath",
	.href = BAD_CAST URI_XPATH,
	.usage = xmlSecTransformUsageDSigTransform,
	.getDataType = kg_xml_always_nodes,
	.pushXml = push,
};
