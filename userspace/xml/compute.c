// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/compute.h"

#include <string.h>

#include "userspace/xml/transforms.h"

/* The URIs that point outside the document. */
struct external_uris {
	const char *last;
	bool differ;
};

static int charge_reference(struct kg_xml_document *doc, xmlNode *element,
			    struct external_uris *external,
			    struct kgost_error *err)
{
	struct kg_xml_reference reference;
	const char *uri;
	xmlNode *top;
	int ret;

	ret = kg_xml_reference_read(&reference, element, err);
	if (ret)
		return ret;
	ret = kg_xml_resolve(doc, reference.uri, &top, err);
	if (ret)
		return ret;
	if (top)
		return kg_xml_document_charge(doc, top, err);
	uri = reference.uri ?: "";
	external->differ |= external->last && strcmp(external->last, uri);
	external->last = uri;
	return 0;
}

static int charge_signature(struct kg_xml_document *doc, xmlNode *element,
			    struct external_uris *external,
			    struct kgost_error *err)
{
	xmlNode *signed_info = xmlFirstElementChild(element);
	struct kg_xml_signature signature;
	int ret;

	ret = kg_xml_document_charge(doc, signed_info ?: element, err);
	if (ret)
		return ret;
	ret = kg_xml_signature_read(&signature, element, err);
	if (ret)
		return ret;
	for (xmlNode *r = signature.references; r;
	     r = xmlNextElementSibling(r)) {
		if (charge_reference(doc, r, external, err) == KGOST_LIMIT)
			return KGOST_LIMIT;
	}
	return 0;
}

int kg_xml_check_references(struct kg_xml_document *doc,
			    struct kg_xml_files *files, struct kgost_error *err)
{
	struct external_uris external = { 0 };

	for (size_t i = 0; i < doc->signatures; i++) {
		const int ret = charge_signature(doc, doc->signature[i],
						 &external, err);

		if (ret == KGOST_LIMIT)
			return ret;
	}
	files->single_uri = !external.differ;
	return 0;
}

static int add_transforms(const struct kg_xml_reference *reference,
			  struct kg_xml_chain *chain)
{
	for_each_child(transform, reference->transforms) {
		const int ret = kg_xml_transform_add(
			chain, transform, xmlSecTransformUsageDSigTransform);

		if (ret)
			return ret;
	}
	return kg_xml_transform_add(chain, reference->method,
				    xmlSecTransformUsageDigestMethod);
}

int kg_xml_reference_run(const struct kg_xml_reference *reference,
			 struct kg_xml_chain *chain, struct kg_xml_files *files,
			 const char **file)
{
	xmlNode *top;
	int ret;

	*file = NULL;
	ret = kg_xml_resolve(chain->doc, reference->uri, &top, chain->err);
	if (!ret)
		ret = kg_xml_chain_start(chain, top);
	if (!ret)
		ret = add_transforms(reference, chain);
	if (ret)
		return ret;
	/* Only an XPointer keeps comments (XMLDSig, 4.4.3.3). */
	if (top)
		return kg_xml_chain_run_nodes(
			chain, kg_xml_is_xpointer(reference->uri));
	ret = kg_xml_files_require(files, reference->uri, file, chain->err);
	if (ret)
		return ret;
	return kg_xml_chain_run_file(chain, *file);
}

int kg_xml_signature_run(const struct kg_xml_signature *signature,
			 struct kg_xml_chain *chain)
{
	int ret = kg_xml_chain_start(chain, signature->signed_info);

	if (!ret)
		ret = kg_xml_transform_add(chain, signature->c14n,
					   xmlSecTransformUsageC14NMethod);
	if (!ret)
		ret = kg_xml_transform_add(chain, signature->method,
					   xmlSecTransformUsageSignatureMethod);
	if (!ret)
		ret = kg_xml_chain_run_nodes(chain, true);
	return ret;
}
