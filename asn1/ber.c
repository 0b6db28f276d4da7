// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The structure of BER: headers, elements and constructed strings (X.690, 8.1).
 */
#include "asn1/ber.h"

#define HIGH_TAG 0x1f
#define END_OF_CONTENTS_SIZE 2

int kg_ber_parse_header(struct ber_header *h, const u8 *p, size_t len)
{
	size_t n = 1, count;

	if (len < 2)
		return -EAGAIN;
	h->tag = p[0];
	if ((p[0] & HIGH_TAG) == HIGH_TAG) {
		do {
			if (n == sizeof(h->tag))
				return -EBADMSG;
			if (n + 1 == len)
				return -EAGAIN;
			h->tag |= (u32)p[n] << 8 * n;
		} while (p[n++] & 0x80);
	}

	h->len = p[n++];
	h->indefinite = h->len == 0x80;
	if ((h->indefinite && !(h->tag & BER_CONSTRUCTED)) ||
	    (!h->tag && h->len))
		return -EBADMSG;
	if (h->len & 0x80) {
		count = h->len & 0x7f;
		if (count > sizeof(h->len))
			return -EBADMSG;
		if (count > len - n)
			return -EAGAIN;
		for (h->len = 0; count; count--)
			h->len = h->len << 8 | p[n++];
	}
	h->size = n;
	return 0;
}

static void fail_at(struct ber_doc *doc, const u8 *where, const char *field,
		    const char *problem)
{
	if (doc->problem)
		return;
	doc->problem = problem;
	doc->field = field;
	doc->offset = where - doc->start;
}

void kg_ber_fail(const struct ber *at, const char *problem)
{
	fail_at(at->doc, at->raw, at->field, problem);
}

struct ber kg_ber_open(struct ber_doc *doc, const u8 *data, size_t len)
{
	const u8 *start = data ? data : (const u8 *)"";

	*doc = (struct ber_doc){ .start = start };
	return (struct ber){
		.doc = doc,
		.field = "the input",
		.raw = start,
		.raw_len = len,
		.data = start,
		.len = len,
	};
}

static struct ber absent(const struct ber *in, const char *field)
{
	const u8 *here = in->data + in->pos;

	return (struct ber){
		.doc = in->doc, .field = field, .raw = here, .data = here
	};
}

/* Reads the header at @pos, whose contents must lie within @in. */
static bool header_at(const struct ber *in, size_t pos, const char *field,
		      struct ber_header *h)
{
	const int ret = kg_ber_parse_header(h, in->data + pos, in->len - pos);

	if (!ret && h->len <= in->len - pos - h->size)
		return true;
	fail_at(in->doc, in->data + pos, field,
		ret == -EBADMSG ? "has a bad tag or length" : "is cut short");
	return false;
}

/* Finds the end-of-contents octets of the element whose contents are at @pos. */
static size_t indefinite_end(const struct ber *in, size_t pos,
			     const char *field)
{
	unsigned int depth = 1;
	struct ber_header h;

	for (; header_at(in, pos, field, &h); pos += h.size + h.len) {
		if (!h.tag && !--depth)
			break;
		if (h.indefinite && ++depth > BER_MAX_DEPTH) {
			fail_at(in->doc, in->data + pos, field,
				"is nested too deeply");
			break;
		}
	}
	return pos;
}

u32 kg_ber_peek(const struct ber *in)
{
	struct ber_header h;

	if (!kg_ber_more(in) || !header_at(in, in->pos, in->field, &h))
		return 0;
	return h.tag;
}

struct ber kg_ber_any(struct ber *in, const char *field)
{
	struct ber item = absent(in, field);
	struct ber_header h;
	size_t start;

	if (!kg_ber_more(in)) {
		kg_ber_fail(&item, "is missing");
		return item;
	}
	if (!header_at(in, in->pos, field, &h))
		return item;
	if (!h.tag)
		kg_ber_fail(&item, "has a bad tag or length");
	start = in->pos + h.size;
	if (h.indefinite)
		h.len = indefinite_end(in, start, field) - start;
	if (!kg_ber_ok(in))
		return item;

	item.tag = h.tag;
	item.data = in->data + start;
	item.len = h.len;
	item.raw_len = h.size + h.len + h.indefinite * END_OF_CONTENTS_SIZE;
	in->pos += item.raw_len;
	return item;
}

/* Reads an element whose tag equals @tag, apart from the bits in @ignored. */
static struct ber get_masked(struct ber *in, u32 tag, u32 ignored,
			     const char *field)
{
	const struct ber item = kg_ber_any(in, field);

	if ((item.tag | ignored) == (tag | ignored))
		return item;
	kg_ber_fail(&item, "has the wrong type");
	return absent(in, field);
}

struct ber kg_ber_get(struct ber *in, u32 tag, const char *field)
{
	return get_masked(in, tag, 0, field);
}

struct ber kg_ber_optional(struct ber *in, u32 tag, const char *field)
{
	return kg_ber_peek(in) == tag ? kg_ber_any(in, field) :
					absent(in, field);
}

void kg_ber_end(const struct ber *in)
{
	if (kg_ber_more(in))
		fail_at(in->doc, in->data + in->pos, in->field,
			"has data after its end");
}

/*
 * Checks the pieces of @string, copies them to @out unless that is NULL, and
 * returns their length. Only the primitive pieces matter, so the walk steps
 * into the others and needs no stack.
 */
static size_t join_pieces(const struct ber *string, u8 *out)
{
	size_t pos = 0, len = 0;
	struct ber_header h;

	if (!(string->tag & BER_CONSTRUCTED)) {
		if (out && string->len)
			memcpy(out, string->data, string->len);
		return string->len;
	}
	while (pos < string->len && header_at(string, pos, string->field, &h)) {
		if (h.tag && (h.tag & ~BER_CONSTRUCTED) != BER_OCTET_STRING) {
			fail_at(string->doc, string->data + pos, string->field,
				"has a piece of the wrong type");
			break;
		}
		pos += h.size;
		if (h.tag != BER_OCTET_STRING)
			continue;
		if (out && h.len)
			memcpy(out + len, string->data + pos, h.len);
		len += h.len;
		pos += h.len;
	}
	return len;
}

struct ber kg_ber_get_string(struct ber *in, u32 tag, const char *field)
{
	const struct ber string = get_masked(in, tag, BER_CONSTRUCTED, field);

	join_pieces(&string, NULL);
	return kg_ber_ok(in) ? string : absent(in, field);
}

size_t kg_ber_flatten(const struct ber *string, u8 *out)
{
	return join_pieces(string, out);
}

void kg_ber_get_bytes(struct ber *in, u32 tag, const char *field, u8 *out,
		      size_t len)
{
	const struct ber string = kg_ber_get_string(in, tag, field);

	if (join_pieces(&string, NULL) == len) {
		join_pieces(&string, out);
		return;
	}
	kg_ber_fail(&string, "has the wrong length");
	memset(out, 0, len);
}

bool kg_ber_same(const struct ber *a, const struct ber *b)
{
	return a->raw_len == b->raw_len && !memcmp(a->raw, b->raw, a->raw_len);
}
