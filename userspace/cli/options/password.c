// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/password.h"

#include <fcntl.h>
#include <kgost/failure.h>
#include <kgost/io.h>
#include <kgost/text.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define MAX_PASSWORD_FILE (64 << 10)

static int from_file(const char *path, struct kgost_buf *text,
		     struct kgost_error *err)
{
	int ret = kgost_read_file(path, MAX_PASSWORD_FILE, text, err);

	if (!ret)
		ret = kgost_text_decode(text, err);
	if (ret)
		return kgost_fail_in(err, ret, "the password file %s", path);
	text->len = text->len ? strcspn((const char *)text->data, "\r\n") : 0;
	return 0;
}

static int from_variable(const char *name, struct kgost_buf *text,
			 struct kgost_error *err)
{
	const char *value = getenv(name);

	if (!value)
		return kgost_fail(err, KGOST_ARGUMENT,
				  "the password variable %s is not set", name);
	return kgost_buf_append(text, value, strlen(value), err);
}

static void interrupt_read(int signal __attribute__((unused)))
{
}

/* Ctrl-C only interrupts the read, so that echo is always turned back on. */
static int ask(int tty, const char *prompt, struct kgost_buf *text,
	       struct kgost_error *err)
{
	struct sigaction handler = { .sa_handler = interrupt_read };
	struct sigaction old_handler;
	struct termios saved, no_echo;
	struct kgost_buf safe = { 0 };
	int ret = kgost_escape(prompt, strlen(prompt), &safe, err);
	char c = 0;

	if (ret)
		return ret;
	tcgetattr(tty, &saved);
	no_echo = saved;
	no_echo.c_lflag &= ~ECHO;
	sigaction(SIGINT, &handler, &old_handler);
	tcsetattr(tty, TCSAFLUSH, &no_echo);
	while (safe.len && strchr(": ", safe.data[safe.len - 1]))
		safe.len--;
	dprintf(tty, "%.*s: ", (int)safe.len, safe.data);
	while (!ret && read(tty, &c, 1) == 1 && c != '\n')
		ret = kgost_buf_append(text, &c, 1, err);
	tcsetattr(tty, TCSAFLUSH, &saved);
	sigaction(SIGINT, &old_handler, NULL);
	dprintf(tty, "\n");
	kgost_buf_free(&safe);
	if (!ret && c != '\n')
		ret = kgost_fail(err, KGOST_PASSWORD,
				 "no password was entered");
	return ret;
}

static int from_terminal(const char *prefix, const char *prompt, bool is_new,
			 struct kgost_buf *text, struct kgost_error *err)
{
	const int tty = open("/dev/tty", O_RDWR | O_CLOEXEC);
	struct kgost_buf again = { 0 };
	int ret;

	if (tty < 0)
		return kgost_fail(
			err, KGOST_PASSWORD,
			"a password is needed, and there is no terminal to ask on; use --%s-file or --%s-env",
			prefix, prefix);
	ret = ask(tty, prompt, text, err);
	if (!ret && is_new)
		ret = ask(tty, "The same again", &again, err);
	if (!ret && is_new &&
	    (again.len != text->len ||
	     (again.len && memcmp(again.data, text->data, again.len))))
		ret = kgost_fail(err, KGOST_PASSWORD,
				 "the two passwords differ");
	kgost_buf_free(&again);
	close(tty);
	return ret;
}

static const char *prefixed_option(const struct cli_args *args,
				   const char *prefix, const char *suffix)
{
	char name[64];

	snprintf(name, sizeof(name), "%s-%s", prefix, suffix);
	return cli_value(args, name);
}

bool cli_has_password(const struct cli_args *args, const char *prefix)
{
	return prefixed_option(args, prefix, "file") ||
	       prefixed_option(args, prefix, "env");
}

int cli_password(const struct cli_args *args, const char *prefix,
		 const char *prompt, bool is_new, struct kgost_buf *password,
		 struct kgost_error *err)
{
	const char *path = prefixed_option(args, prefix, "file");
	const char *variable = prefixed_option(args, prefix, "env");
	struct kgost_buf text = { 0 };
	int ret;

	if (path && variable)
		return kgost_fail(err, KGOST_ARGUMENT,
				  "give --%s-file or --%s-env, not both",
				  prefix, prefix);
	if (path)
		ret = from_file(path, &text, err);
	else if (variable)
		ret = from_variable(variable, &text, err);
	else
		ret = from_terminal(prefix, prompt, is_new, &text, err);
	/* A wrong guess at the code page would lock the user out of a new key. */
	if (!ret && !kgost_is_utf8(text.data, text.len))
		ret = kgost_fail(
			err, KGOST_PASSWORD,
			"the password is not in UTF-8; if it is in windows-1251, convert it with 'iconv -f cp1251 -t utf-8'");
	if (!ret)
		ret = kgost_buf_append(password, text.data, text.len, err);
	kgost_buf_free(&text);
	return ret;
}
