/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Choosing among the files of a tree. */
#ifndef KGOST_TREE_H
#define KGOST_TREE_H

#include <kgost/io.h>

KGOST_BEGIN_DECLS

/* Leave out the directories and files that are mounted from other filesystems. */
#define KGOST_TREE_ONE_FILE_SYSTEM 1U

/**
 * kgost_paths_add_tree() - as kgost_paths_add(), with a choice of files
 * @paths: the list to add to
 * @path: a directory, or a file, which is then added whatever @wanted says
 * @flags: KGOST_TREE_ONE_FILE_SYSTEM, or 0
 * @wanted: says whether to add a file that is below @path; NULL adds all
 * @failed: is told of each directory that cannot be read, and the listing then
 *	goes on. If it is NULL, the first such directory is the call's failure.
 * @context: for @wanted and @failed
 * @err: names the path
 */
KGOST_MUST_CHECK int kgost_paths_add_tree(
	struct kgost_paths *paths, const char *path, unsigned int flags,
	bool (*wanted)(const char *path, void *context),
	void (*failed)(const struct kgost_error *why, void *context),
	void *context, struct kgost_error *err);

KGOST_END_DECLS

#endif
