// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"

/* A pipe cannot be looked at twice, and has no file beside it anyway. */
static int is_detached(struct cli_cms_files *f, bool *detached)
{
	struct kgost_cms *cms;
	int ret;

	*detached = false;
	if (!f->in->rewind)
		return 0;
	ret = kgost_cms_open(&cms, f->in, &f->err);
	if (ret)
		return ret;
	*detached = kgost_cms_info(cms)->detached;
	kgost_cms_free(cms);
	return f->in->rewind(f->in, &f->err);
}

static int cosign(const struct cli_args *args,
		  const struct kgost_cms_signing *how, struct cli_cms_files *f)
{
	struct cli_cms_content content = { 0 };
	bool detached;
	int ret = is_detached(f, &detached);

	ret = ret   ?:
		      cli_cms_content_open(&content, args, f->path, detached,
					   &f->err);
	if (!ret && content.path)
		ret = cli_cms_spare(args, content.path, &f->err);
	else if (!ret && detached)
		ret = kgost_fail(
			&f->err, KGOST_ARGUMENT,
			"the signature is detached; give the file that it signs with --content");
	ret = ret   ?:
		      kgost_cms_cosign(how, f->in, content.source, f->out,
				       &f->err);
	cli_input_close(content.source);
	return ret;
}

static int run(const struct cli_args *args)
{
	struct cli_cms_signing signing;
	struct cli_cms_files f;
	int ret = cli_cms_signing_load(args, KGOST_PURPOSE_SIGN, &signing);

	if (!ret) {
		ret = cli_cms_open(&f, args, true);
		ret = cli_cms_close(&f, ret ?: cosign(args, &signing.how, &f));
	}
	cli_cms_signing_free(&signing);
	return ret;
}

COMMAND(cms_cosign) = {
	.name = "cms cosign",
	.summary = "add a signer to a signed message",
	.operands = "[SIG]",
	.details =
		"The new signer signs the same content as the others. If a signature that is\n"
		"already there does not fit that content, nothing is written. -o may name SIG\n"
		"itself.",
	.options = OPTIONS(OPT_CMS_SIGNING, OPT_CMS_CONTENT, OPT_PEM,
			   OPT_OUTPUT),
	.example =
		"kgost cms cosign --key my.key --cert my.crt a.pdf.sig -o a.pdf.sig",
	.run = run,
};
