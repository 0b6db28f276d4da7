// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Places the signatures of SMEV 3 and of WS-Security. */
#include <stdio.h>
#include <string.h>

#include "userspace/xml/place.h"

#define CALLER_SIGNATURE "CallerInformationSystemSignature"

/*
 * The element that the caller signs in each kind of request, and header_actor
 * usual id.
 */
static const struct {
	const char *element;
	const char *id;
} smev_payloads[] = {
	{ "SenderProvidedRequestData", "SIGNED_BY_CONSUMER" },
	{ "SenderProvidedResponseData", "SIGNED_BY_PROVIDER" },
	{ "MessageTypeSelector", "SIGNED_BY_CALLER" },
	{ "AckTargetMessage", "SIGNED_BY_CALLER" },
	{ "Timestamp", "SIGNED_BY_CALLER" },
};

static bool is_envelope(const xmlNode *element)
{
	return kg_xml_is(element, NS_SOAP11, "Envelope") ||
	       kg_xml_is(element, NS_SOAP12, "Envelope");
}

static bool in_smev(const xmlNode *element)
{
	return !strncmp(kg_xml_namespace(element), NS_SMEV, strlen(NS_SMEV));
}

/*
 * Finds the element to sign and gives header_actor usual id, or NULL if this is
 * no request.
 */
static const char *find_payload(xmlNode *root, xmlNode **payload)
{
	xmlNode *request = root;

	if (is_envelope(root))
		request = xmlFirstElementChild(
			kg_xml_child(root, kg_xml_namespace(root), "Body"));
	*payload = xmlFirstElementChild(request);
	if (!*payload || !in_smev(request))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(smev_payloads); i++) {
		if (!strcmp(kg_xml_name(*payload), smev_payloads[i].element))
			return smev_payloads[i].id;
	}
	return NULL;
}

/*
 * Puts a tag in the namespace of @parent. @slash is "/" for an end tag, or "".
 */
static void put_tag(struct kg_xml_editor *editor, const xmlNode *parent,
		    const char *slash, const char *name)
{
	const char *prefix = kg_xml_prefix(parent);

	kg_xml_put(editor, "<%s%s%s%s>", slash, prefix, *prefix ? ":" : "",
		   name);
}

static int sign_request(struct kg_xml_editor *editor,
			const struct kg_xml_sign_options *options,
			xmlNode *payload, const char *usual_id)
{
	xmlNode *request = payload->parent;
	xmlNode *container = kg_xml_child(request, kg_xml_namespace(request),
					  CALLER_SIGNATURE);
	const char *id = kg_xml_attribute(payload, "Id");
	char new_id[ID_SIZE];

	if (xmlFirstElementChild(container))
		return kg_fail(
			editor->err, KGOST_ARGUMENT,
			"the request is signed already; empty header_actor " CALLER_SIGNATURE
			" to sign it again");
	if (!id) {
		id = kg_xml_document_has_id(editor->doc, usual_id) ?
			     kg_xml_new_id(editor->doc, usual_id, new_id) :
			     usual_id;
		kg_xml_edit_attributes(editor, payload);
		kg_xml_put_attribute(editor, "Id", "", id);
	}

	kg_xml_edit_append(editor, container ?: request);
	if (!container)
		put_tag(editor, request, "", CALLER_SIGNATURE);
	kg_xml_template_start(editor, options);
	kg_xml_template_element(editor, options, id, payload, request);
	kg_xml_template_keys(editor, options, NULL);
	kg_xml_template_end(editor);
	if (!container)
		put_tag(editor, request, "/", CALLER_SIGNATURE);
	return 0;
}

int kg_xml_place_smev3(struct kg_xml_editor *editor,
		       const struct kg_xml_sign_options *options)
{
	xmlNode *root = xmlDocGetRootElement(editor->doc->tree), *payload;
	const char *usual_id = find_payload(root, &payload), *id;

	if (!usual_id || options->parent)
		return kg_xml_place_enveloped(editor, options);
	id = kg_xml_attribute(payload, "Id");
	if (!options->ids[0] ||
	    (id && !strcmp(options->ids[0], id) && !options->ids[1]))
		return sign_request(editor, options, payload, usual_id);
	return kg_advise(
		editor->err, KGOST_REMEDY_CHOOSE_SMEV_PARENT,
		kg_fail(editor->err, KGOST_ARGUMENT,
			"a signature of part of the request needs an element to go in"));
}

static const char *actor_attribute(const xmlNode *envelope)
{
	return kg_xml_is(envelope, NS_SOAP11, "Envelope") ? "actor" : "role";
}

