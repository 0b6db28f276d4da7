// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/parse.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/print.h"

#define MAX_OPTIONS 48
/* getopt_long() returns a letter, or this plus a long option's index. */
#define FIRST_LONG_KEY 256

/* A command's options, in the form that getopt_long() takes. */
struct getopt_tables {
	struct option longs[MAX_OPTIONS + 1];
	char shorts[2 * MAX_OPTIONS + 2];
	uint8_t index_of_letter[FIRST_LONG_KEY];
};

static void fill_tables(struct getopt_tables *tables,
			const struct cli_command *command)
{
	char *end = tables->shorts;

	/* A leading colon makes getopt_long() leave all messages to us. */
	*end++ = ':';
	for (int i = 0; i < MAX_OPTIONS; i++) {
		const struct cli_option *option = cli_option_at(command, i);

		if (!option)
			break;
		tables->longs[i] = (struct option){
			.name = option->name,
			.has_arg = option->value ? required_argument :
						   no_argument,
			.val = FIRST_LONG_KEY + i,
		};
		if (!option->letter)
			continue;
		tables->index_of_letter[(uint8_t)option->letter] = i;
		*end++ = option->letter;
		if (option->value)
			*end++ = ':';
	}
}

static int add_value(struct cli_args *args, size_t index, int argc)
{
	const struct cli_option *option = cli_option_at(args->command, index);
	struct cli_given *given = &args->given[index];

	if (given->count && !option->value)
		return 0;
	if (given->count && !option->repeatable)
		return cli_usage(args, "--%s is given twice", option->name);
	if (!given->value)
		given->value = calloc(argc + 1, sizeof(*given->value));
	if (!given->value)
		return cli_out_of_memory();
	given->value[given->count++] = optarg ?: "";
	return 0;
}

int cli_parse(struct cli_args *args, int argc, char **argv)
{
	struct getopt_tables tables = { 0 };
	int status = 0;

	args->given = calloc(MAX_OPTIONS, sizeof(*args->given));
	if (!args->given)
		return cli_out_of_memory();
	fill_tables(&tables, args->command);
	while (!status) {
		const int key = getopt_long(argc, argv, tables.shorts,
					    tables.longs, NULL);

		if (key == -1)
			break;
		if (key == ':')
			status = cli_usage(args, "%s needs a value",
					   argv[optind - 1]);
		else if (key == '?' && optopt && optopt < FIRST_LONG_KEY)
			status = cli_usage(args, "unknown option -%c", optopt);
		else if (key == '?')
			status = cli_usage(args, "unknown option %s",
					   argv[optind - 1]);
		else if (key < FIRST_LONG_KEY)
			status = add_value(args, tables.index_of_letter[key],
					   argc);
		else
			status = add_value(args, key - FIRST_LONG_KEY, argc);
	}
	args->operand = argv + optind;
	args->operands = argc - optind;
	return status;
}

int cli_check_args(const struct cli_args *args)
{
	const char *word = args->command->operands;
	const struct cli_option *option;
	size_t declared = 0;

	for (size_t i = 0; (option = cli_option_at(args->command, i)); i++)
		if (option->required && !args->given[i].count)
			return cli_usage(args, "--%s is needed", option->name);
	for (; word && *word; word += strspn(word, " "), declared++) {
		const int len = strcspn(word, " ");

		if (*word != '[' && declared >= args->operands)
			return cli_usage(args, "%.*s is missing",
					 (int)strcspn(word, " ."), word);
		word += len;
	}
	if (args->operands > declared &&
	    !(declared && strstr(args->command->operands, "...")))
		return cli_usage(args, "unexpected '%s'",
				 args->operand[declared]);
	return 0;
}

void cli_args_free(struct cli_args *args)
{
	for (size_t i = 0; args->given && i < MAX_OPTIONS; i++)
		free(args->given[i].value);
	free(args->given);
}
