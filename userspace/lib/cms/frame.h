/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Writes a message around content that is streamed. All five types are
 *
 *	SEQUENCE { type, [0] { SEQUENCE {
 *		head, SEQUENCE { inner, [0] content }, tail } } }
 */
#ifndef KG_CMS_FRAME_H
#define KG_CMS_FRAME_H

#include <kgost/io.h>

#include "userspace/lib/base/asn1.h"

struct kg_cms_frame {
	struct der head, inner, tail;
	u64 size; /* of the content, or KGOST_SIZE_UNKNOWN */
	bool detached;
	struct kgost_sink sink; /* receives the content */

	enum kg_oid type;
	struct kgost_sink *out;
	u64 written;
};

/* Call kg_cms_frame_close() afterwards, whatever happens. */
void kg_cms_frame_init(struct kg_cms_frame *frame, enum kg_oid type, u64 size,
		       struct kgost_sink *out);

/*
 * Writes what comes before the content. If the content's size is known, the
 * tail must already have its final length. It may be a placeholder that is
 * rewritten before the frame is closed.
 */
int kg_cms_frame_begin(struct kg_cms_frame *frame, struct kgost_error *err);

/* Writes the rest if @code is 0, and frees the frame. */
int kg_cms_frame_close(struct kg_cms_frame *frame, int code,
		       struct kgost_error *err);

#endif
