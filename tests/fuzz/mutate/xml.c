// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Changes one piece of an XML text, and leaves its tags balanced. */
#include <ctype.h>

#include "tests/fuzz/mutate/mutate.h"

enum piece {
	ELEMENT,
	TEXT,
	ATTRIBUTE,
	VALUE
};

/* The first @c from @p on, or @end. */
static const u8 *find(const u8 *p, const u8 *end, u8 c)
{
	return memchr(p, c, end - p) ?: end;
}

static const u8 *element_end(const u8 *p, const u8 *end)
{
	int depth = 0;

	do {
		const u8 *open = find(p, end, '<');

		p = find(open, end, '>');
		if (p == end)
			return end;
		if (open[1] == '/')
			depth--;
		else if (open[1] != '?' && open[1] != '!' && p[-1] != '/')
			depth++;
		p++;
	} while (depth > 0);
	return p;
}

static bool starts(enum piece piece, const u8 *p)
{
	if (piece == ELEMENT)
		return p[0] == '<' && p[1] != '/';
	if (piece == TEXT)
		return p[0] == '>';
	return p[0] == '=' && p[1] == '"';
}

/* One @piece of @text; its data is NULL if there is none. */
static struct kgost_bytes draw(enum piece piece, struct kgost_bytes text)
{
	const u8 *end = text.data + text.len, *from = NULL, *to;
	size_t tickets = 0;

	for (const u8 *p = text.data; end - p > 2; p++)
		if (starts(piece, p) && !mutate_below(++tickets))
			from = p;
	if (!from)
		return (struct kgost_bytes){ 0 };

	if (piece == ELEMENT) {
		to = element_end(from, end);
	} else if (piece == TEXT) {
		to = find(++from, end, '<');
	} else if (piece == VALUE) {
		from += 2;
		to = find(from, end, '"');
	} else {
		to = find(from + 2, end - 1, '"') + 1;
		while (from > text.data && !isspace(*from))
			from--;
	}
	return (struct kgost_bytes){ from, to - from };
}

void mutate_xml(struct der *out, struct kgost_bytes in,
		struct kgost_bytes donor)
{
	static const char *const markup[] = {
		"<!--c-->",
		"<?p i?>",
		"<![CDATA[<]]>",
		"&#13;",
		"&amp;",
		"\r\n",
		"<a/>",
		"<a xmlns=\"\"/>",
		"<n:a xmlns:n=\"urn:n\" Id=\"a\"/>",
	};
	const enum piece piece = mutate_below(VALUE + 1);
	const struct kgost_bytes old = draw(piece, in);
	struct kgost_bytes fresh = draw(piece, donor);

	if (!old.data)
		return;
	if (!fresh.data && piece == TEXT && mutate_below(2)) {
		fresh.data = (const u8 *)mutate_choice(markup);
		fresh.len = strlen((const char *)fresh.data);
	}
	kg_der_raw(out, in.data, old.data - in.data);
	if (fresh.data) {
		kg_der_raw(out, old.data, mutate_below(3) ? 0 : old.len);
		kg_der_raw(out, fresh.data, fresh.len);
	} else if (piece == ELEMENT || !mutate_below(3)) {
		mutate_repeat(out, old);
	} else {
		mutate_bytes(out, old);
	}
	kg_der_raw(out, old.data + old.len,
		   in.data + in.len - (old.data + old.len));
}
