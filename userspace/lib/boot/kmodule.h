/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finding and reading the modules of a kernel that is not running. */
#ifndef KG_BOOT_KMODULE_H
#define KG_BOOT_KMODULE_H

#include "userspace/lib/boot/tree.h"

/* What depmod and the kernel's build wrote in /lib/modules/RELEASE. */
struct kg_kmodules {
	const struct kg_tree *tree;
	const char *release;
	char *dep; /* the text of modules.dep, or NULL */
	char *builtin; /* that of modules.builtin, or NULL */
};

void kg_kmodules_open(struct kg_kmodules *index, const struct kg_tree *tree,
		      const char *release);
void kg_kmodules_close(struct kg_kmodules *index);

/*
 * An entry is a module's path, inside one of the two texts. In modules.dep, a line
 * is an entry, a colon, and the entries of the modules that it needs.
 */
/* Returns the entry that starts the line for @name, or NULL. */
const char *kg_kmodule_line(const char *text, const char *name);
/* Returns the next entry on the same line, or NULL. */
const char *kg_kmodule_next(const char *entry);
/* Whether @entry is the module whose name is the @len bytes at @name. */
bool kg_kmodule_is(const char *entry, const char *name, size_t len);

static inline int kg_kmodule_entry_len(const char *entry)
{
	return strcspn(entry, ": \n");
}

/* Whether a file of that name is in the folders for add-on modules. */
bool kg_kmodule_on_disk(const struct kg_kmodules *index, const char *name);

struct kg_kmodule {
	struct kg_tree_file file;
	struct kgost_buf body; /* decompressed, and without the signature */
	struct kgost_buf signature; /* a SignedData, or empty */
	const char *vermagic;
	const char *depends; /* names, with commas between */
};

/* Call kg_kmodule_free() whatever the result. Errors do not name the module. */
int kg_kmodule_read(struct kg_kmodule *module, const struct kg_kmodules *index,
		    const char *entry, struct kgost_error *err);
void kg_kmodule_free(struct kg_kmodule *module);

#endif
