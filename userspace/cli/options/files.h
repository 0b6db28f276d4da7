/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The files that commands name: inputs, the output, secrets. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include <kgost/io.h>

#include "userspace/cli/frame/command.h"
#include "userspace/cli/frame/progress.h"

/* The value of -o, or "-". */
const char *cli_output_path(const struct cli_args *args);

/* Refuses an -o that names the file @input, of which it would hold no copy. */
int cli_refuse_overwriting_input(const struct cli_args *args, const char *input,
				 struct kgost_error *err);

/*
 * Opens -o for the content of a verified file. If that is standard output, all
 * that is printed from then on goes to standard error.
 */
int cli_content_output_open(const struct cli_args *args,
			    struct kgost_sink **output,
			    struct kgost_error *err);

/*
 * Writes one object to -o: as PEM under @label, or as DER if that is NULL.
 * @flags are those of kgost_output_open(). Gives the exit status.
 */
int cli_write_object(const struct cli_args *args, const char *label,
		     const struct kgost_buf *der, unsigned int flags);

/*
 * Appends a password, in UTF-8, from --@prefix-file or --@prefix-env (@prefix
 * is "pass" for OPT_PASSWORD), or else from the terminal, after @prompt. A new
 * password is asked for twice.
 */
int cli_password(const struct cli_args *args, const char *prefix,
		 const char *prompt, bool is_new, struct kgost_buf *password,
		 struct kgost_error *err);

/* clang-format off */
#define OPT_SECRET \
	{ "secret-file", "FILE", .help = "the secret key, raw or in hex" }, \
	{ "secret-env", "VAR", .help = "the secret key, in hex" }
/* clang-format on */

/* Appends the symmetric key that OPT_SECRET gives. Errors name its file. */
int cli_secret(const struct cli_args *args, struct kgost_buf *secret,
	       struct kgost_error *err);

#endif
