/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The files of the cms commands: one that is read, and one that is written. */
#ifndef CLI_CMS_FILES_H
#define CLI_CMS_FILES_H

#include "userspace/cli/options/cms_options.h"

struct cli_cms_files {
	const char *path; /* the operand, or "-" */
	struct kgost_source *in;
	struct kgost_sink *out; /* through PEM if OPT_PEM is given */
	struct kgost_error err;

	struct kgost_sink *file, *pem;
};

/*
 * Opens the operand and -o, and returns a library code. @binary says that DER
 * is to be written, which a terminal gets as PEM.
 */
int cli_cms_open(struct cli_cms_files *f, const struct cli_args *args,
		 bool binary);
/* Keeps the output only if @code is 0, and gives the exit status. */
int cli_cms_close(struct cli_cms_files *f, int code);

#endif
