/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A reader for BER that is too large for memory. Small elements are copied into
 * memory, for asn1/ber.h to parse. The one large string, the content, is read
 * as a source.
 */
#ifndef KG_CMS_STREAM_H
#define KG_CMS_STREAM_H

#include <kgost/io.h>

#include "userspace/lib/base/asn1.h"

struct kg_stream {
	struct kgost_source string; /* after kg_stream_string() */
	struct kgost_source *source;
	u64 offset; /* of the next byte, in the message */
	size_t taken; /* the total that was copied into memory */

	/* The elements that are open. Level 0 is the stream itself. */
	struct {
		u64 end; /* if indefinite, the end of the enclosing level */
		bool indefinite;
	} level[BER_MAX_DEPTH + 1];
	unsigned int depth;

	unsigned int string_depth;
	u64 piece_left;

	size_t pos, len;
	u8 buf[64 << 10];
};

void kg_stream_init(struct kg_stream *s, struct kgost_source *source);

/*
 * Reads the next header without consuming it. Its tag is 0 at the end of the
 * enclosing element.
 */
int kg_stream_peek(struct kg_stream *s, struct ber_header *h,
		   struct kgost_error *err);

int kg_stream_enter(struct kg_stream *s, u32 tag, const char *field,
		    struct kgost_error *err);
/*
 * Leaves open elements until @depth remain. They must have been read in full.
 */
int kg_stream_leave(struct kg_stream *s, unsigned int depth,
		    struct kgost_error *err);

/* Appends the next element, as received. */
int kg_stream_take(struct kg_stream *s, struct kgost_buf *out,
		   struct kgost_error *err);

/*
 * Starts reading a primitive or constructed string with @tag. The caller must
 * then read @s->string to its end.
 */
int kg_stream_string(struct kg_stream *s, u32 tag, const char *field,
		     struct kgost_error *err);

#endif
