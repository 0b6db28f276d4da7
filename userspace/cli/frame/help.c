// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/help.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define HELP_COLUMN 26

static void print_option(const struct cli_option *option)
{
	int width;

	if (option->letter)
		width = printf("  -%c, ", option->letter);
	else
		width = printf("      ");
	width += printf("--%s", option->name);
	if (option->value)
		width += printf(" %s", option->value);
	printf("  %*s%s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 0, "",
	       option->help, option->repeatable ? " (repeatable)" : "");
}

static void print_lines(const char *indent, const char *text)
{
	while (*text) {
		const int len = strcspn(text, "\n");

		printf("%s%.*s\n", indent, len, text);
		text += len + !!text[len];
	}
}

void cli_print_help(const struct cli_command *command)
{
	const struct cli_option *option;

	printf("Usage: kgost %s", command->name);
	for (size_t i = 0; (option = cli_option_at(command, i)); i++)
		if (option->required)
			printf(" --%s %s", option->name, option->value);
	printf(" [OPTION...]%s%s\n\n", command->operands ? " " : "",
	       command->operands ?: "");
	printf("%c%s.\n", toupper((unsigned char)command->summary[0]),
	       command->summary + 1);
	if (command->details) {
		putchar('\n');
		print_lines("", command->details);
	}
	puts("\nOptions:");
	for (size_t i = 0; (option = cli_option_at(command, i)); i++)
		print_option(option);
	puts("\nExample:");
	print_lines("  ", command->example);
}

bool cli_in_group(const struct cli_command *command, const char *group)
{
	const size_t len = strcspn(command->name, " ");

	return strlen(group) == len && !strncmp(command->name, group, len);
}

/* The command whose name follows @previous in alphabetical order, or NULL. */
static const struct cli_command *next_command(const char *previous)
{
	const struct cli_command *const *entry, *next = NULL;

	for (entry = __start_kgost_commands; entry < __stop_kgost_commands;
	     entry++)
		if (strcmp((*entry)->name, previous) > 0 &&
		    (!next || strcmp((*entry)->name, next->name) < 0))
			next = *entry;
	return next;
}

void cli_print_commands(const char *group)
{
	puts("Usage: kgost COMMAND [OPTION...] [FILE...]\n\nCommands:");
	for (const struct cli_command *command = next_command(""); command;
	     command = next_command(command->name))
		if (!group || cli_in_group(command, group))
			printf("  %-18s %s\n", command->name, command->summary);
	puts("\n'kgost COMMAND --help' gives a command's options, and an example.\n"
	     "Exit status: 0 done, or valid; 1 checked and not valid; 2 could not do it.");
}
