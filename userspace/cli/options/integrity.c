// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/frame/print.h"

int cli_kernel_signer(const struct cli_args *args, struct cli_signer *signer)
{
	const char *name = cli_value(args, "key");
	int status = cli_signer_load(args, true, signer);
	struct kgost_cms_signer pair;
	struct kgost_error err;

	if (status)
		return status;
	pair = (struct kgost_cms_signer){ signer->key, signer->cert };
	if (kgost_check_kernel_signer(&pair, &err))
		status = cli_fail(name, &err);
	else
		status = cli_allow_key(args, name, signer->key);
	if (status)
		cli_signer_free(signer);
	return status;
}

int cli_kernel_trust(const struct cli_args *args, struct kgost_trust **trust)
{
	const int status = cli_trust(args, trust);

	if (!status && !cli_value(args, "at"))
		kgost_trust_set_time(*trust, KGOST_TIME_ANY);
	return status;
}

static bool is_directory(const char *path)
{
	struct stat st;

	return !stat(path, &st) && S_ISDIR(st.st_mode);
}

int cli_each_module(struct cli_batch *batch, const struct cli_args *args,
		    int (*work)(const char *path, const void *context,
				struct kgost_error *err),
		    const void *context)
{
	size_t i;

	if ((cli_value(args, "output") || cli_value(args, "signature")) &&
	    (args->operands > 1 || is_directory(args->operand[0])))
		return cli_usage(args, "-o and --signature take one module");
	for (i = 0; i < args->operands; i++)
		cli_batch_add(batch, args->operand[i], kgost_is_module_name);
	cli_batch_run(batch, args, work, context);
	return cli_batch_finish(batch);
}

char *cli_ima_signed_file(const char *path)
{
	const char *suffix = strrchr(path, '.');
	struct stat st;
	char *file;

	if (!suffix || strcmp(suffix, KGOST_IMA_SUFFIX))
		return NULL;
	file = strndup(path, suffix - path);
	if (file && !stat(file, &st) && S_ISREG(st.st_mode))
		return file;
	free(file);
	return NULL;
}

static bool is_not_sigfile(const char *path)
{
	char *file = cli_ima_signed_file(path);
	const bool alone = !file;

	free(file);
	return alone;
}

static const char *ima_objection(const char *path, bool recursive)
{
	struct stat st;

	if (!strcmp(path, "-"))
		return "standard input has nowhere to keep a signature";
	if (stat(path, &st))
		return strerror(errno);
	if (S_ISDIR(st.st_mode))
		return recursive ? NULL : "this is a directory; add -r";
	return S_ISREG(st.st_mode) ? NULL : "this is not a regular file";
}

int cli_ima_start(struct cli_batch *batch, const struct cli_args *args,
		  struct kgost_ima_batch *ima)
{
	const bool sigfile = cli_flag(args, "sigfile");
	size_t i;

	*ima = (struct kgost_ima_batch){ .files = &batch->files,
					 .done = cli_batch_report,
					 .context = batch };
	if (cli_flag(args, "xattr-user"))
		ima->store = KGOST_IMA_USER_XATTR;
	if (sigfile && ima->store) {
		batch->status = cli_usage(
			args, "give --sigfile or --xattr-user, not both");
		return EXIT_TROUBLE;
	}
	if (sigfile)
		ima->store = KGOST_IMA_SIGFILE;

	for (i = 0; i < args->operands; i++) {
		const char *path = args->operand[i];
		const char *objection =
			ima_objection(path, cli_flag(args, "recursive"));

		if (objection) {
			cli_note("%s: %s", path, objection);
			batch->status = EXIT_TROUBLE;
		} else {
			cli_batch_add(batch, path,
				      sigfile ? is_not_sigfile : NULL);
		}
	}
	if (cli_batch_start(batch, args))
		return EXIT_TROUBLE;
	ima->threads = batch->threads;
	return 0;
}
