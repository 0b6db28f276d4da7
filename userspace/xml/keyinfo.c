// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include "userspace/xml/cert_cache.h"
#include "userspace/xml/keyinfo.h"

static const struct kg_xml_key_type key_types[] = {
	{ "GOSTR34102012-256-KeyValue",
	  URIS_KEY_TYPE "gostr34102012-256-keyvalue", KGOST_GENERATION_2012,
	  KGOST_STREEBOG256 },
	{ "GOSTR34102012-512-KeyValue",
	  URIS_KEY_TYPE "gostr34102012-512-keyvalue", KGOST_GENERATION_2012,
	  KGOST_STREEBOG512 },
	{ "GOSTR34102001KeyValue", URIS_KEY_TYPE "gostr34102001-keyvalue",
	  KGOST_GENERATION_2001, KGOST_GOST94 },
	{ 0 },
};

struct reader {
	struct kg_xml_keys *keys;
	struct kg_xml_document *doc;
	struct kg_xml_files *files;
	unsigned int items;
	struct kgost_error *err;
};

const struct kg_xml_key_type *kg_xml_key_type(const struct kgost_key *key)
{
	for (const struct kg_xml_key_type *t = key_types; t->element; t++) {
		if (t->generation == kgost_key_generation(key) &&
		    t->hash == kgost_key_hash(key))
			return t;
	}
	return NULL;
}

static int count_item(struct reader *reader)
{
	if (++reader->items <= MAX_KEYS)
		return 0;
	return kg_fail(reader->err, KGOST_LIMIT,
		       "it is past the limit of %u keys, certificates and CRLs",
		       MAX_KEYS);
}

static int read_key_value(struct reader *reader, xmlNode *element,
			  const struct kg_xml_key_type *type)
{
	xmlNode *curve = kg_xml_child(element, NS_GOST, "NamedCurve");
	xmlNode *point = kg_xml_child(element, NS_GOST, "PublicKey");
	const char *uri = curve ? kg_xml_attribute(curve, "URI") : NULL;
	struct kg_xml_keys *keys = reader->keys;
	struct kgost_buf bytes = { 0 };
	struct kgost_key *key;
	int ret;

	if (!point || !uri || strncmp(uri, URN_OID, strlen(URN_OID)))
		return kg_fail(
			reader->err, KGOST_MALFORMED,
			"%s must hold a NamedCurve with a urn:oid: URI, and a PublicKey",
			type->element);
	ret = count_item(reader);
	if (!ret)
		ret = kg_xml_read_base64(point, &bytes, reader->err);
	if (!ret)
		ret = kgost_key_from_public(&key, type->generation,
					    uri + strlen(URN_OID), bytes.data,
					    bytes.len, reader->err);
	kgost_buf_free(&bytes);
	if (ret)
		return ret;

	keys->key[keys->count++] = key;
	if (kg_xml_key_type(key) != type)
		return kg_fail(reader->err, KGOST_MALFORMED,
			       "%s names the curve %s, of another size",
			       type->element, kgost_key_curve(key));
	return 0;
}

static int add_der_key(struct reader *reader, const struct kgost_buf *der)
{
	struct kg_xml_keys *keys = reader->keys;
	struct kgost_memory_source memory;
	struct kgost_key *key;
	int ret;

	ret = kgost_key_read(
		&key, kgost_memory_source_init(&memory, der->data, der->len),
		NULL, NULL, reader->err);
	if (!ret)
		keys->key[keys->count++] = key;
	return ret;
}

static int add_cert(struct reader *reader, const struct kgost_buf *der)
{
	return kg_xml_parse_cert_cached(&reader->keys->bundle.certs, der,
					reader->err);
}

static int add_crl(struct reader *reader, const struct kgost_buf *der)
{
	return kgost_crls_parse(&reader->keys->bundle.crls, der->data, der->len,
				reader->err);
}

static int read_der(struct reader *reader, const xmlNode *element,
		    int (*add)(struct reader *, const struct kgost_buf *))
{
	struct kgost_buf der = { 0 };
	int ret;

	ret = count_item(reader);
	if (!ret)
		ret = kg_xml_read_base64(element, &der, reader->err);
	if (!ret)
		ret = add(reader, &der);
	kgost_buf_free(&der);
	return ret;
}

/*
 * Reads the keys, certificates and CRLs at or below @element, and follows no
 * URI.
 */
static int read_subtree(struct reader *reader, xmlNode *element)
{
	for (const struct kg_xml_key_type *t = key_types; t->element; t++) {
		if (kg_xml_is(element, NS_GOST, t->element))
			return read_key_value(reader, element, t);
	}
	if (kg_xml_is(element, NS_DSIG11, "DEREncodedKeyValue"))
		return read_der(reader, element, add_der_key);
	if (kg_xml_is(element, NS_DSIG, "X509CRL"))
		return read_der(reader, element, add_crl);
	if (kg_xml_is(element, NS_DSIG, "X509Certificate"))
		return read_der(reader, element, add_cert);
	if ((kg_xml_is(element, NS_WSSE, "BinarySecurityToken") ||
	     kg_xml_is(element, NS_WSSE, "KeyIdentifier")) &&
	    !strcmp(kg_xml_attribute(element, "ValueType") ?: "", WSS_X509))
		return read_der(reader, element, add_cert);

	for_each_child(child, element) {
		const int ret = read_subtree(reader, child);

		if (ret)
			return ret;
	}
	return 0;
}

