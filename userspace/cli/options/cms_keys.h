/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options that give a recipient's keys, to decrypt a message or check its MAC. */
#ifndef CLI_CMS_KEYS_H
#define CLI_CMS_KEYS_H

#include <kgost/cms.h>

#include "userspace/cli/frame/command.h"

/* clang-format off */
#define OPT_CMS_RECIPIENT_KEY \
	{ "key", "KEY", .help = "a recipient's private key" }, OPT_PASSWORD
#define OPT_CMS_RECIPIENT_CERT \
	{ "cert", "FILE|DIR", "the key's certificate, which is optional; and " \
	  "the sender's, if the message needs it", .repeatable = true }
/* clang-format on */

/* @keys, and the values that it points to. */
struct cli_cms_keys {
	struct kgost_cms_keys keys;
	struct kgost_key *key;
	struct kgost_certs certs;
	struct kgost_buf secret;
};

/*
 * Reads whichever of --key, --cert and OPT_SECRET are given. Returns 0, or prints
 * the reason and returns EXIT_TROUBLE. Free @k in either case.
 */
int cli_cms_keys_load(const struct cli_args *args, struct cli_cms_keys *k);
void cli_cms_keys_free(struct cli_cms_keys *k);

#endif
