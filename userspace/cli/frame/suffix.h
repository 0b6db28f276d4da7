/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a file's name says that it is. */
#ifndef CLI_SUFFIX_H
#define CLI_SUFFIX_H

#include <kgost/object.h>

/*
 * Whether the file at @path may be verified as @kind. The name is all that
 * says what the user expects, and the contents are the sender's to choose.
 */
bool cli_name_suits(const char *path, enum kgost_kind kind);

#endif
