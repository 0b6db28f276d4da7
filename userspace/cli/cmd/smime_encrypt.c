// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/cms_recipients.h"
#include "userspace/cli/options/cms_signing.h"
#include "userspace/cli/options/signer.h"
#include "userspace/cli/options/smime.h"

static int run(const struct cli_args *args)
{
	struct kgost_error err;
	const struct cli_smime *smime = cli_smime_import(&err);
	const bool sign = cli_flag(args, "key");
	struct cli_cms_signing signing = { 0 };
	struct cli_cms_recipients recipients;
	int status;

	if (!smime)
		return cli_fail(NULL, &err);
	if (!sign && cli_flag(args, "cert"))
		return cli_usage(
			args,
			"--cert goes with --key; give a recipient with --to");
	status = cli_cms_recipients_load(args, false, &recipients);
	if (!status && sign)
		status = cli_cms_signing_load(args, KGOST_PURPOSE_SIGN_MAIL,
					      &signing);
	if (!status)
		status = cli_smime_compose(smime, args,
					   sign ? &signing.how : NULL,
					   &recipients.how);
	cli_cms_signing_free(&signing);
	cli_cms_recipients_free(&recipients);
	return status;
}

COMMAND(smime_encrypt) = {
	.name = "smime encrypt",
	.summary = "encrypt a mail, signing it first if a key is given",
	.operands = "[FILE]",
	.details = COMPOSE_DETAILS
	"\n\n"
	"For a recipient who uses OpenSSL's gost engine 3.0.1 or BouncyCastle, choose\n"
	"--cipher gost28147.",
	.options = OPTIONS(OPT_CMS_TO(true), OPT_CMS_CIPHER,
			   { "key", "KEY",
			     .help = "sign the mail with this key first" },
			   OPT_PASSWORD, OPT_SIGNER_CERT, OPT_COMPOSE,
			   OPT_OUTPUT),
	.example =
		"kgost smime encrypt --to bob.crt --key my.key --cert my.crt letter.txt -o letter.eml",
	.run = run,
};
