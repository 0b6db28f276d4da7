// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/verify.h"

static int run(const struct cli_args *args)
{
	struct kgost_verifier *verifier;
	struct cli_batch batch = { .summarize = cli_names_many_files(args) };
	enum kgost_ima_store store;
	int status;

	if (cli_ima_store(args, &store))
		return EXIT_TROUBLE;
	verifier = cli_verifier(args, KGOST_FORMAT_IMA);
	if (!verifier)
		return EXIT_TROUBLE;
	kgost_verifier_set_ima_store(verifier, store);
	cli_add_ima_files(&batch, args);
	status = cli_verify_batch(args, verifier, &batch);
	kgost_verifier_free(verifier);
	return status;
}

COMMAND(ima_verify) = {
	.name = "ima verify",
	.summary = "check the IMA signatures of files",
	.operands = "PATH...",
	.details =
		"As in the kernel, a certificate's dates do not count, unless --at is given.\n"
		"After a directory or several files, standard error gets a count of the\n"
		"verdicts and of each signer's files. -v names the signer of each file.",
	.options = OPTIONS(OPT_IMA_TRUST, OPT_JSON, OPT_JOBS, OPT_IMA_FILES,
			   { "quiet", .help = "print only the failures",
			     .letter = 'q' }),
	.example = "kgost ima verify --trust ima.crt -r /usr/bin\n"
		   "kgost ima verify -q --programs --one-file-system -r /",
	.run = run,
};
