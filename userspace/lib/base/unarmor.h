/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading base64, bare or in PEM, from a stream of text. */
#ifndef KG_UNARMOR_H
#define KG_UNARMOR_H

#include <kgost/io.h>

#include "kmod/core/port.h"
#include "userspace/lib/base/text.h"

/* The most text that may stand before a PEM block. */
#define KG_PEM_MAX_PREAMBLE ((size_t)16 << 20)

struct kg_unarmor {
	struct kgost_source *source;
	enum kg_encoding encoding;
	int read_error; /* the code with which the source failed, or 0 */
	bool bare; /* no BEGIN and END lines */
	bool in_body;
	u32 bits, bit_count; /* decoded, but not yet returned */
	u64 line;
	size_t pos, len; /* of the text in @raw */
	size_t raw_used; /* how much of @raw must be wiped */
	u8 raw[64 << 10];
};

/* Starts on @source, reading as much as fits in @text->raw. */
int kg_unarmor_start(struct kg_unarmor *text, struct kgost_source *source,
		     struct kgost_error *err);

/*
 * Detects the encoding, and whether the text is bare base64. Copies @text->raw
 * to @head, one byte for each character and without leading white space.
 * Returns false if the data is not text.
 */
bool kg_unarmor_detect(struct kg_unarmor *text, char *head, size_t size);

/* Goes past the next BEGIN line; @text->in_body then says if there was one. */
int kg_unarmor_next(struct kg_unarmor *text, struct kgost_error *err);

/* Decodes @len bytes, or fewer at the end of the body. */
int kg_unarmor_read(struct kg_unarmor *text, u8 *out, size_t len, size_t *got,
		    struct kgost_error *err);

#endif
