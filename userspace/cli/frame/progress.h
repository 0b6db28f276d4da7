/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Shows the progress of a long job, in one line on the terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <kgost/io.h>

/* If @done equals @total, the line is cleared. Any thread may call this. */
void cli_progress(uint64_t done, uint64_t total);

/* As kgost_input_open(), but reading the file shows its progress. */
int cli_input_open(struct kgost_source **input, const char *path,
		   struct kgost_error *err);
void cli_input_close(struct kgost_source *input);

#endif
