/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The list of commands, and --help. The man pages and completion are made from it. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "userspace/cli/frame/command.h"

/* The linker gathers every COMMAND() between these two. */
extern const struct cli_command *const __start_kgost_commands[];
extern const struct cli_command *const __stop_kgost_commands[];

/* Whether the first word of the command's name is @group. */
bool cli_in_group(const struct cli_command *command, const char *group);

void cli_print_help(const struct cli_command *command);
/* Lists the commands of @group, or all of them if that is NULL. */
void cli_print_commands(const char *group);

#endif
