/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading what an ELF file needs in order to load, whatever its CPU. */
#ifndef KG_BOOT_ELF_H
#define KG_BOOT_ELF_H

#include "userspace/lib/base/error.h"

#define KG_ELF_MAX_NEEDED 1024

/* The strings point into the file's bytes, and are NULL if absent. */
struct kg_elf {
	const u8 *data;
	size_t len;
	bool wide; /* of 64 bits */
	bool big_endian;
	u16 type;
	u16 machine;
	/* kg_elf_read_dynamic() sets the rest. */
	const char *interpreter;
	const char *soname;
	const char *rpath;
	const char *runpath;
	const char **needed;
	size_t needs;
};

/* Reads the file header. Call kg_elf_close() whatever the result. */
int kg_elf_open(struct kg_elf *elf, const void *data, size_t len,
		struct kgost_error *err);
void kg_elf_close(struct kg_elf *elf);

/* Whether one process could hold both files. */
bool kg_elf_same_cpu(const struct kg_elf *a, const struct kg_elf *b);

/* Reads a program or a library by its segments, as the loaders do. */
int kg_elf_read_dynamic(struct kg_elf *elf, struct kgost_error *err);

/* Returns the value of @key in a kernel module's .modinfo section, or NULL. */
const char *kg_elf_modinfo(const struct kg_elf *elf, const char *key);

#endif
