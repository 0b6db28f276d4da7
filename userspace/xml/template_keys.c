// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Writes the signer's key, in a new KeyInfo or into the empty elements of a
 * template.
 */
#include "userspace/xml/keyinfo.h"
#include "userspace/xml/template.h"

/* Records an error, unless the editor has one already. */
static void refuse(struct kg_xml_editor *editor, enum kgost_remedy remedy,
		   const char *message)
{
	if (editor->code)
		return;
	editor->code = kg_fail(editor->err, KGOST_ARGUMENT, "%s", message);
	kg_advise(editor->err, remedy, editor->code);
}

static bool require_key(struct kg_xml_editor *editor,
			const struct kgost_key *key)
{
	if (!key)
		refuse(editor, KGOST_REMEDY_NONE,
		       "KeyInfo has a place for a public key, and an HMAC has none");
	return key;
}

void kg_xml_put_cert(struct kg_xml_editor *editor,
		     const struct kgost_cert *cert)
{
	struct kgost_bytes der;

	if (!cert) {
		refuse(editor, KGOST_REMEDY_GIVE_CERTIFICATE,
		       "this signature carries a certificate");
		return;
	}
	der = kgost_cert_der(cert);
	kg_xml_put_base64(editor, der.data, der.len);
}

/* @prefix is bound to the signature's namespace, and may be "". */
static void put_certs(struct kg_xml_editor *editor,
		      const struct kg_xml_sign_options *options,
		      const char *prefix)
{
	const char *colon = *prefix ? ":" : "";

	for (size_t i = 0; i <= options->chain->count; i++) {
		kg_xml_put(editor, "<%s%sX509Certificate>", prefix, colon);
		kg_xml_put_cert(editor, i ? options->chain->cert[i - 1] :
					    options->cert);
		kg_xml_put(editor, "</%s%sX509Certificate>", prefix, colon);
	}
}

static const struct kg_xml_key_type *type_of(struct kg_xml_editor *editor,
					     const struct kgost_key *key)
{
	const struct kg_xml_key_type *type;

	if (!require_key(editor, key))
		return NULL;
	type = kg_xml_key_type(key);
	if (!type)
		refuse(editor, KGOST_REMEDY_CHOOSE_KEY_INFO,
		       "a GOST R 34.10-94 key has no KeyValue");
	return type;
}

static void put_key_value(struct kg_xml_editor *editor,
			  const struct kgost_key *key)
{
	const struct kg_xml_key_type *type = type_of(editor, key);
	const uint8_t *point;
	size_t len;

	if (!type)
		return;
	point = kgost_key_public(key, &len);
	kg_xml_put(editor,
		   "<%s xmlns=\"" NS_GOST "\"><NamedCurve URI=\"" URN_OID
		   "%s\"/><PublicKey>",
		   type->element, kgost_key_curve_oid(key));
	kg_xml_put_base64(editor, point, len);
	kg_xml_put(editor, "</PublicKey></%s>", type->element);
}

static void put_der_key(struct kg_xml_editor *editor,
			const struct kgost_key *key)
{
	struct kgost_buf der = { 0 };

	if (!require_key(editor, key) || editor->code)
		return;
	editor->code = kgost_key_write_public(key, &der, editor->err);
	kg_xml_put_base64(editor, der.data, der.len);
	kgost_buf_free(&der);
}

/*
 * The schema gives the key's element no id, so a filter takes it from an
 * Object.
 */
static void put_retrieval(struct kg_xml_editor *editor,
			  const struct kgost_key *key, const char *id)
{
	const struct kg_xml_key_type *type = type_of(editor, key);

	if (type)
		kg_xml_put(
			editor,
			"<ds:RetrievalMethod URI=\"#%s\" Type=\"%s\">"
			"<ds:Transforms><ds:Transform Algorithm=\"" URI_XPATH
			"\"><ds:XPath xmlns:gost=\"" NS_GOST
			"\">ancestor-or-self::gost:%s</ds:XPath>"
			"</ds:Transform></ds:Transforms></ds:RetrievalMethod>",
			id, type->uri, type->element);
}

