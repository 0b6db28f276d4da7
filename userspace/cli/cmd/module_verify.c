// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/integrity.h"

static int verify(const char *path, const void *trust, struct kgost_error *err)
{
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = kgost_module_verify(input, trust, err);
	kgost_input_close(input);
	return ret;
}

static int run(const struct cli_args *args)
{
	struct cli_batch batch = { .verdicts = true };
	struct kgost_trust *trust;
	int status = cli_kernel_trust(args, &trust);

	if (status)
		return status;
	if (kgost_trust_no_chain(trust))
		batch.note = cli_trust_note(trust);
	status = cli_each_module(&batch, args, verify, trust);
	kgost_trust_free(trust);
	return status;
}

COMMAND(module_verify) = {
	.name = "module verify",
	.summary = "check the signatures of kernel modules",
	.operands = "FILE...",
	.details =
		"A directory stands for the modules below it. As in the kernel, a\n"
		"certificate's dates do not count, unless --at is given.",
	.options = OPTIONS(OPT_TRUST, OPT_JSON, OPT_JOBS),
	.example = "kgost module verify --trust my.crt hello.ko",
	.run = run,
};
