// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/module_edit.h"
#include "userspace/cli/options/signer.h"

static int attach(const struct cli_args *args,
		  const struct kgost_buf *signature,
		  const struct kgost_cert *cert)
{
	struct kgost_module_editor *editor = cli_module_editor(args);
	struct kgost_error err;
	int status;

	if (!editor)
		return EXIT_TROUBLE;
	if (kgost_module_editor_set_signature(editor, signature, cert, &err))
		status = cli_fail(cli_value(args, "signature"), &err);
	else
		status = cli_edit_modules(args, editor, "signed");
	kgost_module_editor_free(editor);
	return status;
}

static int run(const struct cli_args *args)
{
	const char *path = cli_value(args, "signature");
	struct kgost_objects objects = { 0 };
	struct kgost_certs certs = { 0 };
	struct kgost_error err;
	int ret = kgost_objects_load(&objects, path, &err);
	int status;

	if (!ret && objects.object->kind != KGOST_KIND_SIGNED_DATA)
		ret = kgost_wrong_kind(objects.object->kind, "a signature",
				       &err);
	status = ret ? cli_fail(path, &err) : cli_certs(args, "cert", &certs);
	if (!status)
		status = attach(args, &objects.object->ber,
				certs.count ? certs.cert[0] : NULL);
	kgost_certs_free(&certs);
	kgost_objects_free(&objects);
	return status;
}

COMMAND(module_attach) = {
	.name = "module attach",
	.summary = "put a ready-made signature on a kernel module",
	.operands = "FILE",
	.details =
		"For a key that is kept on another machine: `kgost module sign --detached`\n"
		"makes the signature there. Any earlier signature is replaced. A GOST\n"
		"signature for one of kgost's own modules needs --cert.",
	.options = OPTIONS(
		{ "signature", "FILE", "the detached signature",
		  .required = true },
		{ "cert", "FILE",
		  .help = "attach it only if it verifies under this certificate" },
		OPT_MODULE_OUTPUT, OPT_BUILT_IN),
	.example = "kgost module attach --signature hello.p7s hello.ko",
	.run = run,
};
