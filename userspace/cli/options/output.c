// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The -o option. */
#include <kgost/object.h>

#include "userspace/cli/options/files.h"
#include "userspace/cli/frame/print.h"

const char *cli_output_path(const struct cli_args *args)
{
	const char *path = cli_value(args, "output");

	return path ? path : "-";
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
