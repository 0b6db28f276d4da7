// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_keys.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/secret.h"

static void print_details(const char *path, const struct kgost_cms_info *info)
{
	cli_note("%s: the cipher is %s%s", path, info->algorithm,
		 info->unprotected ? ", which would not notice a change" : "");
	if (info->originator)
		cli_note("%s: the key was agreed with %s", path,
			 kgost_cert_subject(info->originator));
}

static int decrypt(const struct cli_args *args,
		   const struct kgost_cms_keys *keys, struct cli_cms_files *f)
{
	struct cli_sentence sentence;
	struct kgost_cms *cms;
	int ret = kgost_cms_open(&cms, f->in, &f->err);

	if (!ret)
		ret = kgost_cms_decrypt(cms, keys, f->out, &f->err);
	if (!ret && cli_flag(args, "verbose"))
		print_details(f->path, kgost_cms_info(cms));
	if (ret && cms && kgost_cms_info(cms)->content_size &&
	    !strcmp(cli_output_path(args), "-"))
		kgost_fail(&f->err, ret,
			   "%s; discard what was written to standard output",
			   cli_explain(&f->err, &sentence));
	kgost_cms_free(cms);
	return ret;
}

static int run(const struct cli_args *args)
{
	struct cli_cms_keys keys;
	struct cli_cms_files f;
	int status;

	if (!cli_flag(args, "key") && !cli_has_secret(args))
		return cli_usage(args, "give --key, or a secret key");
	status = cli_cms_keys_load(args, &keys);
	if (!status) {
		int ret = cli_cms_open(&f, args, false);

		if (!ret)
			ret = decrypt(args, &keys.keys, &f);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_keys_free(&keys);
	return status;
}

COMMAND(cms_decrypt) = {
	.name = "cms decrypt",
	.summary = "open an encrypted message",
	.operands = "[FILE]",
	.details =
		"Content whose MAC fails never reaches an -o file. Standard output gets it\n"
		"before the MAC is known: use it only if the exit status is 0.",
	.options = OPTIONS(OPT_CMS_RECIPIENT_KEY, OPT_CMS_RECIPIENT_CERT,
			   OPT_SECRET, OPT_OUTPUT),
	.example = "kgost cms decrypt --key my.key a.pdf.p7m -o a.pdf",
	.run = run,
};
