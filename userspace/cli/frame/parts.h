/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reaching the optional parts, which kgost is not linked with. */
#ifndef CLI_PARTS_H
#define CLI_PARTS_H

#include <kgost/part.h>

/*
 * Tells the library where the parts that belong to this program are. Only commands
 * that may need a part call it, as it would add 3% to the start of the others.
 */
void cli_locate_parts(void);

/*
 * A part's functions are listed once, in a macro that applies its argument to each
 * name. These two turn that list into the members of a struct, and into the rows
 * that fill in the variable `functions` of that type.
 */
#define CLI_PART_MEMBER(name) typeof(name) *(name);
#define CLI_PART_IMPORT(name) { #name, &functions.name },

struct cli_import {
	const char *name; /* NULL ends a list */
	void *pointer; /* the function pointer to fill in */
};

int cli_import_part(enum kgost_part part, const struct cli_import *imports,
		    struct kgost_error *err);

#endif
