/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Prints results and errors, escaping whatever could harm a terminal. */
#ifndef CLI_PRINT_H
#define CLI_PRINT_H

#include "userspace/cli/frame/command.h"

/* Prints one line on standard output, and adds the newline. */
void cli_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints "kgost: " and one line on standard error. */
void cli_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints that memory has run out, and returns EXIT_TROUBLE. */
int cli_out_of_memory(void);

/* The exit status for a library code. */
int cli_status(int code);

/* Combines two exit statuses. EXIT_TROUBLE outranks EXIT_INVALID. */
static inline int cli_worst(int a, int b)
{
	return a > b ? a : b;
}

/* Prints "kgost: FILE: reason" (@file may be NULL); gives the exit status. */
int cli_fail(const char *file, const struct kgost_error *err);

/*
 * As cli_fail(), but always gives EXIT_TROUBLE. It is for a key or an option,
 * whose failure is no verdict on the command's files.
 */
int cli_trouble(const char *file, const struct kgost_error *err);

/* As cli_fail() if @code is a failure; otherwise EXIT_DONE. */
int cli_result(const char *file, int code, const struct kgost_error *err);

/*
 * Prints "FILE: OK", followed by " (@note)" unless that is NULL. For KGOST_INVALID
 * it prints "FILE: FAILED: reason", and for other failures it acts as cli_fail().
 * Gives the exit status.
 */
int cli_verdict(const char *file, int code, const char *note,
		const struct kgost_error *err);

#endif
