/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Streaming compression and decompression of modules, with xz, zstd or gzip. */
#ifndef KG_INTEGRITY_COMPRESS_H
#define KG_INTEGRITY_COMPRESS_H

#include <kgost/module.h>

/*
 * Sets @format from the suffix of @path. Returns false if that is not a
 * module's.
 */
bool kg_compression_by_name(const char *path, enum kgost_compression *format);

/*
 * Opens a source that reads @from, decompressing if needed. It cannot rewind.
 */
int kg_unpack_open(struct kgost_source **unpack, enum kgost_compression *format,
		   struct kgost_source *from, struct kgost_error *err);
/*
 * Once @unpack has been read to its end, says why the kernel's own decompressor
 * would not give the same bytes, or gives NULL. kmod's has no such limits.
 */
const char *kg_unpack_kernel_fault(const struct kgost_source *unpack);
/* @unpack may be NULL. */
void kg_unpack_close(struct kgost_source *unpack);

int kg_pack_open(struct kgost_sink **pack, enum kgost_compression format,
		 struct kgost_sink *to, struct kgost_error *err);
/* Finishes the stream if @code is 0, and frees @pack, which may be NULL. */
int kg_pack_close(struct kgost_sink *pack, int code, struct kgost_error *err);

#endif
