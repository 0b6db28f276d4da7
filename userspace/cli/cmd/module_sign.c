// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/files.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/frame/print.h"

struct request {
	struct kgost_cms_signer signer;
	unsigned int flags;
	const char *output;
};

static int sign(const char *path, const void *context, struct kgost_error *err)
{
	const struct request *r = context;

	return kgost_module_sign(&r->signer, r->flags, path, r->output, err);
}

static int sign_detached(const char *path, const void *context,
			 struct kgost_error *err)
{
	const struct request *r = context;
	struct kgost_buf der = { 0 };
	int ret = kgost_module_sign_detached(&r->signer, r->flags, path, &der,
					     err);

	if (!ret)
		ret = kgost_write_file(r->output, 0, der.data, der.len, err);
	kgost_buf_free(&der);
	return ret;
}

static int run(const struct cli_args *args)
{
	const bool detached = cli_flag(args, "detached");
	struct request r = {
		.flags = cli_flag(args, "key-id") ? KGOST_CMS_KEY_ID : 0,
		.output = cli_value(args, "output"),
	};
	struct cli_batch batch = { .done = "signed" };
	struct cli_signer signer;
	int status;

	if (detached && !r.output)
		return cli_usage(args, "--detached needs -o FILE");
	status = cli_kernel_signer(args, &signer);
	if (status)
		return status;
	r.signer = (struct kgost_cms_signer){ signer.key, signer.cert };
	status = cli_each_module(&batch, args, detached ? sign_detached : sign,
				 &r);
	cli_signer_free(&signer);
	return status;
}

COMMAND(module_sign) = {
	.name = "module sign",
	.summary = "sign kernel modules, in place",
	.operands = "FILE...",
	.details =
		"A module may be compressed with xz, zstd or gzip, and a directory stands for\n"
		"the modules below it. Any earlier signature is replaced.",
	.options = OPTIONS(
		OPT_KEY, OPT_SIGNER_CERT, OPT_MODULE_OUTPUT,
		{ "detached", .help = "write only the signature, to -o" },
		{ "key-id", .help = "name the signer by key identifier" },
		OPT_LEGACY, OPT_JOBS),
	.example = "kgost module sign --key my.key --cert my.crt hello.ko",
	.run = run,
};
