/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Checks a CMS message for a command, and says what was found. */
#ifndef CLI_CMS_REPORT_H
#define CLI_CMS_REPORT_H

#include "userspace/cli/options/cms_options.h"

struct cli_cms_report {
	const struct cli_args *args; /* OPT_JSON, and -v */
	const char *path;
	const char *content; /* the file that was checked, or NULL */
	const struct kgost_trust *trust;
	bool brief; /* one line, unless -v is given */
};

/* Prints the outcome @code of @cms, which may be NULL. Gives the exit status. */
int cli_cms_report(const struct cli_cms_report *report,
		   const struct kgost_cms *cms, int code,
		   const struct kgost_error *err);

/*
 * Opens -o if it is given, and leaves @out NULL if not. If the content goes to
 * standard output, the report is sent to standard error from then on.
 */
int cli_cms_content_output(const struct cli_args *args, struct kgost_sink **out,
			   struct kgost_error *err);

/*
 * Verifies the message in @source against @report->content, or else --content
 * or the file beside it. Writes the content to -o, and reports.
 */
int cli_cms_verify(struct cli_cms_report *report, struct kgost_source *source,
		   const struct kgost_cms_keys *keys);

typedef int cli_cms_verify_file(const struct cli_args *args, const char *path,
				const struct kgost_trust *trust,
				const struct kgost_cms_keys *keys);

/* Loads trust and keys, and gives the worst status of the operands. */
int cli_cms_verify_each(const struct cli_args *args,
			cli_cms_verify_file *verify_file);

#endif
