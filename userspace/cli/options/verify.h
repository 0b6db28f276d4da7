/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Runs a verifier on a command's files, and prints the reports. */
#ifndef CLI_VERIFY_H
#define CLI_VERIFY_H

#include "userspace/cli/frame/batch.h"
#include "userspace/cli/frame/report.h"
#include "userspace/cli/options/trust.h"

/* The options of every `verify` command. */
#define OPT_VERIFY OPT_TRUST, OPT_JSON, OPT_JOBS

/* How OPT_VERIFY and -v ask for reports to be printed. */
struct cli_report_style cli_report_style(const struct cli_args *args);

/* The functions below give the exit status. */

/* Verifies the files that were added to @batch, and frees it. */
int cli_verify_batch(const struct cli_args *args,
		     struct kgost_verifier *verifier, struct cli_batch *batch);

/* Verifies the operands, or standard input if there are none. */
int cli_verify_operands(const struct cli_args *args,
			struct kgost_verifier *verifier);

/* The whole of a command that needs no setting but @format. */
int cli_verify_as(const struct cli_args *args, enum kgost_format format);

typedef int cli_verify_step(const struct cli_args *args,
			    struct kgost_verifier *verifier);

/* Calls @verify with a verifier that holds the key of --key, if that is given. */
int cli_verify_as_recipient(const struct cli_args *args,
			    enum kgost_format format, cli_verify_step *verify);

/*
 * Verifies the one operand, or standard input, and saves its content in -o if it
 * is good. If the content goes to standard output, the report goes to standard
 * error.
 */
int cli_verify_and_save(const struct cli_args *args,
			struct kgost_verifier *verifier);

#endif
