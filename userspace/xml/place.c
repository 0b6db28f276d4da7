// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Places an enveloped, an enveloping or a detached signature. */
#include <string.h>

#include "userspace/xml/place.h"
#include "userspace/xml/resolve.h"
#include "userspace/xml/signature.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

static int find_parent(const struct kg_xml_document *doc, const char *name,
		       xmlNode **parent, struct kgost_error *err)
{
	size_t count = 0;

	if (kg_xml_document_has_id(doc, name))
		return kg_xml_document_find(doc, name, parent, err);
	for (xmlNode *e = xmlDocGetRootElement(doc->tree); e;
	     e = kg_xml_following(e)) {
		if (!strcmp(kg_xml_name(e), name)) {
			*parent = e;
			count++;
		}
	}
	if (count == 1)
		return 0;
	return kg_advise(err, KGOST_REMEDY_CHOOSE_PARENT,
			 kg_fail(err, KGOST_ARGUMENT,
				 "%zu elements are named \"%s\"", count, name));
}

/*
 * Whether the Signature @element covers @place by an enveloped reference with
 * no filter.
 */
static bool covers_as_enveloped(const struct kg_xml_document *doc,
				xmlNode *element, const xmlNode *place)
{
	struct kg_xml_signature signature;
	struct kg_xml_reference reference;
	xmlNode *top;

	if (kg_xml_signature_read(&signature, element, NULL))
		return false;
	for (xmlNode *r = signature.references; r;
	     r = xmlNextElementSibling(r)) {
		if (!kg_xml_reference_read(&reference, r, NULL) &&
		    kg_xml_reference_has(&reference, URI_ENVELOPED) &&
		    !kg_xml_reference_has(&reference, URI_XPATH) &&
		    !kg_xml_resolve(doc, reference.uri, &top, NULL) &&
		    kg_xml_within(place, top))
			return true;
	}
	return false;
}

/*
 * A signature of the whole document would be broken by another beside it. It
 * covers everything but itself, so the new signature goes inside it.
 */
static xmlNode *default_parent(const struct kg_xml_document *doc)
{
	xmlNode *parent = xmlDocGetRootElement(doc->tree);

	for (size_t i = 0; i < doc->signatures; i++) {
		if (covers_as_enveloped(doc, doc->signature[i], parent))
			parent = doc->signature[i];
	}
	return parent;
}

int kg_xml_place_enveloped(struct kg_xml_editor *editor,
			   const struct kg_xml_sign_options *options)
{
	xmlNode *parent = default_parent(editor->doc);
	bool nested;
	int ret = 0;

	if (options->parent)
		ret = find_parent(editor->doc, options->parent, &parent,
				  editor->err);
	if (ret)
		return ret;
	nested = kg_xml_is(parent, NS_DSIG, "Signature");

	kg_xml_edit_append(editor, parent);
	if (nested)
		kg_xml_put(editor, "<ds:Object xmlns:ds=\"" NS_DSIG "\">");
	kg_xml_template_start(editor, options);
	if (!options->ids[0])
		kg_xml_template_reference(editor, options, "", "",
					  URI_ENVELOPED);
	ret = kg_xml_template_ids_and_files(editor, options, parent);
	kg_xml_template_keys(editor, options, NULL);
	kg_xml_template_end(editor);
	if (nested)
		kg_xml_put(editor, "</ds:Object>");
	return ret;
}

static void open_object(struct kg_xml_editor *editor,
			const struct kg_xml_sign_options *options)
{
	bool base64 = options->form == KGOST_XML_BASE64;
	char id[ID_SIZE];

	kg_xml_new_id(editor->doc, "object", id);
	kg_xml_template_start(editor, options);
	kg_xml_template_reference(editor, options, "#", id,
				  base64 ? URI_BASE64 : NULL);
	kg_xml_template_keys(editor, options, NULL);
	kg_xml_put(editor, "<ds:Object Id=\"%s\"%s>", id,
		   base64 ? " Encoding=\"" URI_BASE64 "\"" : "");
}

static void close_object(struct kg_xml_editor *editor)
{
	kg_xml_put(editor, "</ds:Object>");
	kg_xml_template_end(editor);
}

int kg_xml_place_enveloping(struct kg_xml_editor *editor,
			    const struct kg_xml_sign_options *options)
{
	const xmlNode *root = xmlDocGetRootElement(editor->doc->tree);

	kg_xml_edit_before(editor, root);
	open_object(editor, options);
	kg_xml_edit_after(editor, root);
	close_object(editor);
	return 0;
}

int kg_xml_place_base64(struct kg_xml_editor *editor,
			const struct kg_xml_sign_options *options,
			const struct kgost_buf *content)
{
	kg_xml_edit_start(editor);
	kg_xml_put(editor, DECLARATION);
	open_object(editor, options);
	kg_xml_put_base64(editor, content->data, content->len);
	close_object(editor);
	kg_xml_put(editor, "\n");
	return 0;
}

int kg_xml_place_detached(struct kg_xml_editor *editor,
			  const struct kg_xml_sign_options *options)
{
	int ret;

	kg_xml_edit_start(editor);
	kg_xml_put(editor, DECLARATION);
	kg_xml_template_start(editor, options);
	ret = kg_xml_template_ids_and_files(editor, options, NULL);
	kg_xml_template_keys(editor, options, NULL);
	kg_xml_template_end(editor);
	kg_xml_put(editor, "\n");
	return ret;
}
