// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/secret.h"

#include <kgost/failure.h>
#include <kgost/io.h>
#include <kgost/text.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SECRET_FILE (64 << 10)

/*
 * The file is read as hex if it can be, and otherwise as raw bytes. The chance that
 * a random key consists of hex digits is below 2^-100.
 */
static int from_file(const char *path, struct kgost_buf *secret,
		     struct kgost_error *err)
{
	struct kgost_buf raw = { 0 }, text = { 0 };
	const size_t start = secret->len;
	int ret = kgost_read_file(path, MAX_SECRET_FILE, &raw, err);

	if (!ret)
		ret = kgost_buf_append(&text, raw.data, raw.len, err);
	if (!ret &&
	    (kgost_text_decode(&text, NULL) ||
	     kgost_unhex((const char *)text.data, text.len, secret, NULL))) {
		secret->len = start;
		ret = kgost_buf_append(secret, raw.data, raw.len, err);
	}
	kgost_buf_free(&raw);
	kgost_buf_free(&text);
	return ret;
}

int cli_secret(const struct cli_args *args, struct kgost_buf *secret,
	       struct kgost_error *err)
{
	const char *path = cli_value(args, "secret-file");
	const char *name = cli_value(args, "secret-env");
	const char *hex = name ? getenv(name) : NULL;
	int ret;

	if (!path == !name)
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"give the secret key with one of --secret-file and --secret-env");
	if (path)
		ret = from_file(path, secret, err);
	else if (hex)
		ret = kgost_unhex(hex, strlen(hex), secret, err);
	else
		ret = kgost_fail(err, KGOST_ARGUMENT,
				 "the variable is not set");
	return kgost_fail_in(err, ret, "the secret key in %s", path ?: name);
}

bool cli_has_secret(const struct cli_args *args)
{
	return cli_flag(args, "secret-file") || cli_flag(args, "secret-env");
}
