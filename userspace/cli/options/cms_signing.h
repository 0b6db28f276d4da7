/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options that say how a CMS message or a mail is signed. */
#ifndef CLI_CMS_SIGNING_H
#define CLI_CMS_SIGNING_H

#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/signer.h"

/* clang-format off */
#define OPT_CMS_SIGNING \
	OPT_KEY, OPT_SIGNER_CERT, \
	{ "crl", "FILE", "carry these revocation lists", .repeatable = true }, \
	{ "no-certs", .help = "carry no certificates" }, \
	OPT_CMS_NO_ATTRIBUTES, OPT_CMS_KEY_ID, \
	{ "time", "TIME", .help = "state this signing time (ISO 8601)" }, \
	OPT_LEGACY
/* clang-format on */

/* @how, and the values that it points to. */
struct cli_cms_signing {
	struct kgost_cms_signing how;
	struct kgost_cms_signer signer;
	struct cli_signer loaded;
	struct kgost_crls crls;
};

/* Returns 0, or prints the reason and returns EXIT_TROUBLE. Free @s in either case. */
int cli_cms_signing_load(const struct cli_args *args,
			 enum kgost_purpose purpose, struct cli_cms_signing *s);
void cli_cms_signing_free(struct cli_cms_signing *s);

#endif
