/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The files of the cms commands: one that is read, and one that is written. */
#ifndef CLI_CMS_FILES_H
#define CLI_CMS_FILES_H

#include <kgost/io.h>

#include "userspace/cli/frame/command.h"

struct cli_cms_files {
	const char *path; /* the operand, or "-" */
	struct kgost_source *in;
	struct kgost_sink *out; /* @pem if there is one, or else @file */
	struct kgost_error err;

	struct kgost_sink *file, *pem;
};

/*
 * Opens the operand and -o, and returns a library code. If @is_der is set, the
 * output is turned into PEM for OPT_PEM or for a terminal.
 */
int cli_cms_open(struct cli_cms_files *f, const struct cli_args *args,
		 bool is_der);
/* Keeps the output only if @code is 0, and gives the exit status. */
int cli_cms_close(struct cli_cms_files *f, int code);

#endif
