/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * How a command declares itself. Parsing, --help, the man page and completion
 * all follow from the declaration:
 *
 *	COMMAND(cms_sign) = {
 *		.name = "cms sign",
 *		.summary = "sign a file",
 *		.operands = "FILE",
 *		.options = OPTIONS(OPT_KEY, OPT_OUTPUT, { "detached", .help = ... }),
 *		.example = "kgost cms sign --key my.key a.pdf -o a.p7m",
 *		.run = run,
 *	};
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <kgost/base.h>

/* The exit statuses. */
enum {
	EXIT_DONE = 0, /* the work is done, or the file is valid */
	EXIT_INVALID = 1, /* the file was checked, and is not valid */
	EXIT_TROUBLE = 2, /* the work or the check could not be done */
};

struct cli_option {
	const char *name; /* the long form, without its dashes */
	const char *value; /* such as "FILE"; NULL for a flag */
	const char *help;
	char letter;
	bool required;
	bool repeatable;
};

/* The values that the command line gives to one option. */
struct cli_given {
	const char **value; /* the list ends with NULL */
	size_t count;
};

struct cli_args {
	const struct cli_command *command;
	char *const *operand;
	size_t operands;
	struct cli_given *given; /* one for each of the command's options */
};

struct cli_command {
	const char *name;
	const char *summary;
	/*
	 * Such as "FILE", "[FILE]", "FILE...", "[FILE...]" or "A B", or NULL for
	 * none. The number of operands is checked against this.
	 */
	const char *operands;
	const char *details; /* optional: paragraphs, wrapped at 76 columns */
	const char *example; /* one command a line */
	const struct cli_option *options;
	int (*run)(const struct cli_args *args); /* returns the exit status */
};

#define COMMAND(id)                                                \
	static const struct cli_command id##_command;              \
	static const struct cli_command *const id##_entry          \
		__attribute__((used, section("kgost_commands"))) = \
			&id##_command;                             \
	static const struct cli_command id##_command

/* clang-format off */
#define OPTIONS(...) ((const struct cli_option[]){ __VA_ARGS__, { 0 } })

/* Every command also has --backend, --verbose (-v) and --help. */
#define OPT_OUTPUT \
	{ "output", "FILE", "write here, not to standard output", .letter = 'o' }
#define OPT_PASSWORD \
	{ "pass-file", "FILE", .help = "the password is this file's first line" }, \
	{ "pass-env", "VAR", .help = "the password is in this variable" }
#define OPT_KEY \
	{ "key", "KEY", "a private key file, or keyring:NAME", .required = true }, \
	OPT_PASSWORD
#define OPT_JSON { "json", .help = "print JSON" }
#define OPT_PEM { "pem", .help = "write PEM rather than DER" }
#define OPT_JOBS \
	{ "jobs", "N", "use N threads; the default is one a CPU", .letter = 'j' }
#define OPT_LEGACY \
	{ "legacy", .help = "allow GOST R 34.10-94, -2001 and the test curves" }
/* clang-format on */

/* Gives the command's own options, then those of every command, then NULL. */
const struct cli_option *cli_option_at(const struct cli_command *command,
				       size_t index);

/* The first operand, or "-" if there is none. */
const char *cli_input_path(const struct cli_args *args);

/* An option that the command does not declare counts as not given. */
bool cli_flag(const struct cli_args *args, const char *name);
const char *cli_value(const struct cli_args *args, const char *name);
/* The values of a repeatable option, followed by NULL. */
const char *const *cli_values(const struct cli_args *args, const char *name);

/* The next three return 0, or print the reason and return EXIT_TROUBLE. */

/* Leaves @value as it is if the option was not given. */
int cli_number(const struct cli_args *args, const char *name, uint64_t min,
	       uint64_t max, uint64_t *value);
/* Reads a time in ISO 8601, in the same way. */
int cli_time(const struct cli_args *args, const char *option, int64_t *seconds);
/* Reads OPT_JOBS. Without it, @threads is 0, which means one for each CPU. */
int cli_jobs(const struct cli_args *args, unsigned int *threads);

/* Prints what is wrong with the command line. Returns EXIT_TROUBLE. */
int cli_usage(const struct cli_args *args, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

#endif
