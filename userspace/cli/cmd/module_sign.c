// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/signer.h"

struct sign_params {
	struct kgost_cms_signer signer;
	unsigned int flags;
	const char *output;
};

static int sign(const char *path, const void *context, struct kgost_error *err)
{
	const struct sign_params *params = context;

	return kgost_module_sign(&params->signer, params->flags, path,
				 params->output, err);
}

static int sign_detached(const char *path, const void *context,
			 struct kgost_error *err)
{
	const struct sign_params *params = context;
	struct kgost_buf der = { 0 };
	int ret = kgost_module_sign_detached(&params->signer, params->flags,
					     path, &der, err);

	if (!ret)
		ret = kgost_write_file(params->output, 0, der.data, der.len,
				       err);
	kgost_buf_free(&der);
	return ret;
}

static int run(const struct cli_args *args)
{
	const bool detached = cli_flag(args, "detached");
	struct sign_params params = {
		.flags = cli_flag(args, "key-id") ? KGOST_CMS_KEY_ID : 0,
		.output = cli_value(args, "output"),
	};
	struct cli_batch batch = { .done = "signed" };
	struct cli_signer signer;
	int status;

	if (detached && !params.output)
		return cli_usage(args, "--detached needs -o FILE");
	status = cli_kernel_signer(args, &signer);
	if (status)
		return status;
	params.signer = (struct kgost_cms_signer){ signer.key, signer.cert };
	status = cli_each_module(&batch, args, detached ? sign_detached : sign,
				 &params);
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
