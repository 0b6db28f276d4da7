// SPDX-License-Identifier: GPL-2.0 OR MIT
/* `kgost verify` takes a file of any kind. */
#include "userspace/cli/options/verify.h"

static int run(const struct cli_args *args)
{
	return cli_verify_as(args, KGOST_FORMAT_ANY);
}

COMMAND(verify) = {
	.name = "verify",
	.summary = "find out what each file is, and verify it",
	.operands = "FILE...",
	.details =
		"It takes certificates, requests, CRLs, CMS signatures, signed modules, XML and\n"
		"mail. Any file is also checked against its IMA signature, or a detached CMS\n"
		"signature beside it, if it has one. A file whose name suggests another kind,\n"
		"such as a certificate called doc.sig or doc.pdf, is refused.",
	.options = OPTIONS(OPT_VERIFY,
			   { "content", "FILE",
			     .help = "what a detached signature is over" }),
	.example = "kgost verify --trust ca.crt my.crt contract.p7m driver.ko",
	.run = run,
};
