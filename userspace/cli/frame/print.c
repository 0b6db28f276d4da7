// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"

#include <kgost/text.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/options/files.h"

static void put_line(FILE *to, const char *prefix, const char *format,
		     va_list args)
{
	struct kgost_buf safe = { 0 };
	char *text;
	const int len = vasprintf(&text, format, args);

	/* A verdict that cannot be printed must not pass for a good one. */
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

json_t *cli_json_text(const char *text)
{
	struct kgost_buf safe = { 0 };
	json_t *string = text ? json_string(text) : json_null();

	if (!string && text && !kgost_escape(text, strlen(text), &safe, NULL))
		string = json_string((const char *)safe.data);
	kgost_buf_free(&safe);
	return string;
}

static bool is_safe(const char *text, size_t len)
{
	struct kgost_buf safe = { 0 };
	const bool same = !kgost_escape(text, len, &safe, NULL) &&
			  safe.len == len;

	kgost_buf_free(&safe);
	return same;
}

int cli_json(json_t *value)
{
	char *text = json_dumps(value, JSON_ENCODE_ANY);

	/* JSON lets the C1 controls and DEL through, and a terminal obeys them. */
	if (text && !is_safe(text, strlen(text))) {
		free(text);
		text = json_dumps(value, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
	}
	json_decref(value);
	if (!text)
		return cli_out_of_memory();
	cli_progress(0, 0);
	for (const char *rest = text; *rest;) {
		const size_t len = strcspn(rest, "\x7f");

		fwrite(rest, 1, len, stdout);
		rest += len;
		for (; *rest == '\x7f'; rest++)
			fputs("\\u007f", stdout);
	}
	putchar('\n');
	free(text);
	return EXIT_DONE;
}

json_t *cli_json_verdict(const char *file, int code,
			 const struct kgost_error *err)
{
	json_t *tree = json_pack("{so sb}", "file", cli_json_text(file),
				 "valid", !code);

	if (code)
		json_object_set_new(tree, "reason",
				    cli_json_text(err->message));
	return tree;
}

int cli_json_report(json_t *verdict, const char *file, int code,
		    const struct kgost_error *err)
{
	if (code && code != KGOST_INVALID)
		cli_fail(file, err);
	return cli_worst(cli_json(verdict), cli_status(code));
}

int cli_report(const struct cli_args *args, const char *file, int code,
	       const char *note, const struct kgost_error *err)
{
	json_t *tree;

	if (!cli_flag(args, "json"))
		return cli_verdict(file, code, note, err);
	tree = cli_json_verdict(file, code, err);
	if (!code && note)
		json_object_set_new(tree, "note", cli_json_text(note));
	return cli_json_report(tree, file, code, err);
}
