// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/output.h"

#include <kgost/object.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "userspace/cli/frame/print.h"

const char *cli_output_path(const struct cli_args *args)
{
	return cli_value(args, "output") ?: "-";
}

/* @input may be "-". */
static bool is_same_regular_file(const char *output, const char *input)
{
	struct stat out, in;

	if (stat(output, &out) || !S_ISREG(out.st_mode))
		return false;
	if (strcmp(input, "-") ? stat(input, &in) : fstat(STDIN_FILENO, &in))
		return false;
	return out.st_dev == in.st_dev && out.st_ino == in.st_ino;
}

int cli_refuse_overwriting_input(const struct cli_args *args, const char *input,
				 struct kgost_error *err)
{
	const char *output = cli_output_path(args);

	if (!strcmp(output, "-") || !is_same_regular_file(output, input))
		return 0;
	return kgost_fail(
		err, KGOST_ARGUMENT,
		"the output would replace %s, and holds no copy of it; choose another name",
		output);
}

int cli_content_output_open(const struct cli_args *args,
			    struct kgost_sink **output, struct kgost_error *err)
{
	const char *path = cli_output_path(args);
	const int ret = kgost_output_open(output, path, 0, err);

	if (!ret && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout")) &&
	    dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
		return kgost_fail(err, KGOST_IO, "standard error is closed");
	return ret;
}

int cli_write_object(const struct cli_args *args, const char *label,
		     const struct kgost_buf *der, unsigned int flags)
{
	struct kgost_buf pem = { 0 };
	const struct kgost_buf *out = label ? &pem : der;
	struct kgost_error err;
	int ret = 0;

	if (label)
		ret = kgost_pem_encode(label, der->data, der->len, &pem, &err);
	if (!ret)
		ret = kgost_write_file(cli_output_path(args), flags, out->data,
				       out->len, &err);
	kgost_buf_free(&pem);
	return cli_result(NULL, ret, &err);
}
