/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The files of the cms commands: one read, one written, and detached content. */
#ifndef CLI_CMS_FILES_H
#define CLI_CMS_FILES_H

#include <limits.h>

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

/* Refuses an -o that would replace @content, of which it holds no copy. */
int cli_cms_spare(const struct cli_args *args, const char *content,
		  struct kgost_error *err);

struct cli_cms_content {
	const char *path; /* NULL if there is none */
	struct kgost_source *source;
	char beside[PATH_MAX];
};

/*
 * Opens --content; or, if @detached, the file that @message is named after.
 * It is no error if there is no such file. Errors name the path.
 */
int cli_cms_content_open(struct cli_cms_content *c, const struct cli_args *args,
			 const char *message, bool detached,
			 struct kgost_error *err);

/* Whether @path has a detached signature beside it, and if so its name. */
bool cli_cms_signature_beside(const char *path, char signature[PATH_MAX]);
/* The same for a file that is named as one, whatever it holds. */
bool cli_cms_name_beside(const char *path, char signature[PATH_MAX]);
/* Whether @message is named as the signature of a file that is there. */
bool cli_cms_named_after(const char *message, char content[PATH_MAX]);

#endif
