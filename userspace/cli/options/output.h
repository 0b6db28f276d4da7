/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The -o option. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <kgost/io.h>

#include "userspace/cli/frame/command.h"

/* The value of -o, or "-". */
const char *cli_output_path(const struct cli_args *args);

/* Refuses an -o that names @input. It is for an output with no copy of that file. */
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

#endif
