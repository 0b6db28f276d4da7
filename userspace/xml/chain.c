// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/chain.h"

int kg_xml_chain_result(struct kg_xml_chain *chain, int code)
{
	if (!chain->code)
		chain->code = code;
	return code ? -1 : 0;
}

/*
 * libxml2 may ignore a failed write, so a recorded code counts even after
 * success.
 */
int kg_xml_chain_code(struct kg_xml_chain *chain, int result)
{
	if (result < 0 && !chain->code)
		chain->code = kg_fail(
			chain->err, KGOST_MALFORMED,
			"a transform cannot process its input or its parameters");
	return chain->code;
}

xmlSecTransformDataType
kg_xml_always_octets(xmlSecTransform *transform __attribute__((unused)),
		     xmlSecTransformMode mode __attribute__((unused)),
		     xmlSecTransformCtx *context __attribute__((unused)))
{
	return xmlSecTransformDataTypeBin;
}

xmlSecTransformDataType
kg_xml_always_nodes(xmlSecTransform *transform __attribute__((unused)),
		    xmlSecTransformMode mode __attribute__((unused)),
		    xmlSecTransformCtx *context __attribute__((unused)))
{
	return xmlSecTransformDataTypeXml;
}

static int push_octets(struct kgost_sink *sink, const void *data, size_t len,
		       struct kgost_error *err __attribute__((unused)))
{
	struct kg_xml_push *push = (struct kg_xml_push *)sink;

	return kg_xml_chain_code(
		push->chain, xmlSecTransformPushBin(push->to, data, len, !data,
						    &push->chain->context));
}

struct kgost_sink *kg_xml_push_init(struct kg_xml_push *push,
				    struct kg_xml_chain *chain,
				    xmlSecTransform *to)
{
	*push = (struct kg_xml_push){ { push_octets }, chain, to };
	return &push->sink;
}

int kg_xml_push_end(struct kg_xml_push *push)
{
	return push_octets(&push->sink, NULL, 0, NULL);
}

int kg_xml_chain_start(struct kg_xml_chain *chain, xmlNode *top)
{
	chain->top = top;
	chain->is_nodes = top;
	if (xmlSecTransformCtxInitialize(&chain->context) < 0)
		return kg_no_memory(chain->err);
	chain->context.userData = chain;
	return 0;
}

void kg_xml_chain_free(struct kg_xml_chain *chain)
{
	if (chain->context.userData)
		xmlSecTransformCtxFinalize(&chain->context);
}

bool kg_xml_takes_nodes(struct kg_xml_chain *chain, xmlSecTransform *transform)
{
	return xmlSecTransformGetDataType(transform, xmlSecTransformModePush,
					  &chain->context) &
	       xmlSecTransformDataTypeXml;
}

bool kg_xml_gives_nodes(struct kg_xml_chain *chain, xmlSecTransform *transform)
{
	return xmlSecTransformGetDataType(transform, xmlSecTransformModePop,
					  &chain->context) &
	       xmlSecTransformDataTypeXml;
}

/*
 * xmlsec's canonicaliser leaks memory if its last push fails. This transform
 * hides that failure from it, and only records the code in the chain.
 */
static int push_guarded(xmlSecTransform *guard, const xmlSecByte *data,
			xmlSecSize len, int final, xmlSecTransformCtx *context)
{
	const int code = kg_xml_chain_code(
		kg_xml_chain(context),
		xmlSecTransformPushBin(guard->next, data, len, final, context));

	return code && !final ? -1 : 0;
}

/*
 * Puts a guard after each canonicaliser. The chain must be complete, since
 * xmlsec inserts canonicalisers of its own as transforms are appended.
 */
static int guard_canonicalisers(struct kg_xml_chain *chain)
{
	static xmlSecTransformKlass klass = {
		.klassSize = sizeof(xmlSecTransformKlass),
		.objSize = sizeof(xmlSecTransform),
		.name = BAD_CAST "guard",
		.getDataType = kg_xml_always_octets,
		.pushBin = push_guarded,
	};

	for (xmlSecTransform *t = chain->context.first; t->next; t = t->next) {
		xmlSecTransform *guard;

		if (!kg_xml_takes_nodes(chain, t) ||
		    kg_xml_gives_nodes(chain, t))
			continue;
		guard = xmlSecTransformCreate(&klass);
		if (!guard)
			return kg_no_memory(chain->err);
		guard->prev = t;
		guard->next = t->next;
		t->next->prev = guard;
		t->next = guard;
	}
	return 0;
}

int kg_xml_chain_run_nodes(struct kg_xml_chain *chain, bool comments)
{
	int result = guard_canonicalisers(chain);
	xmlSecNodeSet *nodes;

	if (result)
		return result;
	/* With no list of nodes, a set is the whole tree. */
	if (chain->top->type == XML_DOCUMENT_NODE)
		nodes = xmlSecNodeSetCreate(
			chain->top->doc, NULL,
			comments ? xmlSecNodeSetTree :
				   xmlSecNodeSetTreeWithoutComments);
	else
		nodes = xmlSecNodeSetGetChildren(chain->top->doc, chain->top,
						 comments, 0);
	if (!nodes)
		return kg_no_memory(chain->err);
	result = xmlSecTransformPushXml(chain->context.first, nodes,
					&chain->context);
	xmlSecNodeSetDestroy(nodes);
	return kg_xml_chain_code(chain, result);
}

int kg_xml_chain_run_file(struct kg_xml_chain *chain, const char *path)
{
	struct kgost_source *file;
	struct kg_xml_push push;
	int ret = guard_canonicalisers(chain);

	if (!ret)
		ret = kgost_input_open(&file, path, chain->err);
	if (!ret) {
		kg_xml_push_init(&push, chain, chain->context.first);
		ret = kgost_copy(file, &push.sink, chain->err);
		if (!ret)
			ret = kg_xml_push_end(&push);
		kgost_input_close(file);
	}
	return kgost_fail_in(chain->err, ret, "%s", path);
}
