/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Prints a JSON tree as indented text. */
#ifndef CLI_TREE_H
#define CLI_TREE_H

#include <jansson.h>

/* Prints the members of @object, indented by @indent columns. */
void cli_print_tree(json_t *object, int indent);

#endif
