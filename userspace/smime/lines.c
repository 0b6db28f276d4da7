// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/smime/lines.h"

#include <kgost/text.h>
#include <string.h>
#include <strings.h>

#define MAX_HEADERS \
	((size_t)1 << 20) /* bytes, in the headers of all the parts */
#define MAX_FIELD ((size_t)64 << 10)
#define MAX_GROUPS 256 /* in one field of addresses */
#define MAX_PARTS 10000

struct line {
	const uint8_t *data;
	size_t len; /* without the line ending */
	size_t end; /* the length of the ending: LF, and any CRs before it */
};

static bool next_line(struct kgost_bytes *text, struct line *line)
{
	const uint8_t *lf = memchr(text->data, '\n', text->len);
	const size_t size = lf ? (size_t)(lf - text->data) + 1 : text->len;
	size_t len = size - !!lf;

	while (lf && len && text->data[len - 1] == '\r')
		len--;
	*line = (struct line){ text->data, len, size - len };
	text->data += size;
	text->len -= size;
	return size;
}

static bool starts_with(const struct line *line, const char *prefix)
{
	const size_t len = strlen(prefix);

	return line->len >= len &&
	       !strncasecmp((const char *)line->data, prefix, len);
}

static bool starts_with_any(const struct line *line,
			    const char *const *prefixes)
{
	while (*prefixes && !starts_with(line, *prefixes))
		prefixes++;
	return *prefixes;
}

static bool contains(struct line line, const char *word)
{
	for (; line.len && !starts_with(&line, word); line.len--)
		line.data++;
	return line.len;
}

static bool is_space(uint8_t c)
{
	return c == ' ' || c == '\t';
}

static bool is_blank_from(const struct line *line, size_t from)
{
	while (from < line->len && is_space(line->data[from]))
		from++;
	return from == line->len;
}

static bool is_folded(const struct line *line)
{
	return line->len && is_space(line->data[0]);
}

static bool is_field(const struct line *line)
{
	size_t i = 0;

	while (i < line->len && line->data[i] > ' ' && line->data[i] < 0x7f &&
	       line->data[i] != ':')
		i++;
	return i && i < line->len && line->data[i] == ':';
}

struct kgost_bytes kg_mail_skip_to_header(struct kgost_bytes text)
{
	struct kgost_bytes rest = text;
	struct line line;

	while (next_line(&rest, &line) && is_blank_from(&line, 0))
		text = rest;
	return starts_with(&line, "From ") ? rest : text;
}

size_t kg_mail_header_size(struct kgost_bytes text)
{
	static const char *const known[] = {
		"Content-", "MIME-Version:", "From:", "To:", "Subject:", NULL
	};
	struct kgost_bytes rest = text;
	bool is_mail = false;
	struct line line;

	while (next_line(&rest, &line) && line.len) {
		if (!is_field(&line) &&
		    (!is_folded(&line) || line.data == text.data))
			return 0;
		is_mail = is_mail || starts_with_any(&line, known);
	}
	return is_mail && line.end ? text.len - rest.len : 0;
}

static int over_limit(const char *what, size_t limit, const char *unit,
		      struct kgost_error *err)
{
	return kgost_fail(err, KGOST_LIMIT, "%s over the limit of %zu%s", what,
			  limit, unit);
}

struct header_counts {
	size_t total_size;
	/* The rest describe the current field. */
	size_t field_size;
	size_t groups;
	bool has_addresses;
};

static int count_header_line(struct header_counts *counts,
			     const struct line *line, struct kgost_error *err)
{
	static const char *const address_fields[] = {
		"From", "To", "Cc", "Bcc", "Sender", "Reply-To", NULL
	};

	if (!is_folded(line)) {
		counts->field_size = counts->groups = 0;
		counts->has_addresses = starts_with_any(line, address_fields);
	}
	counts->total_size += line->len + line->end;
	counts->field_size += line->len + line->end;
	if (counts->field_size > MAX_FIELD)
		return over_limit("a header field is", MAX_FIELD >> 10, " KiB",
				  err);
	if (counts->total_size > MAX_HEADERS)
		return over_limit("the headers are", MAX_HEADERS >> 20, " MiB",
				  err);
	for (size_t i = 0; counts->has_addresses && i < line->len; i++)
		counts->groups += line->data[i] == ':';
	if (counts->groups > MAX_GROUPS)
		return over_limit("the groups of addresses are", MAX_GROUPS, "",
				  err);
	return 0;
}

