/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Computes the digests and the value of one template, and writes them into it.
 */
#ifndef KG_XML_FILL_H
#define KG_XML_FILL_H

#include "userspace/xml/edit.h"
#include "userspace/xml/options.h"
#include "userspace/xml/resolve.h"

/* The tree is changed at once, and the text when the edits are applied. */
int kg_xml_fill(struct kg_xml_editor *editor,
		const struct kg_xml_sign_options *options,
		struct kg_xml_files *files, xmlNode *element);

#endif
