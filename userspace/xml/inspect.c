// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Lists the signatures of a document and their keys, without checking them. */
#include <kgost/xml.h>
#include <stdlib.h>

#include "userspace/xml/compute.h"
#include "userspace/xml/host.h"
#include "userspace/xml/keyinfo.h"
#include "userspace/xml/report.h"

struct details {
	bool is_template;
	struct kg_xml_keys keys;
};

struct kgost_xml_info {
	struct kgost_verdict verdict; /* owns the signatures and the strings */
	struct details *details; /* one for each signature */
	const char *encoding;
	const char *root;
};

static int add_signature(struct kgost_xml_info *info,
			 struct kg_xml_document *doc, size_t index,
			 struct kgost_error *err)
{
	xmlNode *element = doc->signature[index];
	struct details *details = &info->details[index];
	struct kg_xml_signature signature;
	struct kg_xml_reference reference;
	struct kg_xml_files none = { 0 };
	struct kgost_signature *result;
	int ret;

	result = kg_xml_report_signature(&info->verdict, element);
	if (!result)
		return kg_no_memory(err);
	ret = kg_xml_signature_read(&signature, element, err);
	if (ret)
		return ret;
	for (xmlNode *r = signature.references; r;
	     r = xmlNextElementSibling(r)) {
		ret = kg_xml_reference_read(&reference, r, err);
		if (ret)
			return ret;
		kg_xml_report_reference(&info->verdict, result, &reference);
	}
	details->is_template = kg_xml_is_template(element);
	if (details->is_template)
		return 0;
	return kg_xml_keys_read(&details->keys, signature.key_info, doc, &none,
				err);
}

static int describe(struct kgost_xml_info *info, struct kg_xml_document *doc,
		    struct kgost_error *err)
{
	struct kgost_verdict *verdict = &info->verdict;
	const char *encoding = doc->encoding.name;
	struct kg_xml_files none = { 0 };
	int ret;

	info->details = calloc(doc->signatures + 1, sizeof(*info->details));
	if (!info->details)
		return kg_no_memory(err);
	info->encoding =
		kg_verdict_copy(verdict, *encoding ? encoding : "UTF-8");
	info->root =
		kg_xml_report_path(verdict, xmlDocGetRootElement(doc->tree));

	ret = kg_xml_check_references(doc, &none, err);
	for (size_t i = 0; i < doc->signatures && !ret; i++)
		ret = add_signature(info, doc, i, err);
	return verdict->out_of_memory ? kg_no_memory(err) : ret;
}

static int inspect_text(struct kgost_xml_info *info,
			struct kg_xml_document *doc, struct kgost_error *err)
{
	struct kg_xml_host host;
	int ret = kg_xml_enter(&host, err);

	if (!ret)
		ret = kg_xml_document_load(doc, err);
	if (!ret)
		ret = describe(info, doc, err);
	kg_xml_document_drop_tree(doc);
	kg_xml_leave(&host);
	return ret;
}

int kgost_xml_inspect(struct kgost_xml_info **info, struct kgost_source *input,
		      struct kgost_error *err)
{
	struct kg_xml_document doc = { 0 };
	int ret;

	*info = calloc(1, sizeof(**info));
	if (!*info)
		return kg_no_memory(err);
	ret = kgost_read_all(input, MAX_DOCUMENT_SIZE, &doc.text, err);
	if (!ret)
		ret = inspect_text(*info, &doc, err);
	kgost_buf_free(&doc.text);
	if (ret) {
		kgost_xml_info_free(*info);
		*info = NULL;
	}
	return ret;
}

void kgost_xml_info_free(struct kgost_xml_info *info)
{
	if (!info)
		return;
	for (size_t i = 0; i < info->verdict.signatures; i++)
		kg_xml_keys_free(&info->details[i].keys);
	free(info->details);
	kg_verdict_clear(&info->verdict);
	free(info);
}

const char *kgost_xml_info_encoding(const struct kgost_xml_info *info)
{
	return info->encoding;
}

const char *kgost_xml_info_root(const struct kgost_xml_info *info)
{
	return info->root;
}

const struct kgost_signature *
kgost_xml_info_signature_at(const struct kgost_xml_info *info, size_t index)
{
	return kgost_verdict_signature_at(&info->verdict, index);
}

/* An index past the last signature gives details that are empty. */
static const struct details *details_at(const struct kgost_xml_info *info,
					size_t index)
{
	static const struct details empty;

	return index < info->verdict.signatures ? &info->details[index] :
						  &empty;
}

bool kgost_xml_info_is_template(const struct kgost_xml_info *info,
				size_t signature)
{
	return details_at(info, signature)->is_template;
}

const struct kgost_cert *
kgost_xml_info_cert_at(const struct kgost_xml_info *info, size_t signature,
		       size_t index)
{
	const struct kgost_certs *certs =
		&details_at(info, signature)->keys.bundle.certs;

	return index < certs->count ? certs->cert[index] : NULL;
}

const struct kgost_key *kgost_xml_info_key_at(const struct kgost_xml_info *info,
					      size_t signature, size_t index)
{
	const struct kg_xml_keys *keys = &details_at(info, signature)->keys;

	return index < keys->count ? keys->key[index] : NULL;
}
