/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the parts of the framework share. Commands have no need of it. */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include "userspace/cli/frame/command.h"

/* The linker gathers every COMMAND() between these two. */
extern const struct cli_command *const __start_kgost_commands[];
extern const struct cli_command *const __stop_kgost_commands[];

/* The command's own options, then those of every command, then NULL. */
const struct cli_option *cli_option_at(const struct cli_command *command,
				       size_t index);

/* Fills in @args from the words after @argv[0], or says what is wrong. */
int cli_parse(struct cli_args *args, int argc, char **argv);
/* Checks that the required options and the operands are there. */
int cli_check(const struct cli_args *args);
void cli_args_free(struct cli_args *args);

void cli_help(const struct cli_command *command);
/* Lists the commands whose first word is @group, or all if that is NULL. */
void cli_list(const char *group);
bool cli_in_group(const struct cli_command *command, const char *group);

#endif
