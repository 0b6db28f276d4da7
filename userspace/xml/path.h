/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The paths by which a report names nodes. */
#ifndef KG_XML_PATH_H
#define KG_XML_PATH_H

#include "userspace/xml/node.h"

/*
 * Gives a string such as "/s:Envelope/s:Body/item[2]", which the caller frees,
 * or NULL if memory runs out. A step has a position whenever a sibling has the
 * same name and namespace, under whatever prefix.
 */
char *kg_xml_path(xmlNode *node);

#endif
