/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The signatures of an XML document, in a report. */
#ifndef CLI_REPORT_XML_H
#define CLI_REPORT_XML_H

#include <kgost/report.h>

#include "userspace/cli/frame/json.h"

/* Prints who made each signature of a good @verdict, and what it covers. */
void cli_print_xml_signatures(const struct kgost_verdict *verdict);
json_t *cli_json_xml_signatures(const struct kgost_verdict *verdict);

/* What @signature states about itself, with no result of any check. */
json_t *cli_describe_xml_signature(const struct kgost_signature *signature);
/* An object with the members "certificate" and "key". Either may be NULL. */
json_t *cli_describe_xml_signer(const struct kgost_cert *cert,
				const struct kgost_key *key);

#endif
