/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Converts between bytes and GMime's objects. Every object starts in one of the
 * functions here that parse or create, and they initialise GMime.
 */
#ifndef KG_SMIME_MIME_H
#define KG_SMIME_MIME_H

#include <gmime/gmime.h>
#include <kgost/smime.h>

#include "userspace/smime/lines.h"

/* These refuse text that is past the limits. The result is a new reference. */
int kg_mime_parse_message(GMimeMessage **message, struct kgost_bytes text,
			  struct kgost_error *err);
int kg_mime_parse_part(GMimeObject **part, struct kgost_bytes text,
		       struct kgost_error *err);

/* A message with no body. */
GMimeMessage *kg_mime_new_message(void);

/* A part with a copy of @content. With a @name it is an attachment, in base64. */
GMimeObject *kg_mime_new_part(const char *type, const char *subtype,
			      const char *name, struct kgost_bytes content);

/* Replaces the body of @message, which takes over the reference to @body. */
void kg_mime_set_body(GMimeMessage *message, GMimeObject *body);

/* Gives @part a copy of @content, which has no transfer encoding. */
void kg_mime_set_content(GMimePart *part, struct kgost_bytes content);

/* Appends the content of @part, without its transfer encoding. */
int kg_mime_content(GMimePart *part, struct kgost_buf *out,
		    struct kgost_error *err);

/* Appends @object, with CRLF at the end of each line. */
int kg_mime_print(GMimeObject *object, struct kgost_buf *out,
		  struct kgost_error *err);

#endif