/*
 * This does not know the boundaries, so it overestimates. Any line that starts
 * with "--" counts as the start of a part, and a header that may introduce an
 * enclosed message is taken to be followed by another header.
 */
int kg_mail_check_limits(struct kgost_bytes text, struct kgost_error *err)
{
	bool in_header = true, in_field = false;
	bool encloses_message = false, in_digest = false;
	struct header_counts counts = { 0 };
	size_t parts = 0;
	struct line line;
	int ret = 0;

	while (!ret && next_line(&text, &line)) {
		if (line.len > 2 && !memcmp(line.data, "--", 2)) {
			in_header = true;
			encloses_message = in_digest;
			if (++parts > MAX_PARTS)
				ret = over_limit("the parts are", MAX_PARTS, "",
						 err);
		} else if (in_header && !line.len) {
			in_header = encloses_message;
			encloses_message = false;
		} else if (in_header) {
			if (!is_folded(&line))
				in_field = is_field(&line);
			if (!in_field)
				continue;
			ret = count_header_line(&counts, &line, err);
			encloses_message |= !ret && contains(line, "message");
			in_digest |= !ret && contains(line, "/digest");
		}
	}
	return ret;
}

enum delimiter {
	NO_DELIMITER,
	NEXT_PART,
	CLOSE_DELIMITER
};

/* RFC 2046, 5.1.1 */
static enum delimiter delimiter_kind(const struct line *line,
				     const char *boundary, size_t len)
{
	if (line->len < 2 + len || memcmp(line->data, "--", 2) ||
	    memcmp(line->data + 2, boundary, len))
		return NO_DELIMITER;
	if (is_blank_from(line, 2 + len))
		return NEXT_PART;
	if (line->len >= 4 + len && !memcmp(line->data + 2 + len, "--", 2) &&
	    is_blank_from(line, 4 + len))
		return CLOSE_DELIMITER;
	return NO_DELIMITER;
}

int kg_mail_split_signed(struct kgost_bytes body, const char *boundary,
			 struct kgost_bytes part[2], struct kgost_error *err)
{
	const size_t len = strlen(boundary);
	size_t parts = 0, delimiter_end = 0, previous_end = 0;
	struct line line;

	for (; next_line(&body, &line); previous_end = line.end) {
		const enum delimiter kind =
			delimiter_kind(&line, boundary, len);

		if (!kind)
			continue;
		/*
		 * The line ending before a delimiter belongs to the delimiter. If
		 * delimiters end in a bare LF, a CR before it belongs to the part.
		 */
		if (parts && line.data > part[parts - 1].data) {
			struct kgost_bytes *last = &part[parts - 1];

			last->len = line.data - last->data;
			last->len -= previous_end < delimiter_end ?
					     previous_end :
					     delimiter_end;
		}
		if (kind == CLOSE_DELIMITER && parts == 2)
			return 0;
		if (kind == CLOSE_DELIMITER || parts == 2)
			return kgost_fail(
				err, KGOST_MALFORMED,
				"a multipart/signed must have two parts, and this has %s",
				parts == 2 ? "more" : "fewer");
		part[parts++] = (struct kgost_bytes){ body.data, 0 };
		delimiter_end = line.end;
	}
	return kgost_fail(
		err, KGOST_MALFORMED,
		"the mail is truncated: its last boundary is missing");
}

int kg_mail_to_crlf(struct kgost_bytes text, struct kgost_buf *out,
		    struct kgost_error *err)
{
	struct line line;
	int ret = 0;

	while (!ret && next_line(&text, &line)) {
		ret = kgost_buf_append(out, line.data, line.len, err);
		if (!ret && line.end)
			ret = kgost_buf_append(out, "\r\n", 2, err);
	}
	return ret;
}

int kg_mail_decode_text(struct kgost_buf *text, struct kgost_error *err)
{
	const int ret = text->len ? kgost_text_decode(text, err) : 0;

	if (ret || !text->len || memchr(text->data, '\n', text->len))
		return ret;
	for (size_t i = 0; i < text->len; i++)
		if (text->data[i] == '\r')
			text->data[i] = '\n';
	return 0;
}
