// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_options.h"

static int run(const struct cli_args *args)
{
	enum kgost_hash_id hash = KGOST_STREEBOG256;
	struct cli_cms_files f;
	const int status = cli_cms_hash(args, &hash);
	int ret;

	if (status)
		return status;
	ret = cli_cms_open(&f, args, true);
	if (!ret)
		ret = kgost_cms_digest(hash, cli_cms_flags(args), f.in, f.out,
				       &f.err);
	return cli_cms_close(&f, ret);
}

COMMAND(cms_digest) = {
	.name = "cms digest",
	.summary = "wrap a file with its digest",
	.operands = "[FILE]",
	.details =
		"The result is a DigestedData, which `kgost cms verify` checks. It shows\n"
		"damage, but anyone can make one.",
	.options = OPTIONS(OPT_CMS_HASH, OPT_CMS_DETACHED, OPT_PEM, OPT_OUTPUT),
	.example = "kgost cms digest a.pdf -o a.p7d",
	.run = run,
};
