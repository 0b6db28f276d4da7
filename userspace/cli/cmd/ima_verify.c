// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/frame/print.h"

static int run(const struct cli_args *args)
{
	struct cli_batch batch = { .verdicts = true };
	struct kgost_ima_batch ima;
	struct kgost_trust *trust;
	struct kgost_error err;

	if (cli_kernel_trust(args, &trust))
		return EXIT_TROUBLE;
	if (kgost_trust_no_chain(trust))
		batch.note = cli_trust_note(trust);
	if (!cli_ima_start(&batch, args, &ima) &&
	    kgost_ima_verify_files(&ima, trust, &err))
		batch.status = cli_fail(NULL, &err);
	kgost_trust_free(trust);
	return cli_batch_finish(&batch);
}

COMMAND(ima_verify) = {
	.name = "ima verify",
	.summary = "check the IMA signatures of files",
	.operands = "PATH...",
	.details =
		"As in the kernel, a certificate's dates do not count, unless --at is given.",
	.options = OPTIONS(OPT_TRUST, OPT_JSON, OPT_IMA_FILES),
	.example = "kgost ima verify --trust ima.crt -r /usr/bin",
	.run = run,
};
