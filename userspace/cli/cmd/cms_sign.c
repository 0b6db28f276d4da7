// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/cms_signing.h"

static int run(const struct cli_args *args)
{
	struct cli_cms_signing signing;
	struct cli_cms_files f;
	int status = cli_cms_signing_load(args, KGOST_PURPOSE_SIGN, &signing);

	if (!status) {
		int ret = cli_cms_open(&f, args, true);

		if (!ret)
			ret = kgost_cms_sign(&signing.how, f.in, f.out, &f.err);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_signing_free(&signing);
	return status;
}

COMMAND(cms_sign) = {
	.name = "cms sign",
	.summary = "sign a file",
	.operands = "[FILE]",
	.details =
		"The signature is CAdES-BES: it states the time, and names the certificate.\n"
		"It holds the file unless --detached is given. The digest follows from the\n"
		"key.",
	.options = OPTIONS(OPT_CMS_SIGNING, OPT_CMS_DETACHED, OPT_PEM,
			   OPT_OUTPUT),
	.example =
		"kgost cms sign --key my.key --cert my.crt --detached a.pdf -o a.pdf.sig",
	.run = run,
};
