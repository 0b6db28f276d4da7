/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Working out which filesystem a file will be on when its system boots. */
#ifndef KG_BOOT_FILESYSTEM_H
#define KG_BOOT_FILESYSTEM_H

#include "userspace/lib/boot/policy.h"
#include "userspace/lib/boot/tree.h"

/* Fills in as much of @fs as can be known. */
void kg_filesystem_of(struct kg_filesystem *fs, const struct kg_tree *tree,
		      const struct kg_tree_file *file);

#endif
