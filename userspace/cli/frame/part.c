// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * XML and mail are programs of their own, so that kgost itself links neither
 * libxml2 nor GLib. They are found from where kgost is, never through PATH.
 */
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "userspace/cli/frame/parse.h"
#include "userspace/cli/frame/print.h"

int cli_exec_part(const char *part, char *const *argv)
{
	static const char *const places[] = { ".", "../libexec/kgost" };
	char self[PATH_MAX] = "", path[PATH_MAX + 64];
	size_t count = 0;
	const char *dir;
	char **words;

	if (!argv)
		argv = cli_argv + 1;
	while (argv[count])
		count++;
	words = calloc(count + 2, sizeof(*words));
	if (!words)
		return cli_out_of_memory();
	words[0] = path;
	memcpy(words + 1, argv, count * sizeof(*words));

	fflush(stdout);
	if (readlink("/proc/self/exe", self, sizeof(self) - 1) > 0) {
		dir = dirname(self);
		errno = ENOENT;
		for (size_t i = 0; i < 2 && errno == ENOENT; i++) {
			snprintf(path, sizeof(path), "%s/%s/kgost-%s", dir,
				 places[i], part);
			execv(path, words);
		}
	}
	cli_note(
		"cannot run kgost-%s: %s; it belongs beside kgost, or in ../libexec/kgost",
		part, strerror(errno));
	free(words);
	return EXIT_TROUBLE;
}

int cli_run_part(const char *part, char *const *argv)
{
	int status = 0;
	pid_t child;

	fflush(stdout);
	child = fork();
	if (!child)
		_exit(cli_exec_part(part, argv));
	if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		cli_note("cannot run kgost-%s: %s", part, strerror(errno));
	else if (WIFEXITED(status))
		return WEXITSTATUS(status);
	else
		cli_note("kgost-%s was killed: %s", part,
			 strsignal(WTERMSIG(status)));
	return EXIT_TROUBLE;
}
