/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the library does with an output beyond <kgost/io.h>. */
#ifndef KG_OUTPUT_H
#define KG_OUTPUT_H

#include <kgost/io.h>

/* Gives the file a modification time of at most @seconds, when it is committed. */
void kg_output_clamp_time(struct kgost_sink *output, int64_t seconds);

/*
 * Does the same to the folder that holds @path, whose time a replacement changes.
 * Only the folder's owner can, so a failure is ignored.
 */
void kg_clamp_folder_time(const char *path, int64_t seconds);

/* Atomically makes @path a hard link to @file. Symbolic links are followed. */
int kg_replace_with_link(const char *file, const char *path,
			 struct kgost_error *err);

#endif
