// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include <kgost/object.h>

#include "userspace/xml/bounds.h"
#include "userspace/xml/document.h"

/*
 * kg_xml_markup_scan() has refused any DTD, so only the five built-in entities
 * are left to expand. Its limits replace those that XML_PARSE_HUGE lifts. CDATA
 * is text in the XPath data model.
 */
#define PARSE_OPTIONS                                            \
	(XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOCDATA | \
	 XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC)

/* Newer versions of libxml2 pass a pointer to const. */
#if LIBXML_VERSION >= 21200
typedef const xmlError parse_error;
#else
typedef xmlError parse_error;
#endif

/*
 * Older versions free the input in xmlStopParser(), while the code that reports an
 * error still reads it. Newer ones have calls in place of the parser's fields.
 */
#if LIBXML_VERSION >= 21300
#define stop_after_error(parser) xmlStopParser(parser)
#else
#define stop_after_error(parser) ((parser)->instate = XML_PARSER_EOF)
#endif
#if LIBXML_VERSION >= 21500
#define skip_ids(parser) \
	xmlCtxtUseOptions(parser, PARSE_OPTIONS | XML_PARSE_SKIP_IDS)
#define is_stopped(parser) xmlCtxtIsStopped(parser)
#else
#define skip_ids(parser) ((parser)->loadsubset = XML_SKIP_IDS)
#define is_stopped(parser) ((parser)->disableSAX)
#endif

struct parse {
	int code;
	int skipped_lines;
	struct kgost_error *err;
};

static void on_error(void *context, parse_error *error)
{
	xmlParserCtxt *parser = context;
	struct parse *parse = parser->_private;
	const char *message = error->message ?: "";

	if (error->level < XML_ERR_ERROR)
		return;
	/*
	 * If the parser recovered, it could find tags that the scan has not
	 * checked.
	 */
	stop_after_error(parser);
	if (!parse->code)
		parse->code = kg_fail(parse->err, KGOST_MALFORMED,
				      "not well-formed XML: line %d: %.*s",
				      error->line + parse->skipped_lines,
				      (int)strcspn(message, "\n"), message);
}

/* This is a second defence, as the scan lets no DOCTYPE declaration through. */
static void refuse_dtd(void *context,
		       const xmlChar *name __attribute__((unused)),
		       const xmlChar *public_id __attribute__((unused)),
		       const xmlChar *system_id __attribute__((unused)))
{
	xmlParserCtxt *parser = context;
	struct parse *parse = parser->_private;

	xmlStopParser(parser);
	if (!parse->code)
		parse->code =
			kg_fail(parse->err, KGOST_UNSUPPORTED,
				"the document has a DTD, which is never read");
}

/*
 * A new parser inherits the program's defaults, which may drop white space or
 * load a DTD. So its options and its handlers are all set afresh.
 */
static void configure(xmlParserCtxt *parser, struct parse *parse)
{
	xmlSAXVersion(parser->sax, 2);
	parser->options = 0;
	xmlCtxtUseOptions(parser, PARSE_OPTIONS);
	skip_ids(parser);
	parser->sax->serror = on_error;
	parser->sax->internalSubset = refuse_dtd;
	parser->sax->externalSubset = NULL;
	parser->sax->resolveEntity = NULL;
	parser->_private = parse;
}

static int build_tree(struct kg_xml_document *doc, struct kgost_error *err)
{
	size_t skip = kg_xml_leading_blanks(&doc->text);
	struct parse parse = { .err = err };
	xmlParserCtxt *parser;

	parser = xmlCreateMemoryParserCtxt((const char *)doc->text.data + skip,
					   doc->text.len - skip);
	if (!parser)
		return kg_no_memory(err);
	for (size_t i = 0; i < skip; i++)
		parse.skipped_lines += doc->text.data[i] == '\n';

	configure(parser, &parse);
	xmlParseDocument(parser);
	doc->tree = parser->myDoc;
	if (!parse.code && (!parser->wellFormed || is_stopped(parser)))
		parse.code = kg_no_memory(err);
	xmlFreeParserCtxt(parser);
	return parse.code;
}

/*
 * libxml2's canonicaliser writes a namespace name as it is stored, where C14N
 * asks for the escapes of an attribute value. A URI can need only &amp;.
 */
static int escape_namespaces(xmlNode *element, struct kgost_error *err)
{
	xmlChar *escaped;

	for (xmlNs *ns = element->nsDef; ns; ns = ns->next) {
		if (!xmlStrchr(ns->href, '&'))
			continue;
		escaped = xmlEncodeSpecialChars(element->doc, ns->href);
		if (!escaped)
			return kg_no_memory(err);
		xmlFree((xmlChar *)ns->href);
		ns->href = escaped;
	}
	return 0;
}

