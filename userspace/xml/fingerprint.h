/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A signature's fingerprint is a digest of everything in the document that the
 * signature depends on. An edit that leaves the fingerprint as it was has not
 * broken the signature, even one whose algorithm or key is unknown here.
 */
#ifndef KG_XML_FINGERPRINT_H
#define KG_XML_FINGERPRINT_H

#include "userspace/xml/document.h"

struct kg_xml_fingerprint {
	uint8_t digest[32];
};

int kg_xml_fingerprint(struct kg_xml_document *doc, xmlNode *element,
		       struct kg_xml_fingerprint *fingerprint,
		       struct kgost_error *err);

#endif
