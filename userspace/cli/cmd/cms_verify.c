// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/cms_report.h"

static int verify_file(const struct cli_args *args, const char *path,
		       const struct kgost_trust *trust,
		       const struct kgost_cms_keys *keys)
{
	struct cli_cms_report report = { args, path, .trust = trust };
	struct kgost_source *source;
	struct kgost_error err;
	int ret = cli_input_open(&source, path, &err);

	if (ret)
		return cli_cms_report(&report, NULL, ret, &err);
	ret = cli_cms_verify(&report, source, keys);
	cli_input_close(source);
	return ret;
}

static int run(const struct cli_args *args)
{
	return cli_cms_verify_each(args, verify_file);
}

COMMAND(cms_verify) = {
	.name = "cms verify",
	.summary = "check signed, digested or authenticated messages",
	.operands = "[SIG...]",
	.details =
		"Each signer is reported, with signature and trust as separate facts. The exit\n"
		"status is 0 only if there is a signer, and all are good.\n"
		"\n"
		"A digested message has no signer, so it passes only with --no-chain or where\n"
		"there are no anchors. An authenticated one takes a recipient's --key; with\n"
		"--trust, its sender must be trusted too.\n"
		"\n"
		"Content that fails never reaches an -o file. With `-o -` it is written before\n"
		"the verdict is known: use it only if the exit status is 0.",
	.options = OPTIONS(OPT_CMS_CONTENT, OPT_TRUST, OPT_CMS_RECIPIENT_KEY,
			   OPT_JSON,
			   { "output", "FILE", "write the content here",
			     .letter = 'o' }),
	.example = "kgost cms verify --trust ca.crt a.pdf.sig\n"
		   "kgost cms verify --trust ca.crt a.p7m -o a.pdf",
	.run = run,
};
