/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The directories in which a system's dynamic linker looks for any library. */
#ifndef KG_BOOT_LDCONF_H
#define KG_BOOT_LDCONF_H

#include "userspace/lib/boot/tree.h"

/*
 * Appends them in order, with a colon after each. @interpreter is the linker, and
 * @name is the path by which the program names it.
 */
int kg_library_path(struct kgost_buf *path, const struct kg_tree *tree,
		    const struct kg_tree_file *interpreter, const char *name,
		    struct kgost_error *err);

#endif
