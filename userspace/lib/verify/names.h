/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a file's name says about it, from the one table of suffixes. */
#ifndef KG_VERIFY_NAMES_H
#define KG_VERIFY_NAMES_H

#include <kgost/object.h>
#include <limits.h>

/*
 * Whether the file at @path may be verified as @kind. Only the name says what
 * the user expects, since the sender chooses the contents.
 */
bool kg_name_suits(const char *path, enum kgost_kind kind);

/* Whether @path ends in the suffix of a signature, such as ".sig" or ".sig.pem". */
bool kg_is_signature_name(const char *path);

/* As kgost_content_beside(), but into @content. False if there is none. */
bool kg_find_content(const char *signature, char content[PATH_MAX]);

/*
 * Finds the next regular file that is named as a signature of @path, whatever it
 * holds. @cursor starts at 0. False if there are no more.
 */
bool kg_next_signature_name(const char *path, size_t *cursor,
			    char signature[PATH_MAX]);

#endif
