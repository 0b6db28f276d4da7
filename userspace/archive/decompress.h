/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Undoing whatever compression a stream's first bytes announce. */
#ifndef KG_ARCHIVE_DECOMPRESS_H
#define KG_ARCHIVE_DECOMPRESS_H

#include <kgost/io.h>

struct kg_decompressor;

/* @plain is valid until @decompressor is freed. Free that whatever the result. */
int kg_decompress(struct kg_decompressor **decompressor,
		  struct kgost_source *input, struct kgost_source **plain,
		  struct kgost_error *err);
void kg_decompressor_free(struct kg_decompressor *decompressor);

#endif
