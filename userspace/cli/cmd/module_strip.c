// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/module_edit.h"

static int run(const struct cli_args *args)
{
	struct kgost_module_editor *editor = cli_module_editor(args);
	int status;

	if (!editor)
		return EXIT_TROUBLE;
	status = cli_edit_modules(args, editor, "stripped");
	kgost_module_editor_free(editor);
	return status;
}

COMMAND(module_strip) = {
	.name = "module strip",
	.summary = "take the signatures off kernel modules, in place",
	.operands = "FILE...",
	.options = OPTIONS(OPT_MODULE_OUTPUT, OPT_JOBS),
	.example = "kgost module strip hello.ko",
	.run = run,
};