void kg_xml_template_keys(struct kg_xml_editor *editor,
			  const struct kg_xml_sign_options *options,
			  const char *token)
{
	char id[ID_SIZE];

	kg_xml_put(editor, "</ds:SignedInfo><ds:SignatureValue/>");
	if (!options->key_info)
		return;

	kg_xml_put(editor, "<ds:KeyInfo>");
	if (options->key_info & KEY_INFO_TOKEN)
		kg_xml_put(
			editor,
			"<wsse:SecurityTokenReference xmlns:wsse=\"" NS_WSSE
			"\"><wsse:Reference URI=\"#%s\" ValueType=\"" WSS_X509
			"\"/></wsse:SecurityTokenReference>",
			token);
	if (options->key_info & KGOST_XML_KEY_X509) {
		kg_xml_put(editor, "<ds:X509Data>");
		put_certs(editor, options, "ds");
		kg_xml_put(editor, "</ds:X509Data>");
	}
	if (options->key_info & KGOST_XML_KEY_VALUE) {
		kg_xml_put(editor, "<ds:KeyValue>");
		put_key_value(editor, options->key);
		kg_xml_put(editor, "</ds:KeyValue>");
	}
	if (options->key_info & KGOST_XML_KEY_DER) {
		kg_xml_put(editor,
			   "<DEREncodedKeyValue xmlns=\"" NS_DSIG11 "\">");
		put_der_key(editor, options->key);
		kg_xml_put(editor, "</DEREncodedKeyValue>");
	}
	if (options->key_info & KGOST_XML_KEY_RETRIEVAL)
		put_retrieval(editor, options->key,
			      kg_xml_new_id(editor->doc, "key", id));
	kg_xml_put(editor, "</ds:KeyInfo>");

	if (options->key_info & KGOST_XML_KEY_RETRIEVAL) {
		kg_xml_put(editor, "<ds:Object Id=\"%s\">", id);
		put_key_value(editor, options->key);
		kg_xml_put(editor, "</ds:Object>");
	}
}

/*
 * Fills @element if it is an empty place for a key or a certificate, and says
 * so.
 */
static bool fill(struct kg_xml_editor *editor,
		 const struct kg_xml_sign_options *options, xmlNode *element)
{
	bool value = kg_xml_is(element, NS_DSIG, "KeyValue");
	bool der = kg_xml_is(element, NS_DSIG11, "DEREncodedKeyValue");
	bool certs = kg_xml_is(element, NS_DSIG, "X509Data");
	bool cert = kg_xml_is(element, NS_DSIG, "X509Certificate") ||
		    kg_xml_is(element, NS_WSSE, "BinarySecurityToken");

	if (!(value || der || certs || cert) || !kg_xml_is_blank(element))
		return false;
	kg_xml_edit_replace_content(editor, element);
	if (value)
		put_key_value(editor, options->key);
	else if (der)
		put_der_key(editor, options->key);
	else if (certs)
		put_certs(editor, options, kg_xml_prefix(element));
	else
		kg_xml_put_cert(editor, options->cert);
	return true;
}

static void fill_below(struct kg_xml_editor *editor,
		       const struct kg_xml_sign_options *options,
		       xmlNode *element)
{
	if (fill(editor, options, element))
		return;
	for_each_child(child, element)
		fill_below(editor, options, child);
}

static void fill_empty_key_info(struct kg_xml_editor *editor,
				const struct kg_xml_sign_options *options,
				xmlNode *key_info)
{
	const char *prefix = kg_xml_prefix(key_info),
		   *colon = *prefix ? ":" : "";
	const char *name = options->cert ? "X509Data" : "KeyValue";

	kg_xml_edit_append(editor, key_info);
	kg_xml_put(editor, "<%s%s%s>", prefix, colon, name);
	if (options->cert)
		put_certs(editor, options, prefix);
	else
		put_key_value(editor, options->key);
	kg_xml_put(editor, "</%s%s%s>", prefix, colon, name);
}

int kg_xml_template_fill_keys(struct kg_xml_editor *editor,
			      const struct kg_xml_sign_options *options,
			      xmlNode *key_info)
{
	int ret = 0;

	if (key_info && !xmlFirstElementChild(key_info))
		fill_empty_key_info(editor, options, key_info);

	for_each_child(child, key_info) {
		xmlNode *pointer = kg_xml_key_pointer(child), *place = child;

		if (pointer && !ret)
			ret = kg_xml_resolve(editor->doc,
					     kg_xml_attribute(pointer, "URI"),
					     &place, editor->err);
		if (place && !ret) {
			ret = kg_xml_document_charge(editor->doc, place,
						     editor->err);
			fill_below(editor, options, place);
		}
	}
	return ret;
}
