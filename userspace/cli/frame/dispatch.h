/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From a file to the entries of kinds.h that take it. */
#ifndef CLI_DISPATCH_H
#define CLI_DISPATCH_H

#include "userspace/cli/frame/kinds.h"

/* The entry for @kind. One with no functions, if there is none. */
const struct cli_kind *cli_kind_find(enum kgost_kind kind);

/* The next entry that claims @path, or NULL. @cursor starts at 0. */
const struct cli_kind *cli_kind_claiming(const char *path, size_t *cursor);

/* Calls @take for each object in @path, until it returns a library error. */
int cli_each_object(const struct cli_args *args, const char *path,
		    int (*take)(const struct cli_object *object, void *context,
				struct kgost_error *err),
		    void *context, struct kgost_error *err);

#endif
