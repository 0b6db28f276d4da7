// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_keys.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/verify.h"

static int verify(const struct cli_args *args, struct kgost_verifier *verifier)
{
	if (!cli_flag(args, "output"))
		return cli_verify_operands(args, verifier);
	/* The message is being unpacked, so a file beside it may be outdated. */
	kgost_verifier_set_rule(verifier, KGOST_RULE_CONTENT_BESIDE, false);
	return cli_verify_and_save(args, verifier);
}

static int run(const struct cli_args *args)
{
	return cli_verify_as_recipient(args, KGOST_FORMAT_CMS, verify);
}

COMMAND(cms_verify) = {
	.name = "cms verify",
	.summary = "check signed, digested or authenticated messages",
	.operands = "[SIG...]",
	.details =
		"Each signer is reported, with signature and trust as separate facts. The exit\n"
		"status is 0 only if there is a signer, and all are good. Unless -o is given, a\n"
		"message named as in a.pdf.sig must be a signature of the a.pdf beside it.\n"
		"\n"
		"A digested message has no signer, so it passes only with --no-chain or where\n"
		"there are no anchors. An authenticated one takes a recipient's --key; with\n"
		"--trust, its sender must be trusted too.\n"
		"\n"
		"Content that fails never reaches an -o file. With `-o -` it is written before\n"
		"the verdict is known: use it only if the exit status is 0.",
	.options = OPTIONS(OPT_CMS_CONTENT, OPT_VERIFY, OPT_CMS_RECIPIENT_KEY,
			   { "output", "FILE", "write the content here",
			     .letter = 'o' }),
	.example = "kgost cms verify --trust ca.crt a.pdf.sig\n"
		   "kgost cms verify --trust ca.crt a.p7m -o a.pdf",
	.run = run,
};
