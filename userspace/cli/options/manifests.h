/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The options and operands of the commands that make and use manifests. */
#ifndef CLI_MANIFESTS_H
#define CLI_MANIFESTS_H

#include <kgost/manifest.h>
#include <kgost/verify.h>

#include "userspace/cli/options/integrity.h"

/* clang-format off */
#define OPT_MANIFESTS \
	{ "manifest", "FILE|DIR", "use this manifest, or those in a directory; " \
	  "the default is " KGOST_DEFAULT_MANIFESTS, .repeatable = true }, \
	{ "trust", "FILE|DIR", "trust these certificates; the default is " \
	  KGOST_DEFAULT_IMA_CERTS, .repeatable = true }, \
	{ "cert", "FILE|DIR", "more certificates to look among", \
	  .repeatable = true }, \
	{ "crl", "FILE|DIR", "revocation lists", .repeatable = true }, \
	{ "sig-version", "2|3", \
	  .help = "count only signatures of this version as good" }, \
	{ "loaded-keys", \
	  .help = "use only signatures that the running kernel can check" }
#define OPT_MANIFEST_FILES \
	OPT_RECURSIVE, OPT_ONE_FILE_SYSTEM, \
	{ "all", .help = "every regular file counts, and not only programs" }, \
	OPT_JOBS
/* clang-format on */

/*
 * Loads what OPT_MANIFESTS names, and follows --xattr-user if the command has it.
 * The default directory may be absent. It prints the reason and gives NULL if it
 * fails.
 */
struct kgost_manifests *cli_manifests(const struct cli_args *args);
void cli_manifests_free(struct kgost_manifests *set);

/* The flags that OPT_MANIFEST_FILES gives. */
unsigned int cli_manifest_flags(const struct cli_args *args);

/* Operands that are files, packages or directories. */
struct cli_inputs {
	struct kgost_manifest_inputs inputs;
	struct kgost_paths named;
	struct cli_batch found;
};

/*
 * Lists the operands as OPT_MANIFEST_FILES says. Returns 0, or prints the reasons
 * and returns EXIT_TROUBLE. Free @list in either case.
 */
int cli_inputs_list(const struct cli_args *args, struct cli_inputs *list);
void cli_inputs_free(struct cli_inputs *list);

const char *cli_inputs_path(const struct cli_inputs *list, size_t input);

#endif
