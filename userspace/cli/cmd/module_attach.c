// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/frame/print.h"

struct request {
	const struct kgost_buf *signature;
	const char *output;
};

static int attach(const char *path, const void *context,
		  struct kgost_error *err)
{
	const struct request *r = context;

	return kgost_module_attach(r->signature, path, r->output, err);
}

static int run(const struct cli_args *args)
{
	const char *path = cli_value(args, "signature");
	struct cli_batch batch = { .done = "signed" };
	struct kgost_objects objects = { 0 };
	struct kgost_error err;
	int status;

	if (kgost_objects_load(&objects, path, &err) ||
	    (objects.object->kind != KGOST_KIND_SIGNED_DATA &&
	     kgost_wrong_kind(objects.object->kind, "a signature", &err))) {
		status = cli_fail(path, &err);
	} else {
		const struct request r = { &objects.object->ber,
					   cli_value(args, "output") };

		status = cli_each_module(&batch, args, attach, &r);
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
