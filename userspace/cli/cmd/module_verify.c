// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/verify.h"

static int run(const struct cli_args *args)
{
	struct kgost_verifier *verifier =
		cli_verifier(args, KGOST_FORMAT_MODULE);
	struct cli_batch batch = { 0 };
	int status;

	if (!verifier)
		return EXIT_TROUBLE;
	cli_add_modules(&batch, args);
	status = cli_verify_batch(args, verifier, &batch);
	kgost_verifier_free(verifier);
	return status;
}

COMMAND(module_verify) = {
	.name = "module verify",
	.summary = "check the signatures of kernel modules",
	.operands = "FILE...",
	.details =
		"A directory stands for the modules below it. As in the kernel, a\n"
		"certificate's dates do not count, unless --at is given.",
	.options = OPTIONS(OPT_VERIFY),
	.example = "kgost module verify --trust my.crt hello.ko",
	.run = run,
};
