/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the commands that handle XML share, which is the way into libkgost-xml.
 */
#ifndef CLI_XML_H
#define CLI_XML_H

#include <kgost/xml.h>

#include "userspace/cli/frame/command.h"
#include "userspace/cli/frame/json.h"
#include "userspace/cli/frame/parts.h"

/* clang-format off */
#define CLI_XML_FUNCTIONS(apply) \
	apply(kgost_xml_info_cert_at) \
	apply(kgost_xml_info_encoding) \
	apply(kgost_xml_info_free) \
	apply(kgost_xml_info_is_template) \
	apply(kgost_xml_info_key_at) \
	apply(kgost_xml_info_root) \
	apply(kgost_xml_info_signature_at) \
	apply(kgost_xml_inspect) \
	apply(kgost_xml_sign) \
	apply(kgost_xml_signer_add_file) \
	apply(kgost_xml_signer_add_id) \
	apply(kgost_xml_signer_free) \
	apply(kgost_xml_signer_new) \
	apply(kgost_xml_signer_set_actor) \
	apply(kgost_xml_signer_set_c14n) \
	apply(kgost_xml_signer_set_digest) \
	apply(kgost_xml_signer_set_form) \
	apply(kgost_xml_signer_set_hmac) \
	apply(kgost_xml_signer_set_key) \
	apply(kgost_xml_signer_set_key_info) \
	apply(kgost_xml_signer_set_parent) \
	apply(kgost_xml_signer_set_secret) \
	apply(kgost_xml_signer_set_template) \
	apply(kgost_xml_signer_set_uris)
/* clang-format on */

struct cli_xml {
	CLI_XML_FUNCTIONS(CLI_PART_MEMBER)
};

/*
 * Loads libkgost-xml and gives its functions, and for -v names the hash's
 * driver. It prints the reason and gives NULL if it cannot.
 */
const struct cli_xml *cli_xml_start(const struct cli_args *args);

/* Adds to @tree what the document in @input states. Returns a library code. */
int cli_xml_describe(struct kgost_source *input, json_t *tree,
		     struct kgost_error *err);

#endif
