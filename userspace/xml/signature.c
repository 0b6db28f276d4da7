// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/xml/signature.h"

#include <string.h>

#include "userspace/xml/bounds.h"

/* Takes the next child if it has this name. */
static xmlNode *take(xmlNode **next, const char *name)
{
	xmlNode *element = *next;

	if (!kg_xml_is(element, NS_DSIG, name))
		return NULL;
	*next = xmlNextElementSibling(element);
	return element;
}

static unsigned int take_all(xmlNode **next, const char *name)
{
	unsigned int count = 0;

	while (take(next, name))
		count++;
	return count;
}

static int malformed(const char *element, const char *children,
		     struct kgost_error *err)
{
	return kg_fail(err, KGOST_MALFORMED,
		       "%s must hold %s, in that order, and nothing else",
		       element, children);
}

int kg_xml_signature_read(struct kg_xml_signature *signature, xmlNode *element,
			  struct kgost_error *err)
{
	xmlNode *next = xmlFirstElementChild(element);
	unsigned int references;

	*signature = (struct kg_xml_signature){ 0 };
	signature->signed_info = take(&next, "SignedInfo");
	signature->value = take(&next, "SignatureValue");
	signature->key_info = take(&next, "KeyInfo");
	take_all(&next, "Object");
	if (!signature->signed_info || !signature->value || next)
		return malformed(
			"Signature",
			"SignedInfo, SignatureValue, perhaps KeyInfo, and any Objects",
			err);

	next = xmlFirstElementChild(signature->signed_info);
	signature->c14n = take(&next, "CanonicalizationMethod");
	signature->method = take(&next, "SignatureMethod");
	signature->references = next;
	references = take_all(&next, "Reference");
	if (references > MAX_REFERENCES)
		return kg_fail(err, KGOST_LIMIT,
			       "a signature is past the limit of %u references",
			       MAX_REFERENCES);
	if (!signature->c14n || !signature->method || !references || next)
		return malformed(
			"SignedInfo",
			"CanonicalizationMethod, SignatureMethod and References",
			err);
	return 0;
}

int kg_xml_reference_read(struct kg_xml_reference *reference, xmlNode *element,
			  struct kgost_error *err)
{
	xmlNode *next = xmlFirstElementChild(element), *transform;

	reference->uri = kg_xml_attribute(element, "URI");
	reference->transforms = take(&next, "Transforms");
	reference->method = take(&next, "DigestMethod");
	reference->value = take(&next, "DigestValue");

	transform = xmlFirstElementChild(reference->transforms);
	if (take_all(&transform, "Transform") > MAX_TRANSFORMS)
		return kg_fail(err, KGOST_LIMIT,
			       "a reference is past the limit of %u transforms",
			       MAX_TRANSFORMS);
	if (!reference->method || !reference->value || next || transform)
		return malformed(
			"Reference",
			"perhaps a list of Transforms, DigestMethod and DigestValue",
			err);
	return 0;
}

bool kg_xml_is_template(xmlNode *signature)
{
	xmlNode *value = kg_xml_child(signature, NS_DSIG, "SignatureValue");

	return value && kg_xml_is_blank(value);
}

bool kg_xml_reference_has(const struct kg_xml_reference *reference,
			  const char *transform)
{
	for_each_child(child, reference->transforms) {
		if (!strcmp(kg_xml_attribute(child, "Algorithm") ?: "",
			    transform))
			return true;
	}
	return false;
}
