// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/kinds.h"
#include "userspace/xml/path.h"
#include "userspace/xml/report.h"
#include "userspace/xml/verify.h"

static const char *algorithm_in(xmlNode *parent, const char *name)
{
	xmlNode *method = xml_child(parent, NS_DSIG, name);

	return method ? xml_attribute(method, "Algorithm") : NULL;
}

json_t *xml_report_signature(xmlNode *element)
{
	xmlNode *signed_info = xml_child(element, NS_DSIG, "SignedInfo");

	return json_pack("{so ss* ss* ss* s[]}", "path", xml_path(element),
			 "id", xml_id(element), "algorithm",
			 algorithm_in(signed_info, "SignatureMethod"),
			 "canonicalization",
			 algorithm_in(signed_info, "CanonicalizationMethod"),
			 "references");
}

json_t *xml_report_reference(const struct xml_reference *reference)
{
	json_t *transforms = json_array();
	int ret = 0;

	for_each_child(transform, reference->transforms)
		ret |= json_array_append_new(
			transforms,
			json_string(xml_attribute(transform, "Algorithm") ?:
									    ""));
	if (ret) {
		json_decref(transforms);
		return NULL;
	}
	return json_pack("{ss? so ss*}", "uri", reference->uri, "transforms",
			 transforms, "digest",
			 xml_attribute(reference->method, "Algorithm"));
}

static json_t *describe_key(const struct kgost_key *key)
{
	size_t len;
	const uint8_t *bytes = kgost_key_public(key, &len);

	return json_pack("{ss ss so}", "algorithm", kgost_key_algorithm(key),
			 "curve", kgost_key_curve(key), "public",
			 cli_json_hex(bytes, len));
}

json_t *xml_report_signer(const struct kgost_key *key,
			  const struct kgost_cert *cert)
{
	return json_pack("{so* so*}", "certificate",
			 cert ? cli_describe_cert(cert) : NULL, "key",
			 key ? describe_key(key) : NULL);
}

static int describe_keys(struct xml_document *doc, xmlNode *key_info,
			 json_t *report, struct kgost_error *err)
{
	struct xml_files none = { 0 };
	struct xml_keys keys = { 0 };
	const struct kgost_certs *certs = &keys.bundle.certs;
	json_t *list = json_array();
	int failed = json_object_set_new(report, "key_info", list);
	int ret = xml_keys_read(&keys, key_info, doc, &none, err);

	for (size_t i = 0; i < certs->count && !failed; i++)
		failed = json_array_append_new(
			list, xml_report_signer(NULL, certs->cert[i]));
	for (size_t i = 0; i < keys.count && !failed; i++)
		failed = json_array_append_new(
			list, xml_report_signer(keys.key[i], NULL));
	xml_keys_free(&keys);
	return failed ? xml_no_memory(err) : ret;
}

static int describe(struct xml_document *doc, xmlNode *element, json_t *report,
		    struct kgost_error *err)
{
	struct xml_signature signature;
	struct xml_reference reference;
	int ret = xml_signature_read(&signature, element, err);

	for (xmlNode *r = signature.references; r && !ret;
	     r = xmlNextElementSibling(r)) {
		ret = xml_reference_read(&reference, r, err);
		if (!ret &&
		    json_array_append_new(json_object_get(report, "references"),
					  xml_report_reference(&reference)))
			ret = xml_no_memory(err);
	}
	if (ret)
		return ret;
	if (!xml_is_template(element))
		return describe_keys(doc, signature.key_info, report, err);
	if (json_object_set_new(report, "template", json_true()))
		return xml_no_memory(err);
	return 0;
}

int xml_describe(struct xml_document *doc, json_t *signatures,
		 struct kgost_error *err)
{
	struct xml_files none = { 0 };
	int ret = xml_survey(doc, &none, err);

	for (size_t i = 0; i < doc->signatures && !ret; i++) {
		json_t *report = xml_report_signature(doc->signature[i]);

		if (json_array_append_new(signatures, report))
			return xml_no_memory(err);
		ret = describe(doc, doc->signature[i], report, err);
	}
	return ret;
}
