/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Looking at the first bytes of a stream that cannot be rewound. */
#ifndef KG_ARCHIVE_PEEK_H
#define KG_ARCHIVE_PEEK_H

#include <kgost/io.h>

#include "userspace/lib/base/error.h"

struct kg_peek {
	struct kgost_source source; /* the whole stream, from its first byte */
	struct kgost_source *input;
	u8 head[512]; /* as much as a tar header */
	size_t len, position;
};

int kg_peek_start(struct kg_peek *peek, struct kgost_source *input,
		  struct kgost_error *err);

/* Whether the stream has the bytes of the string @magic at @offset. */
bool kg_peek_has(const struct kg_peek *peek, size_t offset, const char *magic);

#endif
