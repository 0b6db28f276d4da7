// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/signer.h"

static int sign_operands(const struct cli_args *args,
			 enum kgost_ima_store store,
			 const struct kgost_ima_signer *signer)
{
	struct cli_batch batch = { .done = "signed",
				   .kept = "already good under the new key",
				   .summarize = cli_names_many_files(args) };
	struct kgost_ima_batch ima = { .files = &batch.files,
				       .store = store,
				       .done = cli_batch_report,
				       .context = &batch };
	struct kgost_error err;

	if (cli_flag(args, "missing"))
		batch.kept = "already signed (not checked)";
	cli_add_ima_files(&batch, args);
	if (!cli_batch_start(&batch, args)) {
		ima.threads = batch.threads;
		if (kgost_ima_signer_run(signer, &ima, cli_batch_keep, &err))
			batch.status = cli_fail(NULL, &err);
	}
	return cli_batch_finish(&batch);
}

static int sign_with(const struct cli_args *args, enum kgost_ima_store store,
		     const struct kgost_cms_signer *pair)
{
	struct kgost_ima_signer *signer;
	int64_t latest = INT64_MAX;
	struct kgost_trust *old;
	int status;

	if (store == KGOST_IMA_SIGFILE && cli_source_date_epoch(&latest))
		return EXIT_TROUBLE;
	signer = cli_ima_signer(args, pair);
	if (!signer)
		return EXIT_TROUBLE;
	status = cli_old_trust(args, &old);
	if (!status) {
		kgost_ima_signer_set_old_trust(signer, old);
		kgost_ima_signer_set_missing_only(signer,
						  cli_flag(args, "missing"));
		kgost_ima_signer_set_time(signer, latest);
		status = sign_operands(args, store, signer);
	}
	kgost_trust_free(old);
	kgost_ima_signer_free(signer);
	return status;
}

static int run(const struct cli_args *args)
{
	struct kgost_cms_signer pair;
	enum kgost_ima_store store;
	struct cli_signer signer;
	int status;

	if (cli_flag(args, "missing") && cli_flag(args, "old-cert"))
		return cli_usage(args,
				 "give --missing or --old-cert, not both");
	if (cli_ima_store(args, &store) || cli_kernel_signer(args, &signer))
		return EXIT_TROUBLE;
	pair = (struct kgost_cms_signer){ signer.key, signer.cert };
	status = sign_with(args, store, &pair);
	cli_signer_free(&signer);
	return status;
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
		OPT_OLD_CERT, OPT_SIG_VERSION, OPT_DETERMINISTIC, OPT_JOBS,
		OPT_LEGACY),
	.example =
		"kgost ima sign --key ima.key --cert ima.crt --programs -r /usr\n"
		"kgost ima sign --key new.key --cert new.crt --old-cert old.crt -r app",
	.run = run,
};
