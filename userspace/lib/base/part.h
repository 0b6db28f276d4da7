/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How an optional part makes itself known to libkgost. */
#ifndef KG_PART_H
#define KG_PART_H

#include <kgost/part.h>

struct kg_part {
	enum kgost_part id;
	/* A part shares private structures with libkgost, so these must agree. */
	const char *version;
	const void *operations; /* each user of a part defines their type */
};

void kg_part_register(const struct kg_part *part);

/*
 * Registers a part as soon as its library is loaded. The part's pkg-config file
 * names the symbol @name, so that a static link takes it in too.
 */
#define KG_PART(name, part_id, part_operations)                      \
	const struct kg_part name = { part_id, KGOST_VERSION_STRING, \
				      part_operations };             \
	__attribute__((constructor)) static void register_part(void) \
	{                                                            \
		kg_part_register(&(name));                           \
	}                                                            \
	extern const struct kg_part name

/* Loads the part @id if need be, and gives its operations. */
int kg_part_operations(enum kgost_part id, const void **operations,
		       struct kgost_error *err);

#endif