static const char *attribute_in(const xmlNode *element, const char *namespace,
				const char *name)
{
	const xmlAttr *attribute =
		xmlHasNsProp(element, BAD_CAST name, BAD_CAST namespace);

	return attribute ? kg_xml_value(attribute) : NULL;
}

/* An envelope may have only one Security header for each actor. */
static xmlNode *find_security(xmlNode *header, const char *actor)
{
	for_each_child(child, header) {
		const char *header_actor =
			attribute_in(child, kg_xml_namespace(header),
				     actor_attribute(header->parent));

		if (kg_xml_is(child, NS_WSSE, "Security") &&
		    !strcmp(header_actor ?: "", actor ?: ""))
			return child;
	}
	return NULL;
}

/*
 * Gives the body's wsu:Id. If it has none, one is added under an unused prefix.
 */
static const char *body_id(struct kg_xml_editor *editor, xmlNode *body,
			   char new_id[ID_SIZE])
{
	const char *id = attribute_in(body, NS_WSU, "Id");
	char prefix[ID_SIZE] = "wsu";
	unsigned int number = 0;
	const xmlNs *ns;

	if (id)
		return id;
	while ((ns = xmlSearchNs(body->doc, body, BAD_CAST prefix)) &&
	       !xmlStrEqual(ns->href, BAD_CAST NS_WSU))
		snprintf(prefix, sizeof(prefix), "wsu%u", ++number);

	kg_xml_edit_attributes(editor, body);
	if (!ns)
		kg_xml_put(editor, " xmlns:%s=\"" NS_WSU "\"", prefix);
	kg_xml_put(editor, " %s:Id=\"%s\"", prefix,
		   kg_xml_new_id(editor->doc, "body", new_id));
	return new_id;
}

static void open_security(struct kg_xml_editor *editor, const xmlNode *envelope,
			  const char *actor)
{
	char name[16];

	kg_xml_put(editor, "<wsse:Security xmlns:wsse=\"" NS_WSSE "\"");
	if (actor) {
		snprintf(name, sizeof(name), "soap:%s",
			 actor_attribute(envelope));
		kg_xml_put(editor, " xmlns:soap=\"%s\"",
			   kg_xml_namespace(envelope));
		kg_xml_put_attribute(editor, name, "", actor);
	}
	kg_xml_put(editor, ">");
}

static void put_token(struct kg_xml_editor *editor,
		      const struct kgost_cert *cert, const char *id)
{
	kg_xml_put(editor,
		   "<wsse:BinarySecurityToken xmlns:wsse=\"" NS_WSSE
		   "\" xmlns:wsu=\"" NS_WSU "\" EncodingType=\"" WSS_BASE64
		   "\" ValueType=\"" WSS_X509 "\" wsu:Id=\"%s\">",
		   id);
	kg_xml_put_cert(editor, cert);
	kg_xml_put(editor, "</wsse:BinarySecurityToken>");
}

static bool is_listed(const char *const *ids, const char *id)
{
	while (*ids && strcmp(*ids, id))
		ids++;
	return *ids;
}

int kg_xml_place_wss(struct kg_xml_editor *editor,
		     const struct kg_xml_sign_options *options)
{
	xmlNode *envelope = xmlDocGetRootElement(editor->doc->tree);
	xmlNode *header =
		kg_xml_child(envelope, kg_xml_namespace(envelope), "Header");
	xmlNode *body =
		kg_xml_child(envelope, kg_xml_namespace(envelope), "Body");
	xmlNode *security = find_security(header, options->actor);
	xmlNode *parent = security ?: header ?: envelope;
	char new_id[ID_SIZE], token[ID_SIZE];
	const char *id;
	int ret;

	if (!is_envelope(envelope) || !body)
		return kg_fail(
			editor->err, KGOST_ARGUMENT,
			"a WS-Security signature needs a SOAP Envelope with a Body");
	id = body_id(editor, body, new_id);

	if (security)
		kg_xml_edit_append(editor, parent);
	else
		kg_xml_edit_prepend(editor, parent);
	if (!header)
		put_tag(editor, envelope, "", "Header");
	if (!security)
		open_security(editor, envelope, options->actor);
	kg_xml_new_id(editor->doc, "token", token);
	if (options->key_info & KEY_INFO_TOKEN)
		put_token(editor, options->cert, token);

	kg_xml_template_start(editor, options);
	if (!is_listed(options->ids, id))
		kg_xml_template_element(editor, options, id, body, parent);
	ret = kg_xml_template_ids_and_files(editor, options, parent);
	kg_xml_template_keys(editor, options, token);
	kg_xml_template_end(editor);

	if (!security)
		kg_xml_put(editor, "</wsse:Security>");
	if (!header)
		put_tag(editor, envelope, "/", "Header");
	return ret;
}
