// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "userspace/cli/frame/delegate.h"
#include "userspace/cli/frame/parse.h"

/* No part reads more than this; it refuses the rest with its own message. */
#define SPOOL_LIMIT ((size_t)256 << 20)

/* One of our standard streams, lent to the child as a file in memory. */
struct loan {
	int stream;
	int saved;
};

static int failed(struct kgost_error *err)
{
	return kgost_fail(err, KGOST_IO, "cannot pass the file on: %s",
			  strerror(errno));
}

static int lend(struct loan *loan, int stream, struct kgost_error *err)
{
	int file = memfd_create("kgost", MFD_CLOEXEC), ret = 0;

	fflush(stdout);
	*loan = (struct loan){ stream, file < 0 ? -1 : dup(stream) };
	if (loan->saved < 0 || dup2(file, stream) < 0)
		ret = failed(err);
	if (file >= 0)
		close(file);
	return ret;
}

static void take_back(const struct loan *loan)
{
	if (loan->saved < 0)
		return;
	dup2(loan->saved, loan->stream);
	close(loan->saved);
}

/* A pipe has been read in part, to tell its kind, so it cannot be reopened. */
static int spool(struct kgost_source *source, struct loan *loan,
		 struct kgost_error *err)
{
	struct kgost_buf bytes = { 0 };
	int ret = kgost_read_all(source, SPOOL_LIMIT, &bytes, err) ?:
			  lend(loan, STDIN_FILENO, err);

	if (!ret && pwrite(STDIN_FILENO, bytes.data, bytes.len, 0) !=
			    (ssize_t)bytes.len)
		ret = failed(err);
	kgost_buf_free(&bytes);
	return ret;
}

static int add_word(struct kgost_buf *argv, const char *word,
		    struct kgost_error *err)
{
	return kgost_buf_append(argv, &word, sizeof(word), err);
}

/* The words "--NAME" are written to @names, which has room for them all. */
static int add_options(struct kgost_buf *argv, const struct cli_args *args,
		       bool all, char (*names)[32], struct kgost_error *err)
{
	const struct cli_option *option;
	int ret = 0;

	for (size_t i = 0; (option = cli_option_at(args->command, i)); i++) {
		if (!all && strcmp(option->name, "backend"))
			continue;
		snprintf(names[i], sizeof(names[i]), "--%s", option->name);
		for (const char *const *value = cli_values(args, option->name);
		     *value && !ret; value++) {
			ret = add_word(argv, names[i], err);
			if (!ret && option->value)
				ret = add_word(argv, *value, err);
		}
	}
	return ret;
}

static int run(const char *part, const char *verb, bool with_options,
	       const struct cli_object *object, int *status,
	       struct kgost_error *err)
{
	struct loan input = { .saved = -1 };
	const char *path = object->path;
	struct kgost_buf argv = { 0 };
	size_t options = 0;
	struct stat file;
	char(*names)[32];
	int ret = 0;

	while (cli_option_at(object->args->command, options))
		options++;
	names = calloc(options + 1, sizeof(*names));
	if (!names)
		return failed(err);
	if (!strcmp(path, "-") || stat(path, &file) || !S_ISREG(file.st_mode)) {
		ret = spool(object->source, &input, err);
		path = "-";
	}

	if (!ret)
		ret = add_word(&argv, part, err);
	if (!ret)
		ret = add_word(&argv, verb, err);
	if (!ret)
		ret = add_options(&argv, object->args, with_options, names,
				  err);
	if (!ret)
		ret = add_word(&argv, "--", err);
	if (!ret)
		ret = add_word(&argv, path, err);
	if (!ret)
		ret = add_word(&argv, NULL, err);
	if (!ret)
		*status = cli_run_part(part, (char *const *)argv.data);
	take_back(&input);
	kgost_buf_free(&argv);
	free(names);
	return ret;
}

int cli_delegate_verify(const char *part, const struct cli_object *object)
{
	int status = EXIT_TROUBLE;
	struct kgost_error err;

	if (run(part, "verify", true, object, &status, &err))
		return cli_fail(object->path, &err);
	return status;
}

int cli_delegate_describe(const char *part, const struct cli_object *object,
			  json_t *tree, struct kgost_error *err)
{
	int status = EXIT_TROUBLE;
	json_t *members = NULL;
	struct loan output;
	int ret;

	ret = lend(&output, STDOUT_FILENO, err) ?:
		      run(part, "describe", false, object, &status, err);
	if (!ret && !status && lseek(STDOUT_FILENO, 0, SEEK_SET) == 0) {
		/* json_loadfd() would read a byte at a time. */
		FILE *printed = fdopen(dup(STDOUT_FILENO), "r");

		if (printed) {
			members = json_loadf(printed, 0, NULL);
			fclose(printed);
		}
	}
	take_back(&output);
	if (!ret && json_object_update(tree, members))
		ret = kgost_fail(err, KGOST_MALFORMED, "it cannot be shown");
	json_decref(members);
	return ret;
}
