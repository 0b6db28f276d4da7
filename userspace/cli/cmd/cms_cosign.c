// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/verify.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/progress.h"
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/cms_signing.h"
#include "userspace/cli/options/output.h"

/* A pipe counts as not detached: it cannot be read twice, and has no file beside it. */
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

static int open_content(const struct cli_args *args, struct cli_cms_files *f,
			const char *path, struct kgost_source **content)
{
	int ret;

	if (!strcmp(path, "-") && !strcmp(f->path, "-"))
		return kgost_fail(
			&f->err, KGOST_ARGUMENT,
			"the message and its content cannot both come from standard input");
	ret = cli_input_open(content, path, &f->err);
	if (ret)
		return kgost_fail_in(&f->err, ret, "%s", path);
	return cli_refuse_overwriting_input(args, path, &f->err);
}

static int cosign(const struct cli_args *args,
		  const struct kgost_cms_signing *how, struct cli_cms_files *f)
{
	const char *path = cli_value(args, "content");
	struct kgost_source *content = NULL;
	char *beside = NULL;
	bool detached;
	int ret = is_detached(f, &detached);

	if (ret)
		return ret;
	if (!path && detached)
		path = beside = kgost_content_beside(f->path);
	if (path)
		ret = open_content(args, f, path, &content);
	else if (detached)
		ret = kgost_fail(
			&f->err, KGOST_ARGUMENT,
			"the signature is detached; give the file that it signs with --content");
	if (!ret)
		ret = kgost_cms_cosign(how, f->in, content, f->out, &f->err);
	cli_input_close(content);
	free(beside);
	return ret;
}

static int run(const struct cli_args *args)
{
	struct cli_cms_signing signing;
	struct cli_cms_files f;
	int status = cli_cms_signing_load(args, KGOST_PURPOSE_SIGN, &signing);

	if (!status) {
		int ret = cli_cms_open(&f, args, true);

		if (!ret)
			ret = cosign(args, &signing.how, &f);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_signing_free(&signing);
	return status;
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
