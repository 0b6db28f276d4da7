/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What module sign, attach and strip share. */
#ifndef CLI_MODULE_EDIT_H
#define CLI_MODULE_EDIT_H

#include "userspace/cli/options/integrity.h"

/* clang-format off */
#define OPT_BUILT_IN \
	{ "built-in", .help = "the kernel has kgost built in, so can check any module" }
/* clang-format on */

/*
 * Makes an editor that has OPT_BUILT_IN and SOURCE_DATE_EPOCH applied. It prints
 * the reason and gives NULL if it cannot. The caller frees the editor.
 */
struct kgost_module_editor *cli_module_editor(const struct cli_args *args);

/*
 * Edits the modules that the operands name, and gives the exit status. @done is
 * the word that -v prints for each.
 */
int cli_edit_modules(const struct cli_args *args,
		     const struct kgost_module_editor *editor,
		     const char *done);

#endif
