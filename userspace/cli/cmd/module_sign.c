// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/module_edit.h"
#include "userspace/cli/options/signer.h"

static int sign(const struct cli_args *args, const struct cli_signer *signer,
		const struct kgost_trust *old)
{
	const struct kgost_cms_signer pair = { signer->key, signer->cert };
	const unsigned int flags = cli_flag(args, "key-id") ? KGOST_CMS_KEY_ID :
							      0;
	struct kgost_module_editor *editor = cli_module_editor(args);
	struct kgost_error err;
	int status;

	if (!editor)
		return EXIT_TROUBLE;
	kgost_module_editor_set_old_trust(editor, old);
	if (kgost_module_editor_set_signer(editor, &pair, flags, &err))
		status = cli_fail(NULL, &err);
	else
		status = cli_edit_modules(args, editor, "signed");
	kgost_module_editor_free(editor);
	return status;
}

static int run(const struct cli_args *args)
{
	struct kgost_trust *old;
	struct cli_signer signer;
	int status;

	if (cli_flag(args, "detached") && !cli_flag(args, "output"))
		return cli_usage(args, "--detached needs -o FILE");
	status = cli_kernel_signer(args, &signer);
	if (status)
		return status;
	status = cli_old_trust(args, &old);
	if (!status)
		status = sign(args, &signer, old);
	kgost_trust_free(old);
	cli_signer_free(&signer);
	return status;
}

COMMAND(module_sign) = {
	.name = "module sign",
	.summary = "sign kernel modules, in place",
	.operands = "FILE...",
	.details =
		"A module may be compressed with xz, zstd or gzip, and a directory stands for\n"
		"the modules below it. Any earlier signature is replaced.\n"
		"\n"
		"The modules that check GOST signatures cannot have one that only they can\n"
		"check. Those in a directory that have an RSA signature keep it, with a note.\n"
		"Otherwise they are refused.",
	.options = OPTIONS(
		OPT_KEY, OPT_SIGNER_CERT, OPT_MODULE_OUTPUT,
		{ "detached", .help = "write only the signature, to -o" },
		{ "key-id", .help = "name the signer by key identifier" },
		OPT_OLD_CERT, OPT_DETERMINISTIC, OPT_BUILT_IN, OPT_LEGACY,
		OPT_JOBS),
	.example = "kgost module sign --key my.key --cert my.crt hello.ko",
	.run = run,
};
