/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading a system's files as they will be when its directory is the root. */
#ifndef KG_BOOT_TREE_H
#define KG_BOOT_TREE_H

#include <limits.h>
#include <sys/stat.h>

#include "userspace/lib/base/memory.h"

struct kg_tree {
	char top[PATH_MAX]; /* without links or a final slash: "" for the root */
	size_t len;
};

struct kg_tree_file {
	char path[PATH_MAX]; /* for this process to open; it has no links */
	struct stat st;
};

int kg_tree_open(struct kg_tree *tree, const char *directory,
		 struct kgost_error *err);

/*
 * Finds the path that @format gives. Neither a symbolic link nor ".." leads out
 * of the tree. Returns false, and sets errno, if there is no such file.
 */
__printf(3, 4) bool kg_tree_find(const struct kg_tree *tree,
				 struct kg_tree_file *file, const char *format,
				 ...);

/* Returns the path that @file has on its own system. */
static inline const char *kg_tree_name(const struct kg_tree *tree,
				       const struct kg_tree_file *file)
{
	return file->path[tree->len] ? file->path + tree->len : "/";
}

/*
 * Appends a regular file to @out, and leaves a NUL after it. Errors do not
 * repeat the path.
 */
int kg_tree_read(const struct kg_tree_file *file, size_t limit,
		 struct kgost_buf *out, struct kgost_error *err);

/* Finds and reads a text file. Returns NULL if either fails. Free the result. */
__printf(2, 3) char *kg_tree_text(const struct kg_tree *tree,
				  const char *format, ...);

#endif
