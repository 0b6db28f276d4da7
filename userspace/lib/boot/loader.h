/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finding every file that starting a program loads, without running any. */
#ifndef KG_BOOT_LOADER_H
#define KG_BOOT_LOADER_H

#include "userspace/lib/boot/tree.h"

enum kg_role {
	KG_SCRIPT,
	KG_PROGRAM,
	KG_ELF_INTERPRETER,
	KG_LIBRARY
};

struct kg_loaded {
	struct kg_tree_file file;
	enum kg_role role;
};

/* Start with all zeros, and free @item. */
struct kg_load_list {
	struct kg_loaded *item;
	size_t count;
};

/*
 * Lists @program, a script's interpreters, the ELF interpreter and the libraries.
 * Errors name the file. What a program later loads or runs itself is not listed.
 */
int kg_load_list(struct kg_load_list *list, const struct kg_tree *tree,
		 const char *program, struct kgost_error *err);

#endif
