// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/fingerprint.h"

#include "userspace/xml/compute.h"

/*
 * Hashes the value of @chain, which ran with the result @code, and frees it.
 * What cannot be computed is broken already, so it is left out.
 */
static int add_value(struct kgost_hash *hash, struct kg_xml_chain *chain,
		     int code)
{
	int ret = code == KGOST_LIMIT || code == KGOST_MEMORY ? code : 0;

	if (!code)
		ret = kgost_hash_update(hash, chain->value, chain->value_len,
					chain->err);
	kg_xml_chain_free(chain);
	return ret;
}

static int add_reference(struct kgost_hash *hash, struct kg_xml_document *doc,
			 xmlNode *element, struct kgost_error *err)
{
	struct kg_xml_chain chain = { doc, err, .force_streebog = true };
	struct kg_xml_reference reference;
	struct kg_xml_files none = { 0 };
	const char *file;
	int ret = kg_xml_reference_read(&reference, element, err);

	if (!ret)
		ret = kg_xml_reference_run(&reference, &chain, &none, &file);
	return add_value(hash, &chain, ret);
}

int kg_xml_fingerprint(struct kg_xml_document *doc, xmlNode *element,
		       struct kg_xml_fingerprint *fingerprint,
		       struct kgost_error *err)
{
	struct kg_xml_chain chain = { doc, err, .force_streebog = true };
	struct kg_xml_signature signature;
	struct kgost_hash *hash;
	int ret;

	ret = kg_xml_signature_read(&signature, element, err);
	if (ret)
		return ret;
	ret = kgost_hash_new(&hash, KGOST_STREEBOG256, err);
	if (ret)
		return ret;

	ret = add_value(hash, &chain, kg_xml_signature_run(&signature, &chain));
	for (xmlNode *r = signature.references; r && !ret;
	     r = xmlNextElementSibling(r))
		ret = add_reference(hash, doc, r, err);
	if (!ret)
		ret = kgost_hash_final(hash, fingerprint->digest, err);
	kgost_hash_free(hash);
	return ret;
}
