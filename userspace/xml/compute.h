/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Computes the digest of a Reference, and the value of a Signature. */
#ifndef KG_XML_COMPUTE_H
#define KG_XML_COMPUTE_H

#include "userspace/xml/chain.h"
#include "userspace/xml/resolve.h"
#include "userspace/xml/signature.h"

/*
 * Enforces the limits on all signatures before any is computed, and sets
 * @files->single_uri. Other faults are reported later, with their signature.
 */
int kg_xml_check_references(struct kg_xml_document *doc,
			    struct kg_xml_files *files,
			    struct kgost_error *err);

/* These start @chain and run it. @file gets the file that was read, or NULL. */
int kg_xml_reference_run(const struct kg_xml_reference *reference,
			 struct kg_xml_chain *chain, struct kg_xml_files *files,
			 const char **file);
int kg_xml_signature_run(const struct kg_xml_signature *signature,
			 struct kg_xml_chain *chain);

#endif
