/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finds the child elements of a Signature and of a Reference. */
#ifndef KG_XML_SIGNATURE_H
#define KG_XML_SIGNATURE_H

#include "userspace/xml/node.h"

struct kg_xml_signature {
	xmlNode *signed_info;
	xmlNode *c14n;
	xmlNode *method;
	xmlNode *references; /* the first; its siblings are the others */
	xmlNode *value;
	xmlNode *key_info; /* may be NULL */
};

struct kg_xml_reference {
	const char *uri; /* may be NULL */
	xmlNode *transforms; /* may be NULL */
	xmlNode *method;
	xmlNode *value;
};

/* These two accept only the elements that the schema does, in its order. */
int kg_xml_signature_read(struct kg_xml_signature *signature, xmlNode *element,
			  struct kgost_error *err);
int kg_xml_reference_read(struct kg_xml_reference *reference, xmlNode *element,
			  struct kgost_error *err);

/* Whether the SignatureValue is still to be filled in. */
bool kg_xml_is_template(xmlNode *signature);
/* Whether @reference has a transform with the URI @transform. */
bool kg_xml_reference_has(const struct kg_xml_reference *reference,
			  const char *transform);

#endif
