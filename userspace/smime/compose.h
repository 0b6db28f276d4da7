/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Making a mail to send. */
#ifndef SMIME_COMPOSE_H
#define SMIME_COMPOSE_H

#include "userspace/cli/options/cms_options.h"
#include "userspace/smime/mail.h"

/* clang-format off */
#define OPT_COMPOSE \
	{ "attach", "FILE", "attach this file", .repeatable = true }, \
	{ "from", "ADDRESS", .help = "set the From field" }, \
	{ "subject", "TEXT", .help = "set the Subject field" }, \
	{ "header", "'NAME: TEXT'", "set another field, such as To", \
	  .repeatable = true }
/* clang-format on */

#define COMPOSE_DETAILS                                                              \
	"FILE is a mail, whose header stays outside and unprotected; or a text in\n" \
	"UTF-8 or UTF-16, which becomes the body. Any other file is attached."

/*
 * Makes the mail that the operand and OPT_COMPOSE describe, signs it unless
 * @signing is NULL, encrypts it unless @recipients is NULL, and writes it to -o.
 * Gives the exit status.
 */
int compose_and_send(const struct cli_args *args,
		     const struct kgost_cms_signing *signing,
		     const struct kgost_cms_recipients *recipients);

/* These two replace the body of @message (RFC 8551, 3.5 and 3.3). */
int protect_sign(GMimeMessage *message, const struct kgost_cms_signing *how,
		 bool opaque, struct kgost_error *err);
int protect_encrypt(GMimeMessage *message,
		    const struct kgost_cms_recipients *recipients,
		    const char *cipher, struct kgost_error *err);

#endif
