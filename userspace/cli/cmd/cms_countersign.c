// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_signing.h"

static int run(const struct cli_args *args)
{
	struct cli_cms_signing signing;
	struct cli_cms_files f;
	uint64_t number = 0;
	int status =
		cli_number(args, "signer", 1, KGOST_CMS_MAX_SIGNERS, &number);

	if (status)
		return status;
	status = cli_cms_signing_load(args, KGOST_PURPOSE_SIGN, &signing);
	if (!status) {
		int ret = cli_cms_open(&f, args, true);

		if (!ret)
			ret = kgost_cms_countersign(&signing.how, f.in, number,
						    f.out, &f.err);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_signing_free(&signing);
	return status;
}

COMMAND(cms_countersign) = {
	.name = "cms countersign",
	.summary = "sign the signatures of a signed message",
	.operands = "[SIG]",
	.details =
		"A countersignature covers another signature, not the content, and that\n"
		"signature is not checked: run `kgost cms verify` first. -o may name SIG\n"
		"itself.",
	.options = OPTIONS(
		OPT_CMS_SIGNING,
		{ "signer", "N",
		  .help = "only this signer, as `cms verify` numbers them; the default is each" },
		OPT_PEM, OPT_OUTPUT),
	.example =
		"kgost cms countersign --key my.key --cert my.crt a.pdf.sig -o a.pdf.sig",
	.run = run,
};
