/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Writes the markup of a signature, with its values left empty. */
#ifndef KG_XML_TEMPLATE_H
#define KG_XML_TEMPLATE_H

#include "userspace/xml/edit.h"
#include "userspace/xml/options.h"

#define ID_SIZE 32

/* Gives "@stem-N", for the lowest N that @doc does not have. */
const char *kg_xml_new_id(const struct kg_xml_document *doc, const char *stem,
			  char id[ID_SIZE]);

/*
 * To write a signature, put its start, one reference or more, its keys, any
 * Objects, and its end.
 */
void kg_xml_template_start(struct kg_xml_editor *editor,
			   const struct kg_xml_sign_options *options);
/* Refers to "@prefix@name". @filter, unless NULL, is the first transform. */
void kg_xml_template_reference(struct kg_xml_editor *editor,
			       const struct kg_xml_sign_options *options,
			       const char *prefix, const char *name,
			       const char *filter);
/*
 * Refers to the element @target, from a signature that will be inside @parent.
 */
void kg_xml_template_element(struct kg_xml_editor *editor,
			     const struct kg_xml_sign_options *options,
			     const char *id, const xmlNode *target,
			     const xmlNode *parent);
/* Refers to each of the options' ids and files. */
int kg_xml_template_ids_and_files(struct kg_xml_editor *editor,
				  const struct kg_xml_sign_options *options,
				  const xmlNode *parent);
/* @token is the id of the BinarySecurityToken, for KEY_INFO_TOKEN. */
void kg_xml_template_keys(struct kg_xml_editor *editor,
			  const struct kg_xml_sign_options *options,
			  const char *token);
void kg_xml_template_end(struct kg_xml_editor *editor);

/* Fills the empty places for a key, in a KeyInfo and where it points. */
int kg_xml_template_fill_keys(struct kg_xml_editor *editor,
			      const struct kg_xml_sign_options *options,
			      xmlNode *key_info);
void kg_xml_put_cert(struct kg_xml_editor *editor,
		     const struct kgost_cert *cert);

#endif
