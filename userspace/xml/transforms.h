/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Which transforms a document may name, and how they are joined into a chain.
 * The list is this library's own, and xmlsec's registry is never consulted.
 */
#ifndef KG_XML_TRANSFORMS_H
#define KG_XML_TRANSFORMS_H

#include "userspace/xml/chain.h"

/* Adds the transform that the Algorithm attribute of @element names. */
int kg_xml_transform_add(struct kg_xml_chain *chain, xmlNode *element,
			 xmlSecTransformUsage usage);

extern xmlSecTransformKlass kg_xml_parse_transform;
extern xmlSecTransformKlass kg_xml_selection_transform;
extern xmlSecTransformKlass kg_xml_smev_transform;
extern xmlSecTransformKlass kg_xml_xpath_transform;

#endif
