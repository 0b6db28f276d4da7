/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Copies what a document states into a verdict. If memory runs out, these
 * functions mark the verdict, and those that return a pointer give NULL.
 */
#ifndef KG_XML_REPORT_H
#define KG_XML_REPORT_H

#include "userspace/lib/verify/report.h"
#include "userspace/xml/selection.h"
#include "userspace/xml/signature.h"

/* Gives the path of @node, which the verdict owns. */
const char *kg_xml_report_path(struct kgost_verdict *verdict, xmlNode *node);

/* Adds the Signature @element, without its references. */
struct kgost_signature *kg_xml_report_signature(struct kgost_verdict *verdict,
						xmlNode *element);
struct kgost_reference *
kg_xml_report_reference(struct kgost_verdict *verdict,
			struct kgost_signature *signature,
			const struct kg_xml_reference *reference);
void kg_xml_report_nodes(struct kgost_verdict *verdict,
			 struct kgost_reference *reference,
			 const struct kg_xml_selection *selection);

#endif
