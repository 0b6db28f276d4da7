/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finds the files that the module and ima commands work on. */
#ifndef CLI_INTEGRITY_H
#define CLI_INTEGRITY_H

#include <kgost/ima.h>
#include <kgost/module.h>

#include "userspace/cli/frame/batch.h"

/* clang-format off */
#define OPT_MODULE_OUTPUT \
	{ "output", "FILE", "write here, and leave the module as it is", \
	  .letter = 'o' }
#define OPT_RECURSIVE \
	{ "recursive", .help = "take the files below a directory", .letter = 'r' }
#define OPT_PROGRAMS \
	{ "programs", .help = "below a directory, take only programs and libraries" }
#define OPT_ONE_FILE_SYSTEM \
	{ "one-file-system", .help = "below a directory, skip other filesystems" }
#define OPT_IMA_FILES \
	OPT_RECURSIVE, OPT_PROGRAMS, OPT_ONE_FILE_SYSTEM, \
	{ "sigfile", .help = "the signature is in FILE.sig, not in security.ima" }, \
	{ "xattr-user", .help = "it is in user.ima, which needs no privilege" }
#define OPT_SIG_VERSION \
	{ "sig-version", "2|3", \
	  .help = "the default is 2; version 3 needs Linux 7.2 or later" }
/* clang-format on */

/* Reads --sig-version, or gives 0. Returns 0, or prints why and EXIT_TROUBLE. */
int cli_sig_version(const struct cli_args *args, unsigned int *version);

/*
 * Makes a signer that follows OPT_SIG_VERSION. It prints the reason and gives NULL
 * if it fails.
 */
struct kgost_ima_signer *cli_ima_signer(const struct cli_args *args,
					const struct kgost_cms_signer *pair);

/* Warns of each certificate in IMA's keyring that is not a GOST one. */
void cli_warn_of_other_ima_keys(void);

/*
 * Reads from OPT_IMA_FILES where the signatures are kept. Returns 0, or prints the
 * reason and returns EXIT_TROUBLE.
 */
int cli_ima_store(const struct cli_args *args, enum kgost_ima_store *store);

/*
 * Reads SOURCE_DATE_EPOCH, and leaves @seconds as it is if that is unset or empty.
 * Returns 0, or prints the reason and returns EXIT_TROUBLE.
 */
int cli_source_date_epoch(int64_t *seconds);

/* Whether there are several operands, or one that is a directory. */
bool cli_names_many_files(const struct cli_args *args);

/* These add the modules, or the files of OPT_IMA_FILES, that the operands name. */
void cli_add_modules(struct cli_batch *batch, const struct cli_args *args);
void cli_add_ima_files(struct cli_batch *batch, const struct cli_args *args);

/*
 * Adds one operand, as OPT_RECURSIVE and OPT_ONE_FILE_SYSTEM say. With @programs,
 * only the programs below a directory are taken, and there may be none.
 */
void cli_add_ima_path(struct cli_batch *batch, const struct cli_args *args,
		      const char *path, bool programs);

#endif
