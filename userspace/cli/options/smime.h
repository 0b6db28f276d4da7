/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the smime commands share: libkgost-smime, and composing a mail. */
#ifndef CLI_SMIME_H
#define CLI_SMIME_H

#include <kgost/smime.h>

#include "userspace/cli/frame/command.h"
#include "userspace/cli/frame/parts.h"

/* clang-format off */
#define CLI_SMIME_FUNCTIONS(apply) \
	apply(kgost_smime_attach) \
	apply(kgost_smime_content_was_attached) \
	apply(kgost_smime_decrypt) \
	apply(kgost_smime_describe) \
	apply(kgost_smime_draft_free) \
	apply(kgost_smime_draft_new) \
	apply(kgost_smime_encrypt) \
	apply(kgost_smime_extract) \
	apply(kgost_smime_field) \
	apply(kgost_smime_mail_free) \
	apply(kgost_smime_mail_read) \
	apply(kgost_smime_protection) \
	apply(kgost_smime_set_field) \
	apply(kgost_smime_sign) \
	apply(kgost_smime_write)

#define OPT_COMPOSE \
	{ "attach", "FILE", "attach this file", .repeatable = true }, \
	{ "from", "ADDRESS", .help = "set the From field" }, \
	{ "subject", "TEXT", .help = "set the Subject field" }, \
	{ "header", "'NAME: TEXT'", "set another field, such as To", \
	  .repeatable = true }
#define OPT_EXTRACT \
	{ "extract", "DIR", .help = "save the text and the attachments in " \
	  "this folder, decoded" }
/* clang-format on */

#define COMPOSE_DETAILS                                                              \
	"FILE is a mail, whose header stays outside and unprotected; or a text in\n" \
	"UTF-8 or UTF-16, which becomes the body. Any other file is attached."

struct cli_smime {
	CLI_SMIME_FUNCTIONS(CLI_PART_MEMBER)
};

/* Loads libkgost-smime and gives its functions, or NULL with the reason in @err. */
const struct cli_smime *cli_smime_import(struct kgost_error *err);

/*
 * Makes the mail that the operand and OPT_COMPOSE describe, signs it unless
 * @signing is NULL, encrypts it unless @recipients is NULL, and writes it to -o.
 * Gives the exit status.
 */
int cli_smime_compose(const struct cli_smime *smime,
		      const struct cli_args *args,
		      const struct kgost_cms_signing *signing,
		      const struct kgost_cms_recipients *recipients);

#endif
