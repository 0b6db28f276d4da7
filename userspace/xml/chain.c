// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include <libxml/parser.h>
#include <libxml/xpathInternals.h>
#include <xmlsec/xmlsec.h>
#include <xmlsec/errors.h>
#include <xmlsec/io.h>

#include "userspace/xml/algorithm.h"
#include "userspace/xml/bounds.h"
#include "userspace/xml/chain.h"

#define URI_XSLT "http://www.w3.org/TR/1999/REC-xslt-19991116"

static void stay_quiet(void *context __attribute__((unused)),
		       const char *format __attribute__((unused)), ...)
{
}

static xmlParserInput *load_nothing(const char *url __attribute__((unused)),
				    const char *id __attribute__((unused)),
				    xmlParserCtxt *parser
				    __attribute__((unused)))
{
	return NULL;
}

/* Of xmlsec's own transforms only these stay: no XSLT, and no XPointer. */
static bool register_transforms(void)
{
	xmlSecTransformId wanted[] = {
		xmlSecTransformInclC14NId,
		xmlSecTransformInclC14NWithCommentsId,
		xmlSecTransformInclC14N11Id,
		xmlSecTransformInclC14N11WithCommentsId,
		xmlSecTransformExclC14NId,
		xmlSecTransformExclC14NWithCommentsId,
		xmlSecTransformEnvelopedId,
		xmlSecTransformBase64Id,
		&xml_xpath_transform,
		&xml_smev_transform,
		NULL,
	};

	xmlSecPtrListEmpty(xmlSecTransformIdsGet());
	for (size_t i = 0; wanted[i]; i++) {
		if (xmlSecTransformIdsRegister(wanted[i]) < 0)
			return false;
	}
	return xml_algorithms_register();
}

int xml_chain_setup(struct kgost_error *err)
{
	xmlInitParser();
	xmlSetGenericErrorFunc(NULL, stay_quiet);
	xmlThrDefSetGenericErrorFunc(NULL, stay_quiet);
	if (xmlSecInit() < 0 || xmlSecCheckVersion() != 1 ||
	    !register_transforms())
		return kgost_fail(
			err, KGOST_UNSUPPORTED,
			"libxmlsec1 did not start; kgost was built with version %s",
			XMLSEC_VERSION);
	xmlSecErrorsDefaultCallbackEnableOutput(0);
	xmlSecIOCleanupCallbacks();
	xmlSetExternalEntityLoader(load_nothing);
	return 0;
}

int xml_chain_result(struct xml_chain *chain, int code)
{
	if (!chain->code)
		chain->code = code;
	return code ? -1 : 0;
}

/* libxml2 may swallow the failure of a write, so the code is always read. */
int xml_chain_code(struct xml_chain *chain, int result)
{
	if (result < 0 && !chain->code)
		chain->code = kgost_fail(
			chain->err, KGOST_MALFORMED,
			"a transform cannot process its input or its parameters");
	return chain->code;
}

xmlSecTransformDataType
xml_always_octets(xmlSecTransform *transform __attribute__((unused)),
		  xmlSecTransformMode mode __attribute__((unused)),
		  xmlSecTransformCtx *context __attribute__((unused)))
{
	return xmlSecTransformDataTypeBin;
}

xmlSecTransformDataType
xml_always_nodes(xmlSecTransform *transform __attribute__((unused)),
		 xmlSecTransformMode mode __attribute__((unused)),
		 xmlSecTransformCtx *context __attribute__((unused)))
{
	return xmlSecTransformDataTypeXml;
}

static int push_octets(struct kgost_sink *sink, const void *data, size_t len,
		       struct kgost_error *err __attribute__((unused)))
{
	struct xml_push *push = (struct xml_push *)sink;

	return xml_chain_code(push->chain,
			      xmlSecTransformPushBin(push->to, data, len, !data,
						     &push->chain->context));
}

struct kgost_sink *xml_push_init(struct xml_push *push, struct xml_chain *chain,
				 xmlSecTransform *to)
{
	*push = (struct xml_push){ { push_octets }, chain, to };
	return &push->sink;
}

int xml_push_end(struct xml_push *push)
{
	return push_octets(&push->sink, NULL, 0, NULL);
}

int xml_chain_start(struct xml_chain *chain, xmlNode *top)
{
	chain->top = top;
	chain->is_nodes = top;
	if (xmlSecTransformCtxInitialize(&chain->context) < 0)
		return xml_no_memory(chain->err);
	chain->context.userData = chain;
	return 0;
}

void xml_chain_free(struct xml_chain *chain)
{
	if (chain->context.userData)
		xmlSecTransformCtxFinalize(&chain->context);
}

static int check_supported(const xmlNode *element, xmlSecTransformUsage usage,
			   struct kgost_error *err)
{
	const char *uri = xml_attribute(element, "Algorithm");

	if (!uri)
		return kgost_fail(err, KGOST_MALFORMED, "%s has no Algorithm",
				  xml_name(element));
	if (xmlSecTransformIdListFindByHref(xmlSecTransformIdsGet(),
					    BAD_CAST uri, usage))
		return 0;
	if (!strcmp(uri, URI_XSLT))
		return kgost_fail(err, KGOST_UNSUPPORTED,
				  "an XSLT transform is never run");
	return kgost_fail(err, KGOST_UNSUPPORTED, "unsupported %s \"%.200s\"",
			  xml_name(element), uri);
}