static int attach_spans(struct kg_xml_document *doc, struct kgost_error *err)
{
	struct kg_xml_span *span = (struct kg_xml_span *)doc->spans.data;
	size_t left = doc->spans.len / sizeof(*span);
	xmlNode *element = xmlDocGetRootElement(doc->tree);
	int ret;

	for (; element && left; element = kg_xml_following(element), left--) {
		element->_private = span++;
		ret = escape_namespaces(element, err);
		if (ret)
			return ret;
	}
	if (element || left)
		return kg_fail(err, KGOST_MALFORMED,
			       "not well-formed XML: the tags do not match");
	return 0;
}

void kg_xml_document_drop_tree(struct kg_xml_document *doc)
{
	xmlFreeDoc(doc->tree);
	doc->tree = NULL;
	kgost_buf_free(&doc->spans);
	kgost_buf_free(&doc->ids);
	free(doc->signature);
	doc->signature = NULL;
	doc->signatures = 0;
}

int kg_xml_document_parse(struct kg_xml_document *doc, struct kgost_error *err)
{
	size_t skip = kg_xml_leading_blanks(&doc->text);
	int ret;

	kg_xml_document_drop_tree(doc);
	if (skip == doc->text.len)
		return kg_fail(err, KGOST_MALFORMED, "the document is empty");
	if (doc->text.data[skip] != '<')
		return kg_fail(err, KGOST_MALFORMED,
			       "not XML: it does not begin with a tag");

	doc->bytes_left =
		(uint64_t)doc->text.len * MAX_PASSES + PASSES_ALLOWANCE;
	doc->xpath_ns_left =
		(int64_t)doc->text.len * XPATH_NS_PER_BYTE + XPATH_BASE_NS;
	ret = kg_xml_markup_scan(&doc->text, &doc->spans, err);
	if (!ret)
		ret = build_tree(doc, err);
	if (!ret)
		ret = attach_spans(doc, err);
	return ret;
}

int kg_xml_document_decode(struct kg_xml_document *doc, struct kgost_error *err)
{
	int ret = 0;

	if (doc->text.len)
		ret = kg_xml_decode(&doc->text, doc->editable, &doc->encoding,
				    err);
	if (!ret)
		ret = kg_xml_document_parse(doc, err);
	return ret;
}

/*
 * Replaces the error @code by a clearer one if @bytes are a file of another
 * kind.
 */
static int explain_wrong_kind(const struct kgost_buf *bytes, int code,
			      struct kgost_error *err)
{
	enum kgost_kind kind = KGOST_KIND_UNKNOWN;
	struct kgost_memory_source memory;
	struct kgost_source *source;
	struct kgost_reader *reader;

	source = kgost_memory_source_init(&memory, bytes->data, bytes->len);
	if (kgost_reader_new(&reader, source, NULL))
		return code;
	if (!kgost_reader_next(reader, &kind, &source, NULL) &&
	    kind != KGOST_KIND_UNKNOWN && kind != KGOST_KIND_XML)
		code = kgost_wrong_kind(kind, "an XML document", err);
	kgost_reader_free(reader);
	return code;
}

int kg_xml_document_load(struct kg_xml_document *doc, struct kgost_error *err)
{
	const int ret = kg_xml_document_decode(doc, err);

	if (ret == KGOST_MALFORMED && !doc->tree)
		return explain_wrong_kind(&doc->text, ret, err);
	if (ret)
		return ret;
	return kg_xml_document_index(doc, err);
}

void kg_xml_document_free(struct kg_xml_document *doc)
{
	kg_xml_document_drop_tree(doc);
	kgost_buf_free(&doc->text);
}

int kg_xml_document_charge(struct kg_xml_document *doc, const xmlNode *node,
			   struct kgost_error *err)
{
	size_t size = doc->text.len;

	if (node->type == XML_ELEMENT_NODE)
		size = kg_xml_span(node)->end - kg_xml_span(node)->start;
	/* Canonicalisation and the report read the ancestors' tags too. */
	for (node = node->parent; node && node->parent; node = node->parent)
		size += kg_xml_span(node)->content - kg_xml_span(node)->start;
	if (size > doc->bytes_left)
		return kg_fail(
			err, KGOST_LIMIT,
			"the references are past the limit of %u passes over the document",
			MAX_PASSES);
	doc->bytes_left -= size;
	return 0;
}
