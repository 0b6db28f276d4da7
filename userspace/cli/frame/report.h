/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Printing the verifier's report, as text or as JSON. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <kgost/report.h>

struct cli_report_style {
	bool json;
	bool verbose;
	bool quiet; /* say nothing of a good file */
	/*
	 * This is for `kgost verify`, whose files may be of any kind. It says what
	 * a certificate or a CRL is, and gives a CMS signature only one line.
	 */
	bool mixed;
};

/*
 * Prints the report on the file at @path, and gives the exit status. Unless @late
 * is NULL, it is an error that came afterwards, as in saving the content, and it
 * takes the place of the verdict.
 */
int cli_print_report(const struct cli_report_style *style, const char *path,
		     const struct kgost_report *report,
		     const struct kgost_error *late);

#endif
