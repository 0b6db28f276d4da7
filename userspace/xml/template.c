// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdio.h>
#include <string.h>

#include <libxml/uri.h>

#include "userspace/xml/algorithm.h"
#include "userspace/xml/template.h"

const char *kg_xml_new_id(const struct kg_xml_document *doc, const char *stem,
			  char id[ID_SIZE])
{
	unsigned int number = 0;

	do
		snprintf(id, ID_SIZE, "%s-%u", stem, ++number);
	while (kg_xml_document_has_id(doc, id));
	return id;
}

void kg_xml_template_start(struct kg_xml_editor *editor,
			   const struct kg_xml_sign_options *options)
{
	const struct kgost_key *key = options->key;
	const struct kg_xml_algorithm *method;

	if (key)
		method = kg_xml_algorithm_find(METHOD_SIGNATURE,
					       kgost_key_hash(key),
					       kgost_key_generation(key));
	else
		method = kg_xml_algorithm_find(METHOD_HMAC, options->hmac, 0);
	if (!method && !editor->code)
		editor->code = kg_fail(
			editor->err, KGOST_UNSUPPORTED,
			"XML signatures have no identifier for this algorithm");

	kg_xml_put(editor,
		   "<ds:Signature xmlns:ds=\"" NS_DSIG "\"><ds:SignedInfo>"
		   "<ds:CanonicalizationMethod Algorithm=\"%s\"/>"
		   "<ds:SignatureMethod Algorithm=\"%s%s\"/>",
		   options->c14n, options->uris,
		   method ? (const char *)method->klass.name : "");
}

static void put_transform(struct kg_xml_editor *editor, const char *uri)
{
	kg_xml_put(editor, "<ds:Transform Algorithm=\"%s\"/>", uri);
}

static void put_digest(struct kg_xml_editor *editor,
		       const struct kg_xml_sign_options *options)
{
	const bool test = options->digest == KGOST_GOST94_TEST;
	const struct kg_xml_algorithm *digest = kg_xml_algorithm_find(
		METHOD_DIGEST, test ? KGOST_GOST94 : options->digest, 0);

	kg_xml_put(editor, "<ds:DigestMethod Algorithm=\"%s%s\"", options->uris,
		   digest->klass.name);
	if (test)
		kg_xml_put(editor, "><NamedParameters xmlns=\"" NS_GOST
				   "\" URI=\"" URN_GOST94_TEST
				   "\"/></ds:DigestMethod>");
	else
		kg_xml_put(editor, "/>");
	kg_xml_put(editor, "<ds:DigestValue/></ds:Reference>");
}

void kg_xml_template_reference(struct kg_xml_editor *editor,
			       const struct kg_xml_sign_options *options,
			       const char *prefix, const char *name,
			       const char *filter)
{
	kg_xml_put(editor, "<ds:Reference");
	kg_xml_put_attribute(editor, "URI", prefix, name);
	kg_xml_put(editor, "><ds:Transforms>");
	if (filter)
		put_transform(editor, filter);
	if (options->form != KGOST_XML_BASE64)
		put_transform(editor, options->c14n);
	if (options->form == KGOST_XML_SMEV3)
		put_transform(editor, URI_SMEV);
	kg_xml_put(editor, "</ds:Transforms>");
	put_digest(editor, options);
}

void kg_xml_template_element(struct kg_xml_editor *editor,
			     const struct kg_xml_sign_options *options,
			     const char *id, const xmlNode *target,
			     const xmlNode *parent)
{
	kg_xml_template_reference(
		editor, options, "#", id,
		kg_xml_within(parent, target) ? URI_ENVELOPED : NULL);
}

/*
 * The URI is the path if that stays below the current folder, or else its base
 * name.
 */
static int put_file(struct kg_xml_editor *editor,
		    const struct kg_xml_sign_options *options, const char *path)
{
	bool below = path[0] != '/' && !strstr(path, "./");
	xmlChar *uri = xmlURIEscapeStr(BAD_CAST(below ? path : basename(path)),
				       BAD_CAST "/");

	if (!uri)
		return kg_no_memory(editor->err);
	kg_xml_put(editor, "<ds:Reference");
	kg_xml_put_attribute(editor, "URI", "", (const char *)uri);
	kg_xml_put(editor, ">");
	put_digest(editor, options);
	xmlFree(uri);
	return 0;
}

int kg_xml_template_ids_and_files(struct kg_xml_editor *editor,
				  const struct kg_xml_sign_options *options,
				  const xmlNode *parent)
{
	xmlNode *target;
	int ret = 0;

	for (const char *const *id = options->ids; *id && !ret; id++) {
		ret = kg_xml_document_find(editor->doc, *id, &target,
					   editor->err);
		if (!ret)
			kg_xml_template_element(editor, options, *id, target,
						parent);
	}
	for (const char *const *file = options->files; *file && !ret; file++)
		ret = put_file(editor, options, *file);
	return ret;
}

void kg_xml_template_end(struct kg_xml_editor *editor)
{
	kg_xml_put(editor, "</ds:Signature>");
}
