/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reads a symmetric key from a file or a variable, but never an argument. */
#ifndef CLI_SECRET_H
#define CLI_SECRET_H

#include "userspace/cli/frame/command.h"

/* clang-format off */
#define OPT_SECRET \
	{ "secret-file", "FILE", .help = "the secret key, raw or in hex" }, \
	{ "secret-env", "VAR", .help = "the secret key, in hex" }
/* clang-format on */

/* Appends the symmetric key that OPT_SECRET gives. Errors name its file. */
int cli_secret(const struct cli_args *args, struct kgost_buf *secret,
	       struct kgost_error *err);

/* Whether either option of OPT_SECRET is given. */
bool cli_has_secret(const struct cli_args *args);

#endif
