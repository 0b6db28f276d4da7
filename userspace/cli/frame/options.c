// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Parsing a command's options, and looking them up. */
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <kgost/text.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/parse.h"
#include "userspace/cli/frame/print.h"

#define MAX_OPTIONS 48
#define MAX_JOBS 256
/* getopt_long() returns a letter, or this plus a long option's index. */
#define LONG_ONLY 256

struct cli_given {
	const char **value; /* ends with NULL */
	size_t count;
};

static const struct cli_option common_options[] = {
	{ "backend", "NAME", .help = "auto, kernel or builtin" },
	{ "verbose", .help = "say more", .letter = 'v' },
	{ "help", .help = "print this text", .letter = 'h' },
	{ 0 },
};

const struct cli_option *cli_option_at(const struct cli_command *command,
				       size_t index)
{
	const struct cli_option *own = command->options;

	for (; own && own->name; own++)
		if (!index--)
			return own;
	return common_options[index].name ? &common_options[index] : NULL;
}

int cli_usage(const struct cli_args *args, const char *format, ...)
{
	char text[1024];
	va_list list;

	va_start(list, format);
	vsnprintf(text, sizeof(text), format, list);
	va_end(list);
	cli_note("%s; see 'kgost %s --help'", text, args->command->name);
	return EXIT_TROUBLE;
}

static int record(struct cli_args *args, size_t index, int argc)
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
	given->value[given->count++] = optarg ? optarg : "";
	return 0;
}

int cli_parse(struct cli_args *args, int argc, char **argv)
{
	struct option longs[MAX_OPTIONS + 1] = { 0 };
	char shorts[2 * MAX_OPTIONS + 2] = ":", *end = shorts + 1;
	const struct cli_option *option;
	uint8_t by_letter[LONG_ONLY];
	int key, status = 0;

	args->given = calloc(MAX_OPTIONS, sizeof(*args->given));
	if (!args->given)
		return cli_out_of_memory();
	for (int i = 0;
	     i < MAX_OPTIONS && (option = cli_option_at(args->command, i));
	     i++) {
		longs[i] = (struct option){ option->name, !!option->value, NULL,
					    LONG_ONLY + i };
		if (!option->letter)
			continue;
		by_letter[(uint8_t)option->letter] = i;
		*end++ = option->letter;
		if (option->value)
			*end++ = ':';
	}
	while (!status &&
	       (key = getopt_long(argc, argv, shorts, longs, NULL)) != -1) {
		if (key == ':')
			status = cli_usage(args, "%s needs a value",
					   argv[optind - 1]);
		else if (key == '?' && optopt && optopt < LONG_ONLY)
			status = cli_usage(args, "unknown option -%c", optopt);
		else if (key == '?')
			status = cli_usage(args, "unknown option %s",
					   argv[optind - 1]);
		else
			status = record(args,
					key < LONG_ONLY ? by_letter[key] :
							  key - LONG_ONLY,
					argc);
	}
	args->operand = argv + optind;
	args->operands = argc - optind;
	return status;
}

int cli_check(const struct cli_args *args)
{
	const char *word = args->command->operands;
	const struct cli_option *option;
	size_t most = 0;

	for (size_t i = 0; (option = cli_option_at(args->command, i)); i++)
		if (option->required && !args->given[i].count)
			return cli_usage(args, "--%s is needed", option->name);
	for (; word && *word; word += strspn(word, " "), most++) {
		const int len = strcspn(word, " ");

		if (*word != '[' && most >= args->operands)
			return cli_usage(args, "%.*s is missing",
					 (int)strcspn(word, " ."), word);
		word += len;
	}
	if (args->operands > most &&
	    !(most && strstr(args->command->operands, "...")))
		return cli_usage(args, "unexpected '%s'", args->operand[most]);
	return 0;
}

void cli_args_free(struct cli_args *args)
{
	for (size_t i = 0; args->given && i < MAX_OPTIONS; i++)
		free(args->given[i].value);
	free(args->given);
}

const char *const *cli_values(const struct cli_args *args, const char *name)
{
	static const char *const none[] = { NULL };
	const struct cli_option *option;

	for (size_t i = 0; (option = cli_option_at(args->command, i)); i++)
		if (args->given[i].count && !strcmp(option->name, name))
			return args->given[i].value;
	return none;
}

const char *cli_value(const struct cli_args *args, const char *name)
{
	return cli_values(args, name)[0];
}

bool cli_flag(const struct cli_args *args, const char *name)
{
	return cli_value(args, name);
}

int cli_number(const struct cli_args *args, const char *name, uint64_t min,
	       uint64_t max, uint64_t *value)
{
	const char *text = cli_value(args, name);
	uint64_t number;
	char *end;

	if (!text)
		return 0;
	errno = 0;
	number = strtoull(text, &end, 10);
	if (*text < '0' || *text > '9' || *end || errno || number < min ||
	    number > max)
		return cli_usage(args,
				 "--%s takes a number from %" PRIu64
				 " to %" PRIu64 ", not '%s'",
				 name, min, max, text);
	*value = number;
	return 0;
}

int cli_time(const struct cli_args *args, const char *option, int64_t *seconds)
{
	const char *text = cli_value(args, option);
	struct kgost_error err;

	if (text && kgost_time_parse(text, seconds, &err))
		return cli_usage(args, "--%s: %s", option, err.message);
	return 0;
}

int cli_jobs(const struct cli_args *args, unsigned int *threads)
{
	uint64_t jobs = 0;
	const int status = cli_number(args, "jobs", 1, MAX_JOBS, &jobs);

	*threads = jobs;
	return status;
}
