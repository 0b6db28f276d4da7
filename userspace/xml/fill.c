// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/fill.h"

#include <xmlsec/xmlsec.h>
#include <xmlsec/base64.h>

#include "userspace/xml/algorithm.h"
#include "userspace/xml/compute.h"
#include "userspace/xml/keyinfo.h"
#include "userspace/xml/selection.h"

/*
 * The value goes into the tree as well as the text, as later digests may cover
 * it.
 */
static int store_value(struct kg_xml_editor *editor, xmlNode *element,
		       const struct kg_xml_chain *chain)
{
	xmlChar *text;

	if (xmlFirstElementChild(element))
		return kg_fail(editor->err, KGOST_MALFORMED,
			       "%s may hold only text", kg_xml_name(element));
	text = xmlSecBase64Encode(chain->value, chain->value_len, 0);
	if (!text)
		return kg_no_memory(editor->err);
	xmlNodeSetContent(element, text);
	kg_xml_edit_replace_content(editor, element);
	kg_xml_put(editor, "%s", text);
	xmlFree(text);
	return 0;
}

/* A reference that covers its own DigestValue can never verify. */
static int check_not_circular(const struct kg_xml_reference *reference,
			      const xmlNode *top, struct kgost_error *err)
{
	if (!kg_xml_within(reference->value, top) ||
	    kg_xml_reference_has(reference, URI_ENVELOPED) ||
	    kg_xml_reference_has(reference, URI_XPATH))
		return 0;
	return kg_fail(
		err, KGOST_ARGUMENT,
		"it includes its own signature; add the enveloped-signature transform");
}

static int fill_reference(struct kg_xml_editor *editor,
			  struct kg_xml_files *files, xmlNode *element)
{
	struct kgost_error *err = editor->err;
	/* The selection is asked for so that an empty one is refused. */
	struct kg_xml_selection selection;
	struct kg_xml_chain chain = { editor->doc, err,
				      .selection = &selection };
	struct kg_xml_reference reference;
	const char *file;
	int ret;

	ret = kg_xml_reference_read(&reference, element, err);
	if (!ret)
		ret = kg_xml_reference_run(&reference, &chain, files, &file);
	if (!ret)
		ret = check_not_circular(&reference, chain.top, err);
	if (!ret)
		ret = store_value(editor, reference.value, &chain);
	kg_xml_chain_free(&chain);
	return kgost_fail_in(err, ret, "reference \"%.200s\"",
			     reference.uri ?: "");
}

static int fill_manifests(struct kg_xml_editor *editor,
			  struct kg_xml_files *files, xmlNode *signature)
{
	int ret = 0;

	for_each_child(object, signature) {
		xmlNode *manifest = kg_xml_child(object, NS_DSIG, "Manifest");

		for_each_child(reference, manifest) {
			xmlNode *value =
				kg_xml_child(reference, NS_DSIG, "DigestValue");

			if (!ret && value && kg_xml_is_blank(value))
				ret = fill_reference(editor, files, reference);
		}
	}
	return ret;
}

/* If the template has keys in it, the signer's must be one of them. */
static int check_keys(struct kg_xml_editor *editor, const struct kgost_key *key,
		      struct kg_xml_files *files, xmlNode *key_info)
{
	struct kg_xml_keys keys = { 0 };
	const struct kgost_certs *certs = &keys.bundle.certs;
	const int ret = kg_xml_keys_read(&keys, key_info, editor->doc, files,
					 editor->err);
	bool agrees = !key || (!keys.count && !certs->count);

	for (size_t i = 0; i < keys.count && !agrees; i++)
		agrees = kgost_key_equal(keys.key[i], key);
	for (size_t i = 0; i < certs->count && !agrees; i++)
		agrees = kgost_cert_has_key(certs->cert[i], key);
	kg_xml_keys_free(&keys);
	if (ret || agrees)
		return ret;
	return kg_fail(
		editor->err, KGOST_ARGUMENT,
		"the template's KeyInfo holds another key; empty it, or sign with that one");
}

static int fill_value(struct kg_xml_editor *editor,
		      const struct kg_xml_sign_options *options,
		      const struct kg_xml_signature *signature)
{
	struct kgost_error *err = editor->err;
	struct kg_xml_chain chain = { editor->doc, err, .key = options->key,
				      .secret = options->secret };
	int ret = kg_xml_signature_run(signature, &chain);

	if (!ret && !options->key &&
	    kg_xml_algorithm(chain.context.last)->method != METHOD_HMAC)
		ret = kg_advise(err, KGOST_REMEDY_GIVE_PRIVATE_KEY,
				kg_fail(err, KGOST_ARGUMENT,
					"the template is not for an HMAC"));
	if (!ret)
		ret = store_value(editor, signature->value, &chain);
	kg_xml_chain_free(&chain);
	return ret;
}

int kg_xml_fill(struct kg_xml_editor *editor,
		const struct kg_xml_sign_options *options,
		struct kg_xml_files *files, xmlNode *element)
{
	struct kg_xml_signature signature;
	int ret;

	ret = kg_xml_signature_read(&signature, element, editor->err);
	if (!ret)
		ret = check_keys(editor, options->key, files,
				 signature.key_info);
	if (!ret)
		ret = fill_manifests(editor, files, element);
	for (xmlNode *r = signature.references; r && !ret;
	     r = xmlNextElementSibling(r))
		ret = fill_reference(editor, files, r);
	if (!ret)
		ret = fill_value(editor, options, &signature);
	return ret;
}
