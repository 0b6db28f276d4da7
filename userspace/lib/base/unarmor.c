// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/base/unarmor.h"

#include <inttypes.h>

#include "userspace/lib/base/error.h"
#include "userspace/lib/base/range.h"

#define END (-1)
#define NOT_ASCII 0xff
#define MAX_LABEL 128

static size_t unit_size(const struct kg_unarmor *text)
{
	return text->encoding == KG_TEXT_BYTES ? 1 : 2;
}

static int refill(struct kg_unarmor *text, struct kgost_error *err)
{
	text->pos = 0;
	text->read_error = kgost_read(text->source, text->raw,
				      sizeof(text->raw), &text->len, err);
	text->raw_used = max_t(size_t, text->raw_used, text->len);
	return text->read_error;
}

int kg_unarmor_start(struct kg_unarmor *text, struct kgost_source *source,
		     struct kgost_error *err)
{
	text->source = source;
	text->encoding = KG_TEXT_BYTES;
	text->bare = text->in_body = false;
	text->bit_count = 0;
	text->line = 1;
	return refill(text, err);
}

static u8 char_at(const struct kg_unarmor *text, size_t pos)
{
	const u8 *p = text->raw + pos;
	const bool big = text->encoding == KG_TEXT_UTF16BE;

	if (text->encoding == KG_TEXT_BYTES)
		return *p;
	return p[!big] ? NOT_ASCII : p[big];
}

/* The buffer's size is even, so it never ends inside a unit of UTF-16. */
static inline int next_char(struct kg_unarmor *text, struct kgost_error *err)
{
	u8 c;

	if (text->pos + unit_size(text) > text->len &&
	    (text->read_error || text->len < sizeof(text->raw) ||
	     refill(text, err) || text->len < unit_size(text)))
		return END;
	c = char_at(text, text->pos);
	text->pos += unit_size(text);
	text->line += c == '\n';
	return c;
}

/* Ctrl-Z ends a DOS file. */
static bool is_space(int c)
{
	return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x1a;
}

/*
 * Returns the digit's value, or -1 if @c is not a digit. The text may encode a
 * key, so this uses arithmetic and not a table.
 */
static int from_base64(u8 c)
{
	return -1 + (kg_in_range(c, 'A', 'Z') & (c - 'A' + 1)) +
	       (kg_in_range(c, 'a', 'z') & (c - 'a' + 27)) +
	       (kg_in_range(c, '0', '9') & (c - '0' + 53)) +
	       (kg_in_range(c, '+', '+') & 63) +
	       (kg_in_range(c, '/', '/') & 64);
}

bool kg_unarmor_detect(struct kg_unarmor *text, char *head, size_t size)
{
	bool only_base64 = true;
	size_t len = 0;

	text->encoding = kg_text_encoding(text->raw, text->len, &text->pos);
	for (size_t pos = text->pos;
	     pos + unit_size(text) <= text->len && len < size - 1;
	     pos += unit_size(text)) {
		const u8 c = char_at(text, pos);

		/* Allow a NUL at the very end, which some programs write. */
		if (!c && pos + 2 * unit_size(text) <= text->len)
			return false;
		if (len || !is_space(c))
			head[len++] = c;
		if (only_base64 && from_base64(c) < 0)
			only_base64 = !c || c == '=' || is_space(c);
	}
	head[len] = 0;
	/* In base64, the tag 0x30 starts with 'M'. */
	text->bare = only_base64 && head[0] == 'M';
	return true;
}

/* Reads at most @limit characters, and stops after @word, of 1 to 8 bytes. */
static bool skip_past(struct kg_unarmor *text, const char *word, size_t limit,
		      struct kgost_error *err)
{
	const u64 mask = UINT64_MAX >> (64 - 8 * strlen(word));
	u64 wanted = 0, seen = 0;
	int c;

	while (*word)
		wanted = wanted << 8 | *word++;
	while (limit-- && (c = next_char(text, err)) != END) {
		seen = seen << 8 | c;
		if ((seen & mask) == wanted)
			return true;
	}
	return false;
}

static int bad_line(const struct kg_unarmor *text, const char *problem,
		    struct kgost_error *err)
{
	if (text->read_error)
		return text->read_error;
	return kg_fail(err, KGOST_MALFORMED,
		       "malformed %s: line %" PRIu64 " %s",
		       text->bare ? "base64" : "PEM", text->line, problem);
}

int kg_unarmor_next(struct kg_unarmor *text, struct kgost_error *err)
{
	text->bit_count = 0;
	text->in_body = skip_past(text, "---BEGIN", KG_PEM_MAX_PREAMBLE, err);
	if (text->in_body && !skip_past(text, "-----", MAX_LABEL, err))
		return bad_line(text, "does not end the label with -----", err);
	if (!text->in_body && next_char(text, err) != END)
		return kg_fail(err, KGOST_LIMIT,
			       "no PEM block in %zu MiB of text",
			       KG_PEM_MAX_PREAMBLE >> 20);
	return text->read_error;
}

/*
 * Handles padding, white space and the end of the body; the rest is an error.
 */
static int handle_non_digit(struct kg_unarmor *text, int c,
			    struct kgost_error *err)
{
	if (c == '=')
		text->bit_count = 0;
	if (c == '=' || is_space(c) || (!c && text->bare))
		return 0;
	if (c == END && !text->bare)
		return bad_line(text, "ends the file, and END is missing", err);
	if (c == '-' && !text->bare && !skip_past(text, "-END", 7, err)) {
		if (text->read_error)
			return text->read_error;
		return kg_advise(err, KGOST_REMEDY_CONVERT_TO_PKCS8,
				 bad_line(text, "is neither base64 nor END",
					  err));
	}
	if (c != END && (c != '-' || text->bare))
		return bad_line(text, "has a character that is not base64",
				err);
	text->in_body = false;
	return text->read_error;
}

int kg_unarmor_read(struct kg_unarmor *text, u8 *out, size_t len, size_t *got,
		    struct kgost_error *err)
{
	size_t n = 0;
	int ret = 0;

	while (!ret && n < len && text->in_body) {
		const int c = next_char(text, err);
		const int value = from_base64(c);

		if (value < 0) {
			ret = handle_non_digit(text, c, err);
			continue;
		}
		text->bits = text->bits << 6 | value;
		text->bit_count += 6;
		if (text->bit_count >= 8) {
			text->bit_count -= 8;
			out[n++] = text->bits >> text->bit_count;
		}
	}
	*got = n;
	return ret;
}
