/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The small options that several cms and smime commands share. */
#ifndef CLI_CMS_OPTIONS_H
#define CLI_CMS_OPTIONS_H

#include <kgost/cms.h>

#include "userspace/cli/frame/command.h"

/* clang-format off */
#define OPT_CMS_KEY_ID \
	{ "key-id", .help = "name certificates by key identifier, rather " \
	  "than by issuer and serial number" }
#define OPT_CMS_NO_ATTRIBUTES \
	{ "no-attributes", .help = "cover the content alone, with no attributes" }
#define OPT_CMS_DETACHED { "detached", .help = "leave the content out" }
#define OPT_CMS_CONTENT \
	{ "content", "FILE", .help = "the content of a detached message; the " \
	  "default is the message's name without its last extension" }
#define OPT_CMS_HASH \
	{ "algorithm", "NAME", "streebog256 (the default), streebog512 or " \
	  "gost94", .letter = 'a' }
/* clang-format on */

/* The KGOST_CMS_ flags that the command's options ask for. */
unsigned int cli_cms_flags(const struct cli_args *args);

/*
 * Reads OPT_CMS_HASH, and leaves @hash as it is if that was not given. Returns 0,
 * or prints the reason and returns EXIT_TROUBLE.
 */
int cli_cms_hash(const struct cli_args *args, enum kgost_hash_id *hash);

#endif
