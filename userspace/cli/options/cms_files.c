// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"

#include <kgost/object.h>
#include <string.h>
#include <unistd.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"
#include "userspace/cli/options/output.h"

int cli_cms_open(struct cli_cms_files *f, const struct cli_args *args,
		 bool is_der)
{
	const char *output = cli_output_path(args);
	int ret = 0;

	f->path = cli_input_path(args);
	f->in = NULL;
	f->out = f->file = f->pem = NULL;
	if (cli_flag(args, "detached"))
		ret = cli_refuse_overwriting_input(args, f->path, &f->err);
	if (!ret)
		ret = cli_input_open(&f->in, f->path, &f->err);
	if (!ret)
		ret = kgost_output_open(&f->file, output, 0, &f->err);
	if (!ret && is_der &&
	    (cli_flag(args, "pem") ||
	     (!strcmp(output, "-") && isatty(STDOUT_FILENO))))
		ret = kgost_pem_open(&f->pem, "CMS", f->file, &f->err);
	f->out = f->pem ?: f->file;
	return ret;
}

int cli_cms_close(struct cli_cms_files *f, int code)
{
	if (f->pem)
		code = kgost_pem_close(f->pem, code, &f->err);
	code = kgost_output_close(f->file, code, &f->err);
	cli_input_close(f->in);
	return cli_result(f->path, code, &f->err);
}
