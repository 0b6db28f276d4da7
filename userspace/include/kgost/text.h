/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Decoding and escaping text; hexadecimal; times. */
#ifndef KGOST_TEXT_H
#define KGOST_TEXT_H

#include <kgost/base.h>

KGOST_BEGIN_DECLS

bool kgost_is_utf8(const void *text, size_t len);

/*
 * Appends @text with \xNN in place of each byte of a control character, of a
 * character that changes the direction of text, and of what is not UTF-8.
 */
int kgost_escape(const void *text, size_t len, struct kgost_buf *out,
		 struct kgost_error *err);

/* Drops a byte-order mark, and turns UTF-16, marked or not, into UTF-8. */
int kgost_text_decode(struct kgost_buf *text, struct kgost_error *err);

/* Appends @len bytes converted between two of iconv's encodings. */
int kgost_text_convert(const char *from, const char *to, const void *text,
		       size_t len, struct kgost_buf *out,
		       struct kgost_error *err);

/* Writes 2 * @len lower-case digits and a NUL. Returns @hex. */
char *kgost_hex(char *hex, const void *data, size_t len);
/* Decodes @hex and appends it. White space and colons are skipped. */
int kgost_unhex(const char *hex, size_t len, struct kgost_buf *out,
		struct kgost_error *err);

/* Times are seconds since 1970, written as "2024-05-01T12:00:00Z". */
#define KGOST_TIME_TEXT_SIZE 32
char *kgost_time_text(char text[KGOST_TIME_TEXT_SIZE], int64_t seconds);
/* Parses an ISO 8601 date, or date and time. The default zone is UTC. */
int kgost_time_parse(const char *text, int64_t *seconds,
		     struct kgost_error *err);

KGOST_END_DECLS

#endif