static int read_cert_file(struct reader *reader, const char *path)
{
	struct kgost_buf der = { 0 };
	int ret = count_item(reader);

	if (!ret)
		ret = kgost_read_file(path, KGOST_CERT_MAX_SIZE, &der,
				      reader->err);
	if (!ret)
		ret = add_cert(reader, &der);
	kgost_buf_free(&der);
	return ret;
}

static int read_xml_file(struct reader *reader, const char *path)
{
	struct kg_xml_document doc = { 0 };
	int ret = kgost_read_file(path, MAX_DOCUMENT_SIZE, &doc.text,
				  reader->err);

	if (!ret)
		ret = kg_xml_document_load(&doc, reader->err);
	if (!ret)
		ret = read_subtree(reader, xmlDocGetRootElement(doc.tree));
	kg_xml_document_free(&doc);
	return ret;
}

static int read_file(struct reader *reader, const char *uri, bool is_cert)
{
	const char *path;
	int ret = kg_xml_files_find(reader->files, uri, &path, reader->err);

	reader->keys->missing_file |= !path;
	if (ret || !path)
		return ret;
	ret = is_cert ? read_cert_file(reader, path) :
			read_xml_file(reader, path);
	return kgost_fail_in(reader->err, ret, "%s", path);
}

static int read_target(struct reader *reader, xmlNode *top, bool is_cert)
{
	const int ret = kg_xml_document_charge(reader->doc, top, reader->err);

	if (ret)
		return ret;
	return is_cert ? read_der(reader, top, add_cert) :
			 read_subtree(reader, top);
}

/* The Type of a RetrievalMethod must be that of the keys from @first on. */
static int check_type(const struct reader *reader, const char *uri,
		      size_t first)
{
	const struct kg_xml_keys *keys = reader->keys;

	if (strncmp(uri, URIS_KEY_TYPE, strlen(URIS_KEY_TYPE)))
		return 0;
	for (size_t i = first; i < keys->count; i++) {
		const struct kg_xml_key_type *type =
			kg_xml_key_type(keys->key[i]);

		if (!type || strcmp(type->uri, uri))
			return kg_fail(
				reader->err, KGOST_MALFORMED,
				"RetrievalMethod has the type %.200s, but the key is %s",
				uri, kgost_key_algorithm(keys->key[i]));
	}
	return 0;
}

/*
 * The transforms of a RetrievalMethod are not signed, so they are never run.
 * They would only pick the key out of the elements around it, as read_subtree()
 * does.
 */
static int follow(struct reader *reader, const xmlNode *pointer)
{
	const char *uri = kg_xml_attribute(pointer, "URI");
	const char *type = kg_xml_attribute(pointer, "Type") ?: "";
	bool is_cert = !strcmp(type, URI_RAW_CERTIFICATE);
	size_t first = reader->keys->count;
	xmlNode *top;
	int ret;

	ret = kg_xml_resolve(reader->doc, uri, &top, reader->err);
	if (ret || !uri)
		return ret;
	if (top)
		ret = read_target(reader, top, is_cert);
	else
		ret = read_file(reader, uri, is_cert);
	if (ret)
		return ret;
	return check_type(reader, type, first);
}

xmlNode *kg_xml_key_pointer(xmlNode *element)
{
	if (kg_xml_is(element, NS_DSIG, "RetrievalMethod") ||
	    kg_xml_is(element, NS_DSIG11, "KeyInfoReference"))
		return element;
	if (kg_xml_is(element, NS_WSSE, "SecurityTokenReference"))
		return kg_xml_child(element, NS_WSSE, "Reference");
	return NULL;
}

int kg_xml_keys_read(struct kg_xml_keys *keys, xmlNode *key_info,
		     struct kg_xml_document *doc, struct kg_xml_files *files,
		     struct kgost_error *err)
{
	struct reader reader = { keys, doc, files, .err = err };
	int ret = key_info ? kg_xml_document_charge(doc, key_info, err) : 0;

	for_each_child(child, key_info) {
		xmlNode *pointer = kg_xml_key_pointer(child);

		if (!ret)
			ret = pointer ? follow(&reader, pointer) :
					read_subtree(&reader, child);
	}
	return kgost_fail_in(err, ret, "KeyInfo");
}

void kg_xml_keys_free(struct kg_xml_keys *keys)
{
	while (keys->count)
		kgost_key_free(keys->key[--keys->count]);
	kgost_bundle_free(&keys->bundle);
}
