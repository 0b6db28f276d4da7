/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The normal form of SMEV 3, urn://smev-gov-ru/xmldsig/transform. */
#ifndef KG_XML_SMEV_H
#define KG_XML_SMEV_H

#include <kgost/io.h>

#include "userspace/xml/document.h"

/*
 * @tree must be that of a struct kg_xml_document, which is within the limits.
 */
int kg_xml_smev_write(xmlDoc *tree, struct kgost_sink *out,
		      struct kgost_error *err);

#endif
