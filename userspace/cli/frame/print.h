/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What commands say. Whatever passes through here is safe for a terminal. */
#ifndef CLI_PRINT_H
#define CLI_PRINT_H

#include "userspace/cli/frame/command.h"

/* One line on standard output. The newline is added. */
void cli_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* "kgost: ..." on standard error. */
void cli_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says so, and returns EXIT_TROUBLE. */
int cli_out_of_memory(void);

/* The exit status for a library code. */
int cli_status(int code);

/* The exit status of several files: trouble outranks invalid. */
static inline int cli_worst(int a, int b)
{
	return a > b ? a : b;
}

/* Prints "kgost: FILE: reason" (@file may be NULL); gives the exit status. */
int cli_fail(const char *file, const struct kgost_error *err);

/* As cli_fail() if @code is a failure; otherwise EXIT_DONE. */
int cli_result(const char *file, int code, const struct kgost_error *err);

/*
 * One line a file: "FILE: OK", with " (@note)" if that is not NULL; or "FILE:
 * FAILED: reason" for KGOST_INVALID; or as cli_fail(). Gives the exit status.
 */
int cli_verdict(const char *file, int code, const char *note,
		const struct kgost_error *err);

#endif
