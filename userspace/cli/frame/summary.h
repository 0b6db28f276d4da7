/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The counts that close a run over many files. They go to standard error. */
#ifndef CLI_SUMMARY_H
#define CLI_SUMMARY_H

#include <kgost/report.h>

struct cli_count {
	size_t files;
	const char *words;
};

/*
 * Prints a line such as "9 files: 7 signed, 2 failed", without the counts that are
 * zero. @incomplete says that some paths gave no files, because of an error.
 */
void cli_print_counts(const struct cli_count *counts, size_t kinds,
		      bool incomplete);

/* The counts of verdicts. Start with all zeros. */
struct cli_summary {
	size_t good, not_signed, wrong, untrusted, not_checked;
	struct cli_signer_count *signer; /* of the good files */
	size_t signers;
};

/* Counts the report on one file, which has at most one signature. */
void cli_summary_add(struct cli_summary *summary,
		     const struct kgost_report *report);
void cli_summary_print(const struct cli_summary *summary, bool incomplete);
void cli_summary_free(struct cli_summary *summary);

#endif
