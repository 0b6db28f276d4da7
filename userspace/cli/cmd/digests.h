/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Hashes a list of files in parallel, and gives the results in the list's order. */
#ifndef CLI_DIGESTS_H
#define CLI_DIGESTS_H

#include <kgost/hash.h>

#include "userspace/cli/frame/command.h"

/*
 * Calls @report for each file that was read, and prints the error of each that
 * was not. @report returns an exit status, and the worst is the result.
 */
int cli_digest_files(const struct cli_args *args, enum kgost_hash_id id,
		     char *const *paths, size_t count,
		     int (*report)(size_t index, const uint8_t *digest,
				   void *context),
		     void *context);

#endif
