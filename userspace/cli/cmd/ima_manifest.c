// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/failure.h>
#include <string.h>
#include <sys/stat.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/manifests.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/signer.h"

/* A slip such as `-o *.deb` must not replace a package, or the key. */
static int check_output(const char *path, struct kgost_error *err)
{
	char head[sizeof(KGOST_MANIFEST_MAGIC) - 1];
	struct kgost_source *old;
	struct stat st;
	size_t len = 0;
	int ret;

	if (!strcmp(path, "-") || stat(path, &st) || !S_ISREG(st.st_mode) ||
	    !st.st_size)
		return 0;
	ret = kgost_input_open(&old, path, err);
	if (!ret)
		ret = kgost_read(old, head, sizeof(head), &len, err);
	kgost_input_close(old);
	if (!ret && memcmp(head, KGOST_MANIFEST_MAGIC, len))
		ret = kgost_fail(
			err, KGOST_ARGUMENT,
			"the output would replace this file, which is not a manifest; choose another name");
	return kgost_fail_in(err, ret, "%s", path);
}

static int write_manifest(const struct cli_args *args,
			  const struct cli_inputs *list,
			  const struct kgost_ima_signer *signer)
{
	struct kgost_sink *output = NULL;
	struct kgost_error err;
	size_t entries = 0;
	int ret = check_output(cli_output_path(args), &err);

	if (!ret)
		ret = kgost_output_open(&output, cli_output_path(args), 0,
					&err);
	if (!ret)
		ret = kgost_manifest_write(&list->inputs, signer, output,
					   &entries, &err);
	if (kgost_output_close(output, ret, &err))
		return cli_trouble(NULL, &err);
	if (entries)
		cli_note("the manifest has %zu signature%s", entries,
			 entries == 1 ? "" : "s");
	else
		cli_note(
			"warning: the manifest is empty, as no program was found");
	return EXIT_DONE;
}

static int sign_with(const struct cli_args *args,
		     const struct kgost_cms_signer *pair)
{
	struct kgost_ima_signer *signer = cli_ima_signer(args, pair);
	struct cli_inputs list;
	int status;

	if (!signer)
		return EXIT_TROUBLE;
	status = cli_inputs_list(args, &list);
	if (!status)
		status = write_manifest(args, &list, signer);
	cli_inputs_free(&list);
	kgost_ima_signer_free(signer);
	return status;
}

static int run(const struct cli_args *args)
{
	struct cli_signer signer;
	int status;

	if (cli_kernel_signer(args, &signer))
		return EXIT_TROUBLE;
	status = sign_with(args, &(struct kgost_cms_signer){ signer.key,
							     signer.cert });
	cli_signer_free(&signer);
	return status;
}

COMMAND(ima_manifest) = {
	.name = "ima manifest",
	.summary = "sign the programs in trees and packages, into a manifest",
	.operands = "PATH|PACKAGE...",
	.details =
		"A manifest gives the IMA signature of each program by its content, so a\n"
		"machine with no private key can attach it with `ima apply` or `ima watch`.\n"
		"\n"
		"An operand is a package if it is a .deb or an .rpm file, if it is named\n"
		"like a tar file (.tar, .tar.xz, .tgz and so on), or if it is - for standard\n"
		"input. Any other must be a program or a directory. Below a directory, .deb\n"
		"and .rpm files are opened too, but tar files are not.",
	.options = OPTIONS(OPT_KEY, OPT_SIGNER_CERT,
			   { "output", "FILE", "write the manifest here",
			     .letter = 'o', .required = true },
			   OPT_MANIFEST_FILES, OPT_SIG_VERSION,
			   OPT_DETERMINISTIC, OPT_LEGACY),
	.example =
		"kgost ima manifest --key ima.key --cert ima.crt *.deb -o may.manifest\n"
		"kgost ima manifest --key ima.key --cert ima.crt -r pool -o all.manifest",
	.run = run,
};
