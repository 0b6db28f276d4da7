/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A chain of xmlsec's transforms, which runs once, from an element or a file to
 * a digest or a signature. xmlsec is never given a URI or bytes to parse: this
 * library finds the input, and adds its own parser where one is needed.
 */
#ifndef KG_XML_CHAIN_H
#define KG_XML_CHAIN_H

#include <xmlsec/xmlsec.h>
#include <xmlsec/transforms.h>

#include <kgost/key.h>

#include "userspace/xml/document.h"

struct kg_xml_selection;

/* Start with @doc and @err set, and call kg_xml_chain_free() in the end. */
struct kg_xml_chain {
	struct kg_xml_document *doc;
	struct kgost_error *err;

	/* The caller may set these too. */
	const struct kgost_key *key; /* to sign or verify with */
	const struct kgost_buf *secret; /* for an HMAC */
	struct kgost_sink *copy; /* gets each byte that is hashed */
	bool force_streebog; /* end in Streebog-256, whatever method is named */
	/*
	 * Gets the nodes that are signed, and makes it an error if there are
	 * none.
	 */
	struct kg_xml_selection *selection;

	xmlSecTransformCtx context;
	/*
	 * The input is this element or whole tree, or a file if this is NULL.
	 */
	xmlNode *top;

	/* The digest, MAC or signature that came out. */
	uint8_t value[KGOST_MAX_SIGNATURE];
	size_t value_len;

	/* The state of the data after the last transform added. */
	bool is_nodes;
	bool is_serialised; /* the first node-set has become octets */

	/*
	 * xmlsec passes on only -1, so a transform leaves its error code here.
	 */
	int code;
};

/* Between starting a chain and running it, kg_xml_transform_add() builds it. */
int kg_xml_chain_start(struct kg_xml_chain *chain, xmlNode *top);
int kg_xml_chain_run_nodes(struct kg_xml_chain *chain, bool comments);
int kg_xml_chain_run_file(struct kg_xml_chain *chain, const char *path);
void kg_xml_chain_free(struct kg_xml_chain *chain);

/* The rest is for transforms. */

static inline struct kg_xml_chain *kg_xml_chain(xmlSecTransformCtx *context)
{
	return context->userData;
}

/* Records the library's @code, and gives the 0 or -1 that xmlsec expects. */
int kg_xml_chain_result(struct kg_xml_chain *chain, int code);
/* Gives the library's code for the @result of one of xmlsec's functions. */
int kg_xml_chain_code(struct kg_xml_chain *chain, int result);

/* Whether @transform takes a node-set, and whether it gives one. */
bool kg_xml_takes_nodes(struct kg_xml_chain *chain, xmlSecTransform *transform);
bool kg_xml_gives_nodes(struct kg_xml_chain *chain, xmlSecTransform *transform);

/* These two serve as a transform's getDataType method. */
xmlSecTransformDataType kg_xml_always_octets(xmlSecTransform *transform,
					     xmlSecTransformMode mode,
					     xmlSecTransformCtx *context);
xmlSecTransformDataType kg_xml_always_nodes(xmlSecTransform *transform,
					    xmlSecTransformMode mode,
					    xmlSecTransformCtx *context);

/* A sink that pushes octets into a transform. */
struct kg_xml_push {
	struct kgost_sink sink;
	struct kg_xml_chain *chain;
	xmlSecTransform *to;
};

struct kgost_sink *kg_xml_push_init(struct kg_xml_push *push,
				    struct kg_xml_chain *chain,
				    xmlSecTransform *to);
int kg_xml_push_end(struct kg_xml_push *push);

#endif
