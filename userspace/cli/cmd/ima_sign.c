// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/signer.h"

static int run(const struct cli_args *args)
{
	struct cli_batch batch = { .done = "signed" };
	struct kgost_cms_signer pair;
	struct kgost_ima_batch ima = { .files = &batch.files,
				       .done = cli_batch_report,
				       .context = &batch };
	struct cli_signer signer;
	struct kgost_error err;

	if (cli_ima_store(args, &ima.store) || cli_kernel_signer(args, &signer))
		return EXIT_TROUBLE;
	pair = (struct kgost_cms_signer){ signer.key, signer.cert };
	cli_add_ima_files(&batch, args);
	if (!cli_batch_start(&batch, args)) {
		ima.threads = batch.threads;
		if (kgost_ima_sign_files(&ima, &pair, &err))
			batch.status = cli_fail(NULL, &err);
	}
	cli_signer_free(&signer);
	return cli_batch_finish(&batch);
}

COMMAND(ima_sign) = {
	.name = "ima sign",
	.summary = "sign files for IMA appraisal",
	.operands = "PATH...",
	.details =
		"The signature goes in the attribute security.ima, which only root may set.\n"
		"Symbolic links inside a directory are not followed.",
	.options = OPTIONS(OPT_KEY, OPT_SIGNER_CERT, OPT_IMA_FILES,
			   OPT_DETERMINISTIC, OPT_JOBS, OPT_LEGACY),
	.example =
		"kgost ima sign --key ima.key --cert ima.crt -r /usr/bin /usr/lib",
	.run = run,
};
