// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/integrity.h"

#include <errno.h>
#include <kgost/keyring.h>
#include <kgost/program.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "userspace/cli/frame/batch.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/report.h"

static bool is_directory(const char *path)
{
	struct stat st;

	return !stat(path, &st) && S_ISDIR(st.st_mode);
}

int cli_sig_version(const struct cli_args *args, unsigned int *version)
{
	uint64_t number = 0;
	const int status = cli_number(args, "sig-version", 2, 3, &number);

	*version = (unsigned int)number;
	return status;
}

struct kgost_ima_signer *cli_ima_signer(const struct cli_args *args,
					const struct kgost_cms_signer *pair)
{
	struct kgost_ima_signer *signer;
	struct kgost_error err;
	unsigned int version;

	if (cli_sig_version(args, &version))
		return NULL;
	if (!kgost_ima_signer_new(&signer, pair, &err) &&
	    (!version || !kgost_ima_signer_set_version(signer, version, &err)))
		return signer;
	cli_fail(NULL, &err);
	kgost_ima_signer_free(signer);
	return NULL;
}

static int warn_of_key(const struct kgost_keyring_entry *entry,
		       void *context __attribute__((unused)),
		       struct kgost_error *err __attribute__((unused)))
{
	if (!strcmp(entry->kind, "certificate") &&
	    strcmp(entry->algorithm, "ecrdsa"))
		cli_note(
			"warning: IMA's keyring has the %s key '%s'; what that has signed can run too, whatever hash the policy names",
			entry->algorithm, entry->name);
	return 0;
}

void cli_warn_of_other_ima_keys(void)
{
	kgost_keyring_list("ima", warn_of_key, NULL, NULL);
}

int cli_source_date_epoch(int64_t *seconds)
{
	const char *epoch = getenv("SOURCE_DATE_EPOCH");

	if (!epoch || !*epoch)
		return 0;
	errno = 0;
	*seconds = strtoll(epoch, NULL, 10);
	if (!errno && !epoch[strspn(epoch, "0123456789")])
		return 0;
	cli_note("SOURCE_DATE_EPOCH must be a number of seconds, not '%s'",
		 epoch);
	return EXIT_TROUBLE;
}

bool cli_names_many_files(const struct cli_args *args)
{
	return args->operands > 1 || is_directory(args->operand[0]);
}

void cli_add_modules(struct cli_batch *batch, const struct cli_args *args)
{
	for (size_t i = 0; i < args->operands; i++)
		cli_batch_add(batch, args->operand[i], kgost_is_module_name);
}

/* Inside a directory, FILE.sig is skipped if there is a FILE beside it. */
static bool is_not_sigfile(const char *path)
{
	const char *suffix = strrchr(path, '.');
	char file[PATH_MAX];
	struct stat st;

	if (!suffix || strcmp(suffix, KGOST_IMA_SUFFIX))
		return true;
	snprintf(file, sizeof(file), "%.*s", (int)(suffix - path), path);
	return stat(file, &st) || !S_ISREG(st.st_mode);
}

static bool is_program_and_not_sigfile(const char *path)
{
	return is_not_sigfile(path) && kgost_is_program_file(path);
}

/* Fails if @path cannot have an IMA signature. */
static int check_operand(const char *path, bool recursive,
			 struct kgost_error *err)
{
	struct stat st;

	if (!strcmp(path, "-"))
		return kgost_fail(
			err, KGOST_ARGUMENT,
			"standard input has nowhere to keep a signature");
	if (stat(path, &st))
		return kgost_fail(err, KGOST_IO, "%s", strerror(errno));
	if (S_ISDIR(st.st_mode) && !recursive)
		return kgost_fail(err, KGOST_ARGUMENT,
				  "this is a directory; add -r");
	if (!S_ISDIR(st.st_mode) && !S_ISREG(st.st_mode))
		return kgost_fail(err, KGOST_ARGUMENT,
				  "this is not a regular file");
	return 0;
}

int cli_ima_store(const struct cli_args *args, enum kgost_ima_store *store)
{
	const bool sigfile = cli_flag(args, "sigfile");
	const bool user = cli_flag(args, "xattr-user");

	*store = user ? KGOST_IMA_USER_XATTR : KGOST_IMA_XATTR;
	if (sigfile)
		*store = KGOST_IMA_SIGFILE;
	if (sigfile && user)
		return cli_usage(args,
				 "give --sigfile or --xattr-user, not both");
	return 0;
}

void cli_add_ima_path(struct cli_batch *batch, const struct cli_args *args,
		      const char *path, bool programs)
{
	const struct cli_report_style style = { .json = cli_flag(args,
								 "json") };
	bool (*wanted)(const char *) = programs ? kgost_is_program_file : NULL;
	struct kgost_error err;

	if (check_operand(path, cli_flag(args, "recursive"), &err)) {
		batch->status = cli_print_report(&style, path, NULL, &err);
		return;
	}
	if (cli_flag(args, "sigfile"))
		wanted = programs ? is_program_and_not_sigfile : is_not_sigfile;
	batch->one_file_system = cli_flag(args, "one-file-system");
	batch->allow_empty = programs;
	cli_batch_add(batch, path, wanted);
}

void cli_add_ima_files(struct cli_batch *batch, const struct cli_args *args)
{
	for (size_t i = 0; i < args->operands; i++)
		cli_add_ima_path(batch, args, args->operand[i],
				 cli_flag(args, "programs"));
	if (!batch->files.count && !batch->status) {
		cli_note("no program or library was found");
		batch->status = EXIT_TROUBLE;
	}
}
