// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The two transforms that parse octets as XML: the plain parser, and that of
 * SMEV.
 */
#include "userspace/xml/bounds.h"
#include "userspace/xml/smev.h"
#include "userspace/xml/transforms.h"

struct reparse {
	xmlSecTransform transform;
	struct kg_xml_document doc;
};

static int collect(struct kg_xml_document *doc, const xmlSecByte *data,
		   size_t len, bool final, struct kgost_error *err)
{
	int ret = 0;

	if (len > MAX_DOCUMENT_SIZE - doc->text.len)
		return kg_fail(
			err, KGOST_LIMIT,
			"the input of a transform is past the limit of %u bytes",
			MAX_DOCUMENT_SIZE);
	if (len)
		ret = kgost_buf_append(&doc->text, data, len, err);
	if (!ret && final)
		ret = kg_xml_document_decode(doc, err);
	return ret;
}

static int pass_nodes(struct reparse *reparse, struct kg_xml_chain *chain)
{
	xmlSecNodeSet *nodes;
	int result;

	nodes = xmlSecNodeSetCreate(reparse->doc.tree, NULL, xmlSecNodeSetTree);
	if (!nodes)
		return kg_no_memory(chain->err);
	/*
	 * A detached file adds to the time for filters, according to its size.
	 */
	if (!chain->top)
		chain->doc->xpath_ns_left += reparse->doc.xpath_ns_left;
	result = xmlSecTransformPushXml(reparse->transform.next, nodes,
					&chain->context);
	xmlSecNodeSetDestroy(nodes);
	return kg_xml_chain_code(chain, result);
}

static int pass_smev(struct reparse *reparse, struct kg_xml_chain *chain)
{
	struct kg_xml_push push;
	int ret;

	kg_xml_push_init(&push, chain, reparse->transform.next);
	ret = kg_xml_smev_write(reparse->doc.tree, &push.sink, chain->err);
	if (ret)
		return ret;
	return kg_xml_push_end(&push);
}

static int push(xmlSecTransform *transform, const xmlSecByte *data,
		xmlSecSize len, int final, xmlSecTransformCtx *context)
{
	struct reparse *reparse = (struct reparse *)transform;
	struct kg_xml_chain *chain = kg_xml_chain(context);
	int ret = chain->code;

	if (!ret)
		ret = collect(&reparse->doc, data, len, final, chain->err);
	if (!ret && final)
		ret = transform->id == &kg_xml_smev_transform ?
			      pass_smev(reparse, chain) :
			      pass_nodes(reparse, chain);
	return kg_xml_chain_result(chain, ret);
}

static void finalize(xmlSecTransform *transform)
{
	kg_xml_document_free(&((struct reparse *)transform)->doc);
}

static xmlSecTransformDataType octets_to_nodes(xmlSecTransform *transform,
					       xmlSecTransformMode mode,
					       xmlSecTransformCtx *context)
{
	if (mode == xmlSecTransformModePush)
		return kg_xml_always_octets(transform, mode, context);
	return kg_xml_always_nodes(transform, mode, context);
}

xmlSecTransformKlass kg_xml_parse_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(struct reparse),
	.name = BAD_CAST "parse",
	.finalize = finalize,
	.getDataType = octets_to_nodes,
	.pushBin = push,
};

xmlSecTransformKlass kg_xml_smev_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(struct reparse),
	.name = BAD_CAST "smev",
	.href = BAD_CAST URI_SMEV,
	.usage = xmlSecTransformUsageDSigTransform,
	.finalize = finalize,
	.getDataType = kg_xml_always_octets,
	.pushBin = push,
};
