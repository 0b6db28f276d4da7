/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Converting ASN.1 values to and from text. */
#ifndef KG_X509_TEXT_H
#define KG_X509_TEXT_H

#include "userspace/lib/x509/bytes.h"

/*
 * Appends the contents as UTF-8, or returns KGOST_UNSUPPORTED if they are not
 * text.
 */
int kg_string_decode(const struct ber *string, struct kgost_buf *out,
		     struct kgost_error *err);

/* As kg_string_decode(), but other values become "#" and their DER in hex. */
int kg_value_text(const struct ber *value, struct kgost_buf *out,
		  struct kgost_error *err);

int kg_hex_append(struct kgost_bytes bytes, struct kgost_buf *out,
		  struct kgost_error *err);

/* Returns the contents of @buf as a string, even if it is empty. */
static inline const char *kg_buf_text(const struct kgost_buf *buf)
{
	return buf->len ? (const char *)buf->data : "";
}

bool kg_is_ascii(struct kgost_bytes text);

/*
 * Finds @name in @names, ignoring case and NULL entries, and sets @index. If it
 * is not there, returns KGOST_ARGUMENT with a list of the choices.
 */
int kg_choose(const char *const *names, size_t count, const char *what,
	      const char *name, unsigned int *index, struct kgost_error *err);

#endif
