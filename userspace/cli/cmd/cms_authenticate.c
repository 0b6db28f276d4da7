// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/cms_recipients.h"

static int run(const struct cli_args *args)
{
	enum kgost_hash_id hash = KGOST_STREEBOG256;
	struct cli_cms_recipients recipients;
	struct cli_cms_files f;
	int status = cli_cms_hash(args, &hash);

	if (status)
		return status;
	status = cli_cms_recipients_load(args, true, &recipients);
	if (!status) {
		int ret = cli_cms_open(&f, args, true);

		if (!ret)
			ret = kgost_cms_authenticate(&recipients.how, hash,
						     f.in, f.out, &f.err);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_recipients_free(&recipients);
	return status;
}

COMMAND(cms_authenticate) = {
	.name = "cms authenticate",
	.summary = "wrap a file with a MAC that its recipients can check",
	.operands = "[FILE]",
	.details =
		"The result is an AuthenticatedData, with the HMAC of -a. The file is not\n"
		"encrypted. A recipient checks it with `kgost cms verify --key`, and can tell\n"
		"who sent it only if --key is given here.",
	.options = OPTIONS(OPT_CMS_TO(true), OPT_CMS_HASH, OPT_CMS_SENDER,
			   OPT_CMS_NO_ATTRIBUTES, OPT_CMS_DETACHED, OPT_PEM,
			   OPT_OUTPUT),
	.example =
		"kgost cms authenticate --to bob.crt --key my.key a.pdf -o a.p7a",
	.run = run,
};
