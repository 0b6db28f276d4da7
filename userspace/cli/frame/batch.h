/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Commands that work on many files at once, and report on them in order. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include <kgost/io.h>
#include <pthread.h>

#include "userspace/cli/frame/command.h"

struct cli_batch {
	/* The word that -v prints after each success. The rest starts as zeros. */
	const char *done;
	/* The same for a file that is given to cli_batch_keep(). */
	const char *kept;
	bool summarize; /* close with the counts of the outcomes */
	/* Settings for cli_batch_add(). */
	bool one_file_system;
	bool allow_empty; /* a directory need not have a wanted file */

	struct kgost_paths files;
	unsigned int threads;
	const struct cli_args *args;
	int status;
	pthread_mutex_t lock;
	struct cli_outcome *outcome;
	size_t finished;
	size_t printed;
	size_t kept_count, failed_count;
	bool incomplete; /* some operand or directory could not be taken */
};

/*
 * Adds @operand or, for a directory, the files below it that are @wanted (NULL
 * for all). A failure is printed, and counts in the final status.
 */
void cli_batch_add(struct cli_batch *batch, const char *operand,
		   bool (*wanted)(const char *path));

/* Reads OPT_JOBS. Returns 0, or prints the reason and returns EXIT_TROUBLE. */
int cli_batch_start(struct cli_batch *batch, const struct cli_args *args);

/* Records one file's outcome, from any thread. @why is NULL for success. */
void cli_batch_report(size_t index, const struct kgost_error *why, void *batch);

/* Records that a file needed no work, from any thread. */
void cli_batch_keep(size_t index, void *batch);

/* Prints the summary if one is wanted, frees the batch, and gives the exit status. */
int cli_batch_finish(struct cli_batch *batch);

#endif
