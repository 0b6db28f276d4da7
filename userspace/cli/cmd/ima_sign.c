// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/signer.h"

/* @old is NULL unless --old-cert was given. */
static void sign_batch(const struct cli_args *args, struct cli_batch *batch,
		       enum kgost_ima_store store,
		       const struct cli_signer *signer,
		       const struct kgost_trust *old)
{
	const struct kgost_cms_signer pair = { signer->key, signer->cert };
	const struct kgost_ima_batch ima = { .files = &batch->files,
					     .store = store,
					     .threads = batch->threads,
					     .done = cli_batch_report,
					     .context = batch };
	struct kgost_error err;
	int ret;

	if (old) {
		batch->kept = "already good under the new key";
		ret = kgost_ima_rotate(&ima, &pair, old, cli_batch_keep, &err);
	} else if (cli_flag(args, "missing")) {
		batch->kept = "already signed (not checked)";
		ret = kgost_ima_sign_missing(&ima, &pair, cli_batch_keep, &err);
	} else {
		ret = kgost_ima_sign_files(&ima, &pair, &err);
	}
	if (ret)
		batch->status = cli_fail(NULL, &err);
}

static int run(const struct cli_args *args)
{
	struct cli_batch batch = { .done = "signed",
				   .summarize = cli_names_many_files(args) };
	enum kgost_ima_store store;
	struct cli_signer signer;
	struct kgost_trust *old;

	if (cli_flag(args, "missing") && cli_flag(args, "old-cert"))
		return cli_usage(args,
				 "give --missing or --old-cert, not both");
	if (cli_ima_store(args, &store) || cli_old_trust(args, &old))
		return EXIT_TROUBLE;
	if (cli_kernel_signer(args, &signer)) {
		kgost_trust_free(old);
		return EXIT_TROUBLE;
	}
	cli_add_ima_files(&batch, args);
	if (!cli_batch_start(&batch, args))
		sign_batch(args, &batch, store, &signer, old);
	cli_signer_free(&signer);
	kgost_trust_free(old);
	return cli_batch_finish(&batch);
}

COMMAND(ima_sign) = {
	.name = "ima sign",
	.summary = "sign files for IMA appraisal",
	.operands = "PATH...",
	.details =
		"The signature goes in the attribute security.ima, which only root may set.\n"
		"Symbolic links inside a directory are not followed.\n"
		"\n"
		"To change keys, give --old-cert. A file that is unsigned or has been\n"
		"changed then stays as it is, and the exit status is 1.",
	.options = OPTIONS(
		OPT_KEY, OPT_SIGNER_CERT, OPT_IMA_FILES,
		{ "missing",
		  .help = "sign only the files that have no signature" },
		OPT_OLD_CERT, OPT_DETERMINISTIC, OPT_JOBS, OPT_LEGACY),
	.example =
		"kgost ima sign --key ima.key --cert ima.crt --programs -r /usr\n"
		"kgost ima sign --key new.key --cert new.crt --old-cert old.crt -r app",
	.run = run,
};
