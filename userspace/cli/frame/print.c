// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"

#include <kgost/text.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/progress.h"

static void put_line(FILE *to, const char *prefix, const char *format,
		     va_list args)
{
	struct kgost_buf safe = { 0 };
	char *text;
	const int len = vasprintf(&text, format, args);

	/* If the line cannot be printed, the exit status must not be 0. */
	if (len < 0 || kgost_escape(text, len, &safe, NULL))
		exit(cli_out_of_memory());
	cli_progress(0, 0);
	fprintf(to, "%s%s\n", prefix, safe.data);
	kgost_buf_free(&safe);
	free(text);
}

void cli_line(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	put_line(stdout, "", format, args);
	va_end(args);
}

void cli_note(const char *format, ...)
{
	va_list args;

	fflush(stdout);
	va_start(args, format);
	put_line(stderr, "kgost: ", format, args);
	va_end(args);
}

int cli_out_of_memory(void)
{
	fputs("kgost: out of memory\n", stderr);
	return EXIT_TROUBLE;
}

int cli_status(int code)
{
	if (!code)
		return EXIT_DONE;
	return code == KGOST_INVALID ? EXIT_INVALID : EXIT_TROUBLE;
}

int cli_fail(const char *file, const struct kgost_error *err)
{
	struct cli_sentence sentence;

	cli_note("%s%s%s", file ?: "", file ? ": " : "",
		 cli_explain(err, &sentence));
	return cli_worst(cli_status(err->code), EXIT_INVALID);
}

int cli_trouble(const char *file, const struct kgost_error *err)
{
	cli_fail(file, err);
	return EXIT_TROUBLE;
}

int cli_result(const char *file, int code, const struct kgost_error *err)
{
	return code ? cli_fail(file, err) : EXIT_DONE;
}

int cli_verdict(const char *file, int code, const char *note,
		const struct kgost_error *err)
{
	struct cli_sentence sentence;

	if (code == KGOST_INVALID)
		cli_line("%s: FAILED: %s", file, cli_explain(err, &sentence));
	else if (code)
		cli_fail(file, err);
	else if (note)
		cli_line("%s: OK (%s)", file, note);
	else
		cli_line("%s: OK", file);
	return cli_status(code);
}