static int check_prefix_list(xmlNode *element, struct kgost_error *err)
{
	xmlNode *list = xml_child(element, URI_EXC_C14N, "InclusiveNamespaces");
	xmlChar *prefixes = xmlGetProp(list, BAD_CAST "PrefixList");
	size_t len = xmlStrlen(prefixes);

	xmlFree(prefixes);
	if (len <= MAX_PREFIX_LIST)
		return 0;
	return kgost_fail(err, KGOST_LIMIT,
			  "a PrefixList is past the limit of %u bytes",
			  MAX_PREFIX_LIST);
}

static int append(struct xml_chain *chain, xmlSecTransformId id)
{
	if (!xmlSecTransformCtxCreateAndAppend(&chain->context, id))
		return xml_no_memory(chain->err);
	return 0;
}

static bool on_nodes(struct xml_chain *chain, xmlSecTransform *transform,
		     xmlSecTransformMode mode)
{
	return xmlSecTransformGetDataType(transform, mode, &chain->context) &
	       xmlSecTransformDataTypeXml;
}

/* Adds what must come between the chain's end and @next. */
static int prepare_for(struct xml_chain *chain, xmlSecTransform *next)
{
	bool takes_nodes = on_nodes(chain, next, xmlSecTransformModePush);
	bool gives_nodes = on_nodes(chain, next, xmlSecTransformModePop);
	bool was_nodes = chain->is_nodes;
	int ret = 0;

	/* It would cut up a copy, and the report is about the original. */
	if (gives_nodes && chain->is_serialised)
		return kgost_fail(
			chain->err, KGOST_UNSUPPORTED,
			"a filter follows canonicalisation, so what is signed cannot be told");

	chain->is_nodes = gives_nodes;
	if (takes_nodes && !was_nodes)
		ret = append(chain, &xml_parse_transform);
	if (ret || gives_nodes || chain->is_serialised ||
	    !(takes_nodes || was_nodes))
		return ret;
	chain->is_serialised = true;
	return append(chain, &xml_cover_transform);
}

int xml_chain_add(struct xml_chain *chain, xmlNode *element,
		  xmlSecTransformUsage usage)
{
	xmlSecTransform *transform;
	int ret;

	if (chain->plain_digest &&
	    (usage == xmlSecTransformUsageDigestMethod ||
	     usage == xmlSecTransformUsageSignatureMethod)) {
		transform = xml_algorithm_plain(chain);
	} else {
		ret = check_supported(element, usage, chain->err) ?:
			      check_prefix_list(element, chain->err);
		if (ret)
			return ret;
		transform = xmlSecTransformNodeRead(element, usage,
						    &chain->context);
	}
	if (!transform)
		return xml_chain_code(chain, -1);

	ret = prepare_for(chain, transform);
	if (!ret && xmlSecTransformCtxAppend(&chain->context, transform) < 0)
		ret = xml_no_memory(chain->err);
	if (ret)
		xmlSecTransformDestroy(transform);
	return ret;
}

/* A canonicaliser leaks if its last push fails, so only the chain is told. */
static int push_guarded(xmlSecTransform *guard, const xmlSecByte *data,
			xmlSecSize len, int final, xmlSecTransformCtx *context)
{
	const int code = xml_chain_code(
		xml_chain(context),
		xmlSecTransformPushBin(guard->next, data, len, final, context));

	return code && !final ? -1 : 0;
}

/* Comes last, as xmlsec adds canonicalisers of its own, chosen by neighbour. */
static int guard_canonicalisers(struct xml_chain *chain)
{
	static xmlSecTransformKlass klass = {
		.klassSize = sizeof(xmlSecTransformKlass),
		.objSize = sizeof(xmlSecTransform),
		.name = BAD_CAST "guard",
		.getDataType = xml_always_octets,
		.pushBin = push_guarded,
	};

	for (xmlSecTransform *t = chain->context.first; t->next; t = t->next) {
		xmlSecTransform *guard;

		if (!on_nodes(chain, t, xmlSecTransformModePush) ||
		    on_nodes(chain, t, xmlSecTransformModePop))
			continue;
		guard = xmlSecTransformCreate(&klass);
		if (!guard)
			return xml_no_memory(chain->err);
		guard->prev = t;
		guard->next = t->next;
		t->next->prev = guard;
		t->next = guard;
	}
	return 0;
}

int xml_chain_run_nodes(struct xml_chain *chain, bool comments)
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
		return xml_no_memory(chain->err);
	result = xmlSecTransformPushXml(chain->context.first, nodes,
					&chain->context);
	xmlSecNodeSetDestroy(nodes);
	return xml_chain_code(chain, result);
}

int xml_chain_run_file(struct xml_chain *chain, const char *path)
{
	struct kgost_source *file;
	struct xml_push push;
	int ret = guard_canonicalisers(chain);

	ret = ret ?: kgost_input_open(&file, path, chain->err);
	if (!ret) {
		xml_push_init(&push, chain, chain->context.first);
		ret = kgost_copy(file, &push.sink, chain->err) ?:
			      xml_push_end(&push);
		kgost_input_close(file);
	}
	if (ret)
		return kgost_fail(chain->err, ret, "%s: %s", path,
				  chain->err->message);
	return 0;
}
