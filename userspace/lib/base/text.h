/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Detecting the encoding of a text. */
#ifndef KG_TEXT_H
#define KG_TEXT_H

#include <kgost/text.h>

enum kg_encoding {
	KG_TEXT_BYTES, /* UTF-8, or an older superset of ASCII */
	KG_TEXT_UTF16LE,
	KG_TEXT_UTF16BE,
};

/*
 * Guesses the encoding from the first bytes. @mark_len gets the size of the
 * byte-order mark, or 0.
 */
enum kg_encoding kg_text_encoding(const uint8_t *text, size_t len,
				  size_t *mark_len);

#endif
