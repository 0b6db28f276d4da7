// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking, escaping and converting text. */
#include "userspace/lib/base/text.h"

#include <iconv.h>

#include "userspace/lib/base/memory.h"

/* Decodes one character and returns its size, or 0 if it is not UTF-8. */
static size_t utf8_next(const u8 *p, size_t len, u32 *c)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t size;

	*c = p[0];
	if (*c < 0x80)
		return 1;
	size = *c >= 0xf0 ? 4 : *c >= 0xe0 ? 3 : 2;
	if (*c < 0xc0 || *c > 0xf4 || size > len)
		return 0;
	*c &= 0x7f >> size;
	for (size_t i = 1; i < size; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return 0;
		*c = *c << 6 | (p[i] & 0x3f);
	}
	if (*c < least[size] || *c > 0x10ffff || (*c >= 0xd800 && *c < 0xe000))
		return 0;
	return size;
}

bool kgost_is_utf8(const void *text, size_t len)
{
	size_t size = 1;
	u32 c;

	for (const u8 *p = text; len && size; p += size, len -= size)
		size = utf8_next(p, len, &c);
	return size;
}

/* Refuses control characters, line separators and bidirectional controls. */
static bool is_safe_to_print(u32 c)
{
	return c >= 0x20 && !(c >= 0x7f && c < 0xa0) && c != 0x61c &&
	       c != 0x200e && c != 0x200f && !(c >= 0x2028 && c <= 0x202e) &&
	       !(c >= 0x2066 && c <= 0x2069);
}

int kgost_escape(const void *text, size_t len, struct kgost_buf *out,
		 struct kgost_error *err)
{
	const u8 *p = text;
	int ret = kg_buf_reserve(out, len, err);

	for (size_t done = 0, n, size; !ret && done < len; done += n) {
		char escape[5] = "\\x";
		u32 c;

		for (n = 0; done + n < len; n += size) {
			size = utf8_next(p + done + n, len - done - n, &c);
			if (!size || !is_safe_to_print(c))
				break;
		}
		if (n) {
			ret = kgost_buf_append(out, p + done, n, err);
			continue;
		}
		kgost_hex(escape + 2, p + done, ++n);
		ret = kgost_buf_append(out, escape, strlen(escape), err);
	}
	return ret;
}

enum kg_encoding kg_text_encoding(const u8 *text, size_t len, size_t *mark_len)
{
	size_t high[2] = { 0 }, zeros[2] = { 0 }, units = 0;

	*mark_len = 0;
	if (len >= 3 && !memcmp(text, "\xef\xbb\xbf", 3)) {
		*mark_len = 3;
		return KG_TEXT_BYTES;
	}
	if (len >= 2 && text[0] >= 0xfe && text[0] + text[1] == 0xfe + 0xff) {
		*mark_len = 2;
		return text[0] == 0xff ? KG_TEXT_UTF16LE : KG_TEXT_UTF16BE;
	}
	/*
	 * Without a mark, UTF-16 shows in its high bytes: they are 0 for Latin
	 * letters, and 4 for Cyrillic ones.
	 */
	for (size_t i = 0; i + 1 < len && units < 64; i += 2, units++) {
		for (int side = 0; side < 2; side++) {
			high[side] += !(text[i + side] & ~4);
			zeros[side] += !text[i + side];
		}
	}
	if (high[1] * 4 > units * 3 && zeros[0] * 8 < units)
		return KG_TEXT_UTF16LE;
	if (high[0] * 4 > units * 3 && zeros[1] * 8 < units)
		return KG_TEXT_UTF16BE;
	return KG_TEXT_BYTES;
}

int kgost_text_convert(const char *from, const char *to, const void *text,
		       size_t len, struct kgost_buf *out,
		       struct kgost_error *err)
{
	iconv_t converter = iconv_open(to, from);
	char *in = (char *)text, *next;
	size_t left = len, room;
	int ret;

	if ((intptr_t)converter == -1)
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "this system cannot convert text from %s to %s",
			       from, to);
	do {
		ret = kg_buf_reserve(out, left + 16, err);
		if (ret || !left)
			break;
		next = (char *)out->data + out->len;
		room = out->size - out->len - 1;
		if (iconv(converter, &in, &left, &next, &room) == (size_t)-1 &&
		    errno != E2BIG)
			ret = kg_fail(
				err, KGOST_MALFORMED,
				"the text cannot be converted from %s to %s, at byte %zu",
				from, to, len - left);
		out->len = next - (char *)out->data;
		*next = 0;
	} while (!ret);
	iconv_close(converter);
	return ret;
}

int kgost_text_decode(struct kgost_buf *text, struct kgost_error *err)
{
	struct kgost_buf utf8 = { 0 };
	size_t mark;
	const enum kg_encoding encoding =
		kg_text_encoding(text->data, text->len, &mark);
	int ret;

	if (encoding == KG_TEXT_BYTES) {
		if (mark) {
			text->len -= mark;
			memmove(text->data, text->data + mark, text->len);
			text->data[text->len] = 0;
		}
		return 0;
	}
	ret = kgost_text_convert(
		encoding == KG_TEXT_UTF16LE ? "UTF-16LE" : "UTF-16BE", "UTF-8",
		text->data + mark, text->len - mark, &utf8, err);
	if (ret) {
		kgost_buf_free(&utf8);
		return ret;
	}
	kgost_buf_free(text);
	*text = utf8;
	return 0;
}
