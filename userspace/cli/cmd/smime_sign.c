// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/cms_signing.h"
#include "userspace/cli/options/smime.h"

static int run(const struct cli_args *args)
{
	struct kgost_error err;
	const struct cli_smime *smime = cli_smime_import(&err);
	struct cli_cms_signing signing;
	int status;

	if (!smime)
		return cli_fail(NULL, &err);
	status = cli_cms_signing_load(args, KGOST_PURPOSE_SIGN_MAIL, &signing);
	if (!status)
		status = cli_smime_compose(smime, args, &signing.how, NULL);
	cli_cms_signing_free(&signing);
	return status;
}

COMMAND(smime_sign) = {
	.name = "smime sign",
	.summary = "sign a mail",
	.operands = "[FILE]",
	.details = COMPOSE_DETAILS,
	.options = OPTIONS(
		OPT_CMS_SIGNING,
		{ "opaque",
		  .help = "write application/pkcs7-mime, not multipart/signed" },
		OPT_COMPOSE, OPT_OUTPUT),
	.example =
		"kgost smime sign --key my.key --cert my.crt --attach a.pdf letter.txt -o letter.eml",
	.run = run,
};
