// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finds the command that the first words name, and runs it. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "userspace/cli/frame/help.h"
#include "userspace/cli/frame/parse.h"
#include "userspace/cli/frame/print.h"

static int check_and_run(const struct cli_args *args)
{
	int status = cli_check_args(args);
	struct kgost_error err;

	if (status)
		return status;
	if (kgost_set_simd(NULL, &err) ||
	    kgost_set_backend(cli_value(args, "backend"), &err))
		return cli_fail(NULL, &err);
	status = args->command->run(args);
	if (cli_flag(args, "verbose"))
		for (size_t i = 0; kgost_step_in_process(i); i++)
			cli_note("%s ran in the process, not in the kernel",
				 kgost_step_in_process(i));
	return status;
}

static int run(const struct cli_command *command, int argc, char **argv)
{
	struct cli_args args = { .command = command };
	int status = cli_parse(&args, argc, argv);

	if (!status && cli_flag(&args, "help"))
		cli_print_help(command);
	else if (!status)
		status = check_and_run(&args);
	cli_args_free(&args);
	return status;
}

static bool asks_for_help(const char *word)
{
	return !strcmp(word, "--help") || !strcmp(word, "-h") ||
	       !strcmp(word, "help");
}

static int dispatch(int argc, char **argv)
{
	const struct cli_command *const *entry;
	const char *second = argc > 2 ? argv[2] : "";
	bool is_group = false;

	for (entry = __start_kgost_commands; entry < __stop_kgost_commands;
	     entry++) {
		const char *rest = strchr((*entry)->name, ' ');

		if (!cli_in_group(*entry, argv[1]))
			continue;
		if (!rest)
			return run(*entry, argc - 1, argv + 1);
		if (!strcmp(rest + 1, second))
			return run(*entry, argc - 2, argv + 2);
		is_group = true;
	}
	if (!is_group) {
		cli_note("unknown command '%s'; see 'kgost --help'", argv[1]);
	} else if (asks_for_help(second)) {
		cli_print_commands(argv[1]);
		return EXIT_DONE;
	} else if (*second && *second != '-') {
		cli_note("unknown command '%s %s'; see 'kgost %s --help'",
			 argv[1], second, argv[1]);
	} else {
		cli_note("'%s' needs a second word; see 'kgost %s --help'",
			 argv[1], argv[1]);
	}
	return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
	int status = EXIT_DONE;

	/* Passing the limit on file size is then a write error, and not fatal. */
	signal(SIGXFSZ, SIG_IGN);
	if (argc < 2) {
		cli_note("a command is needed; see 'kgost --help'");
		status = EXIT_TROUBLE;
	} else if (asks_for_help(argv[1])) {
		cli_print_commands(NULL);
	} else if (!strcmp(argv[1], "--version")) {
		printf("kgost %s\n", kgost_version());
	} else {
		status = dispatch(argc, argv);
	}
	if (fflush(stdout) || ferror(stdout)) {
		cli_note("cannot write standard output: %s", strerror(errno));
		status = EXIT_TROUBLE;
	}
	return status;
}
