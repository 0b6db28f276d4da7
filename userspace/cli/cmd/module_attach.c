// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"

struct attach_params {
	const struct kgost_buf *signature;
	const char *output;
};

static int attach(const char *path, const void *context,
		  struct kgost_error *err)
{
	const struct attach_params *params = context;

	return kgost_module_attach(params->signature, path, params->output,
				   err);
}

static int run(const struct cli_args *args)
{
	const char *path = cli_value(args, "signature");
	struct cli_batch batch = { .done = "signed" };
	struct kgost_objects objects = { 0 };
	struct kgost_error err;
	int ret = kgost_objects_load(&objects, path, &err);
	int status;

	if (!ret && objects.object->kind != KGOST_KIND_SIGNED_DATA)
		ret = kgost_wrong_kind(objects.object->kind, "a signature",
				       &err);
	if (ret) {
		status = cli_fail(path, &err);
	} else {
		const struct attach_params params = {
			&objects.object->ber, cli_value(args, "output")
		};

		status = cli_each_module(&batch, args, attach, &params);
	}
	kgost_objects_free(&objects);
	return status;
}

COMMAND(module_attach) = {
	.name = "module attach",
	.summary = "put a ready-made signature on a kernel module",
	.operands = "FILE",
	.details =
		"For a key that is kept on another machine: `kgost module sign --detached`\n"
		"makes the signature there. Any earlier signature is replaced.",
	.options = OPTIONS({ "signature", "FILE", "the detached signature",
			     .required = true },
			   OPT_MODULE_OUTPUT),
	.example = "kgost module attach --signature hello.p7s hello.ko",
	.run = run,
};
