/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reads a password from a file, a variable or the terminal, but never an argument. */
#ifndef CLI_PASSWORD_H
#define CLI_PASSWORD_H

#include "userspace/cli/frame/command.h"

/*
 * Appends a password, in UTF-8, from --@prefix-file or --@prefix-env (@prefix
 * is "pass" for OPT_PASSWORD), or else from the terminal, after @prompt. A new
 * password is asked for twice.
 */
int cli_password(const struct cli_args *args, const char *prefix,
		 const char *prompt, bool is_new, struct kgost_buf *password,
		 struct kgost_error *err);

/* Whether --@prefix-file or --@prefix-env is given. */
bool cli_has_password(const struct cli_args *args, const char *prefix);

#endif
