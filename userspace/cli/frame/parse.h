/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Parses a command line. Only main() needs this. */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include "userspace/cli/frame/command.h"

/* These two return 0, or print what is wrong and return EXIT_TROUBLE. */

/* Fills in @args from the words after @argv[0]. Free it whatever the result. */
int cli_parse(struct cli_args *args, int argc, char **argv);
/* Checks that the required options and the operands are there. */
int cli_check_args(const struct cli_args *args);

void cli_args_free(struct cli_args *args);

#endif
