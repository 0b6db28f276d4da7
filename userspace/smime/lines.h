/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Mail as lines of bytes. A signature covers a part exactly as it was sent, so
 * the part is cut out of the text, and not printed from a parser's tree.
 */
#ifndef KG_SMIME_LINES_H
#define KG_SMIME_LINES_H

#include <kgost/x509.h>

/* Skips what precedes the header: empty lines, and the "From " line of mbox. */
struct kgost_bytes kg_mail_skip_to_header(struct kgost_bytes text);

/* The length of the header, with its empty line, or 0 if @text is not mail. */
size_t kg_mail_header_size(struct kgost_bytes text);

/*
 * Gives KGOST_LIMIT for a text that would cost the MIME parser too much time,
 * memory or stack.
 */
int kg_mail_check_limits(struct kgost_bytes text, struct kgost_error *err);

/* Finds the two parts of a multipart/signed in its @body. */
int kg_mail_split_signed(struct kgost_bytes body, const char *boundary,
			 struct kgost_bytes part[2], struct kgost_error *err);

/* Appends @text with CRLF at the end of each line (RFC 8551, 3.1.1). */
int kg_mail_to_crlf(struct kgost_bytes text, struct kgost_buf *out,
		    struct kgost_error *err);

/*
 * Undoes what an editor may have done in saving @text: it drops a byte-order mark,
 * converts UTF-16 to UTF-8, and turns CR into LF if there is no LF.
 */
int kg_mail_decode_text(struct kgost_buf *text, struct kgost_error *err);

/* The data of the result is never NULL. */
static inline struct kgost_bytes bytes_of(const struct kgost_buf *buf)
{
	return (struct kgost_bytes){ buf->data ?: (const uint8_t *)"",
				     buf->len };
}

#endif
