// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"
#include "userspace/cli/options/integrity.h"

static int strip(const char *path, const void *output, struct kgost_error *err)
{
	return kgost_module_strip(path, output, err);
}

static int run(const struct cli_args *args)
{
	struct cli_batch batch = { .done = "stripped" };

	return cli_each_module(&batch, args, strip, cli_value(args, "output"));
}

COMMAND(module_strip) = {
	.name = "module strip",
	.summary = "take the signatures off kernel modules, in place",
	.operands = "FILE...",
	.options = OPTIONS(OPT_MODULE_OUTPUT, OPT_JOBS),
	.example = "kgost module strip hello.ko",
	.run = run,
};
