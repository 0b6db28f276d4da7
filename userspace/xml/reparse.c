// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The two transforms that read octets as XML. */
#include "userspace/xml/bounds.h"
#include "userspace/xml/chain.h"
#include "userspace/xml/smev.h"

struct reparse {
	xmlSecTransform transform;
	struct xml_document doc;
};

static int collect(struct xml_document *doc, const xmlSecByte *data, size_t len,
		   bool final, struct kgost_error *err)
{
	int ret = 0;

	if (len > MAX_DOCUMENT_SIZE - doc->text.len)
		return kgost_fail(
			err, KGOST_LIMIT,
			"the input of a transform is past the limit of %u bytes",
			MAX_DOCUMENT_SIZE);
	if (len)
		ret = kgost_buf_append(&doc->text, data, len, err);
	if (!ret && final)
		ret = xml_document_decode(doc, err);
	return ret;
}

static int pass_nodes(struct reparse *reparse, struct xml_chain *chain)
{
	xmlSecNodeSet *nodes;
	int result;

	nodes = xmlSecNodeSetCreate(reparse->doc.tree, NULL, xmlSecNodeSetTree);
	if (!nodes)
		return xml_no_memory(chain->err);
	if (!chain->top)
		chain->doc->xpath_ns_left += reparse->doc.xpath_ns_left;
	result = xmlSecTransformPushXml(reparse->transform.next, nodes,
					&chain->context);
	xmlSecNodeSetDestroy(nodes);
	return xml_chain_code(chain, result);
}

static int pass_smev(struct reparse *reparse, struct xml_chain *chain)
{
	struct xml_push push;

	xml_push_init(&push, chain, reparse->transform.next);
	return xml_smev_write(reparse->doc.tree, &push.sink, chain->err) ?:
		       xml_push_end(&push);
}

static int push(xmlSecTransform *transform, const xmlSecByte *data,
		xmlSecSize len, int final, xmlSecTransformCtx *context)
{
	struct reparse *reparse = (struct reparse *)transform;
	struct xml_chain *chain = xml_chain(context);
	int ret = chain->code;

	if (!ret)
		ret = collect(&reparse->doc, data, len, final, chain->err);
	if (!ret && final)
		ret = transform->id == &xml_smev_transform ?
			      pass_smev(reparse, chain) :
			      pass_nodes(reparse, chain);
	return xml_chain_result(chain, ret);
}

static void finalize(xmlSecTransform *transform)
{
	xml_document_free(&((struct reparse *)transform)->doc);
}

static xmlSecTransformDataType octets_to_nodes(xmlSecTransform *transform,
					       xmlSecTransformMode mode,
					       xmlSecTransformCtx *context)
{
	if (mode == xmlSecTransformModePush)
		return xml_always_octets(transform, mode, context);
	return xml_always_nodes(transform, mode, context);
}

xmlSecTransformKlass xml_parse_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(struct reparse),
	.name = BAD_CAST "parse",
	.finalize = finalize,
	.getDataType = octets_to_nodes,
	.pushBin = push,
};

xmlSecTransformKlass xml_smev_transform = {
	.klassSize = sizeof(xmlSecTransformKlass),
	.objSize = sizeof(struct reparse),
	.name = BAD_CAST "smev",
	.href = BAD_CAST URI_SMEV,
	.usage = xmlSecTransformUsageDSigTransform,
	.finalize = finalize,
	.getDataType = xml_always_octets,
	.pushBin = push,
};
