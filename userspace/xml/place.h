/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Puts the template of a new signature where its form requires. */
#ifndef KG_XML_PLACE_H
#define KG_XML_PLACE_H

#include "userspace/xml/template.h"

int kg_xml_place_enveloped(struct kg_xml_editor *editor,
			   const struct kg_xml_sign_options *options);
int kg_xml_place_enveloping(struct kg_xml_editor *editor,
			    const struct kg_xml_sign_options *options);
int kg_xml_place_smev3(struct kg_xml_editor *editor,
		       const struct kg_xml_sign_options *options);
int kg_xml_place_wss(struct kg_xml_editor *editor,
		     const struct kg_xml_sign_options *options);

/* These two write a whole document, and the editor's must be empty. */
int kg_xml_place_base64(struct kg_xml_editor *editor,
			const struct kg_xml_sign_options *options,
			const struct kgost_buf *content);
int kg_xml_place_detached(struct kg_xml_editor *editor,
			  const struct kg_xml_sign_options *options);

#endif
