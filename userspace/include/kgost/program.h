/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Telling the files that an IMA policy appraises from mere data. */
#ifndef KGOST_PROGRAM_H
#define KGOST_PROGRAM_H

#include <kgost/base.h>

KGOST_BEGIN_DECLS

/* How much of the start of a file kgost_is_program() looks at. */
#define KGOST_PROGRAM_HEAD_SIZE 18

/*
 * A program is a regular file that has an execute permission, or that is an ELF
 * executable or shared library. @mode is the file's st_mode, and @head has its
 * first @len bytes.
 */
bool kgost_is_program(uint32_t mode, const void *head, size_t len);

/*
 * The same for the file at @path. A file that cannot be read counts as a program,
 * so that the caller goes on to report the fault.
 */
bool kgost_is_program_file(const char *path);

KGOST_END_DECLS

#endif
