/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options that say for whom a message is encrypted or authenticated. */
#ifndef CLI_CMS_RECIPIENTS_H
#define CLI_CMS_RECIPIENTS_H

#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/signer.h"

/* clang-format off */
#define OPT_CMS_TO(is_required) \
	{ "to", "CERT", "a recipient's certificate", .repeatable = true, \
	  .required = (is_required) }, \
	{ "wrap", "NAME", .help = "the key wrap: kuznyechik, magma, cryptopro " \
	  "or gost28147; the default suits the rest" }, \
	{ "key-agreement", .help = "use key agreement, not key transport" }, \
	OPT_CMS_KEY_ID, OPT_LEGACY
#define OPT_CMS_CIPHER \
	{ "cipher", "NAME", .help = "kuznyechik-ctr-acpkm-omac (the default " \
	  "for 2012 keys), magma-ctr-acpkm-omac, either without -omac, " \
	  "gost28147, or gost28147-X for the S-box X" }
#define OPT_CMS_SENDER \
	{ "key", "KEY", .help = "agree on the key with this private key of " \
	  "yours, rather than with an ephemeral one" }, \
	OPT_PASSWORD, OPT_SIGNER_CERT, \
	{ "no-certs", .help = "do not carry the key's certificate" }
/* clang-format on */

/* @how, and the values that it points to. */
struct cli_cms_recipients {
	struct kgost_cms_recipients how;
	struct kgost_certs to;
	struct cli_signer sender;
};

/*
 * Reads OPT_CMS_TO, and OPT_CMS_SENDER too if @with_sender is set. Returns 0, or
 * prints the reason and returns EXIT_TROUBLE. Free @r in either case.
 */
int cli_cms_recipients_load(const struct cli_args *args, bool with_sender,
			    struct cli_cms_recipients *r);
void cli_cms_recipients_free(struct cli_cms_recipients *r);

#endif
