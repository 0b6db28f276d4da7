// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Looks up the options that a command was given, and converts their values. */
#include <errno.h>
#include <inttypes.h>
#include <kgost/text.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"

#define MAX_JOBS 256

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

const char *cli_input_path(const struct cli_args *args)
{
	return args->operands ? args->operand[0] : "-";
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
	struct cli_sentence sentence;
	struct kgost_error err;

	if (text && kgost_time_parse(text, seconds, &err))
		return cli_usage(args, "--%s: %s", option,
				 cli_explain(&err, &sentence));
	return 0;
}

int cli_jobs(const struct cli_args *args, unsigned int *threads)
{
	uint64_t jobs = 0;
	const int status = cli_number(args, "jobs", 1, MAX_JOBS, &jobs);

	*threads = jobs;
	return status;
}
