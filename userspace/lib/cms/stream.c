// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/cms/stream.h"

#include <errno.h>
#include <inttypes.h>
#include <kgost/cms.h>
#include <string.h>

static int damaged(const struct kg_stream *s, const char *field,
		   const char *problem, struct kgost_error *err)
{
	return kg_fail(err, KGOST_MALFORMED,
		       "damaged CMS message: %s at byte %" PRIu64 " %s", field,
		       s->offset, problem);
}

static int truncated(const struct kg_stream *s, struct kgost_error *err)
{
	return kg_fail(err, KGOST_MALFORMED,
		       "the CMS message is truncated after %" PRIu64
		       " bytes; get a complete copy",
		       s->offset + s->len - s->pos);
}

/* Reads until the buffer has at least @want bytes, or the source ends. */
static int fill(struct kg_stream *s, size_t want, struct kgost_error *err)
{
	size_t got = 1;

	if (s->len - s->pos >= want)
		return 0;
	s->len -= s->pos;
	memmove(s->buf, s->buf + s->pos, s->len);
	s->pos = 0;
	while (s->len < want && got) {
		int ret = s->source->read(s->source, s->buf + s->len,
					  sizeof(s->buf) - s->len, &got, err);

		if (ret)
			return ret;
		s->len += got;
	}
	return 0;
}

static void advance(struct kg_stream *s, size_t len)
{
	s->pos += len;
	s->offset += len;
}

/* Sets @got to how many of the next @len bytes are buffered, at least one. */
static int buffered(struct kg_stream *s, u64 len, size_t *got,
		    struct kgost_error *err)
{
	int ret = fill(s, 1, err);

	*got = min_t(u64, len, s->len - s->pos);
	if (!ret && !*got)
		return truncated(s, err);
	return ret;
}

int kg_stream_peek(struct kg_stream *s, struct ber_header *h,
		   struct kgost_error *err)
{
	const bool indefinite = s->level[s->depth].indefinite;
	const u64 room = s->level[s->depth].end - s->offset;
	const u8 *next;
	int ret;

	*h = (struct ber_header){ 0 };
	if (!room && !indefinite)
		return 0;
	ret = fill(s, BER_MAX_HEADER, err);
	if (ret)
		return ret;
	if (s->len - s->pos < 2)
		return truncated(s, err);

	next = s->buf + s->pos;
	if (next[0])
		ret = kg_ber_parse_header(h, next, s->len - s->pos);
	else if (indefinite && !next[1])
		h->size = 2;
	else
		ret = -EBADMSG;
	if (ret == -EAGAIN)
		return truncated(s, err);
	if (ret)
		return damaged(s, "the element", "has a bad header", err);
	if (h->size > room || (!h->indefinite && h->len > room - h->size))
		return damaged(s, "the element", "overruns its container", err);
	return 0;
}

/* Enters the element whose header has just been consumed. */
static int push(struct kg_stream *s, const struct ber_header *h,
		struct kgost_error *err)
{
	const u64 outer_end = s->level[s->depth].end;

	if (s->depth == BER_MAX_DEPTH)
		return kg_fail(err, KGOST_LIMIT,
			       "the CMS message is nested past the limit of %d",
			       BER_MAX_DEPTH);
	s->depth++;
	s->level[s->depth].indefinite = h->indefinite;
	s->level[s->depth].end = h->indefinite ? outer_end : s->offset + h->len;
	return 0;
}

/* Consumes the next header, whose tag must be @tag except for @ignored_bits. */
static int expect(struct kg_stream *s, u32 tag, u32 ignored_bits,
		  const char *field, struct ber_header *h,
		  struct kgost_error *err)
{
	int ret = kg_stream_peek(s, h, err);

	if (ret)
		return ret;
	if ((h->tag | ignored_bits) != (tag | ignored_bits))
		return damaged(s, field,
			       h->tag ? "has the wrong type" : "is missing",
			       err);
	advance(s, h->size);
	return 0;
}

int kg_stream_enter(struct kg_stream *s, u32 tag, const char *field,
		    struct kgost_error *err)
{
	struct ber_header h;
	int ret;

	ret = expect(s, tag, 0, field, &h, err);
	if (ret)
		return ret;
	return push(s, &h, err);
}

int kg_stream_leave(struct kg_stream *s, unsigned int depth,
		    struct kgost_error *err)
{
	for (; s->depth > depth; s->depth--) {
		struct ber_header h;
		int ret = kg_stream_peek(s, &h, err);

		if (ret)
			return ret;
		if (h.tag)
			return damaged(s, "the element", "is not expected",
				       err);
		advance(s, h.size);
	}
	return 0;
}

static int take_bytes(struct kg_stream *s, u64 len, struct kgost_buf *out,
		      struct kgost_error *err)
{
	if (len > KGOST_CMS_MAX_FIELDS - s->taken)
		return kg_fail(
			err, KGOST_LIMIT,
			"apart from its content, the CMS message is over the limit of %zu MiB",
			KGOST_CMS_MAX_FIELDS >> 20);
	s->taken += len;
	while (len) {
		size_t got;
		int ret = buffered(s, len, &got, err);

		if (ret)
			return ret;
		ret = kgost_buf_append(out, s->buf + s->pos, got, err);
		if (ret)
			return ret;
		advance(s, got);
		len -= got;
	}
	return 0;
}

int kg_stream_take(struct kg_stream *s, struct kgost_buf *out,
		   struct kgost_error *err)
{
	const unsigned int depth = s->depth;
	int ret;

	do {
		struct ber_header h;

		ret = kg_stream_peek(s, &h, err);
		if (ret)
			break;
		if (!h.tag && s->depth == depth)
			return damaged(s, "a field", "is missing", err);
		ret = take_bytes(s, h.size + (h.indefinite ? 0 : h.len), out,
				 err);
		if (!h.tag)
			s->depth--;
		else if (!ret && h.indefinite)
			ret = push(s, &h, err);
	} while (!ret && s->depth > depth);
	return ret;
}

static int start_piece(struct kg_stream *s, u32 tag, const char *field,
		       struct kgost_error *err)
{
	struct ber_header h;
	int ret = expect(s, tag, BER_CONSTRUCTED, field, &h, err);

	if (ret)
		return ret;
	if (h.tag & BER_CONSTRUCTED)
		return push(s, &h, err);
	s->piece_left = h.len;
	return 0;
}

static int next_piece(struct kg_stream *s, struct kgost_error *err)
{
	struct ber_header h;
	int ret = kg_stream_peek(s, &h, err);

	if (ret)
		return ret;
	if (!h.tag)
		return kg_stream_leave(s, s->depth - 1, err);
	return start_piece(s, BER_OCTET_STRING, "a piece of the content", err);
}

static int read_piece(struct kg_stream *s, u8 *data, size_t len, size_t *got,
		      struct kgost_error *err)
{
	int ret;

	len = min_t(u64, len, s->piece_left);
	if (s->pos == s->len && len >= sizeof(s->buf) / 2) {
		/* Long pieces are not copied through the buffer. */
		ret = s->source->read(s->source, data, len, got, err);
		if (ret)
			return ret;
		if (!*got)
			return truncated(s, err);
		s->offset += *got;
	} else {
		ret = buffered(s, len, got, err);
		if (ret)
			return ret;
		memcpy(data, s->buf + s->pos, *got);
		advance(s, *got);
	}
	s->piece_left -= *got;
	return 0;
}

/* Fills @data completely, so that short pieces do not slow the cipher down. */
static int read_string(struct kgost_source *string, void *data, size_t len,
		       size_t *got, struct kgost_error *err)
{
	struct kg_stream *s = container_of(string, struct kg_stream, string);
	int ret = 0;

	*got = 0;
	while (!ret && *got < len) {
		size_t more = 0;

		if (s->piece_left)
			ret = read_piece(s, (u8 *)data + *got, len - *got,
					 &more, err);
		else if (s->depth > s->string_depth)
			ret = next_piece(s, err);
		else
			break;
		*got += more;
	}
	return ret;
}

int kg_stream_string(struct kg_stream *s, u32 tag, const char *field,
		     struct kgost_error *err)
{
	s->string_depth = s->depth;
	return start_piece(s, tag, field, err);
}

void kg_stream_init(struct kg_stream *s, struct kgost_source *source)
{
	memset(s, 0, offsetof(struct kg_stream, buf));
	s->string.read = read_string;
	s->string.size = KGOST_SIZE_UNKNOWN;
	s->source = source;
	s->level[0].end = UINT64_MAX;
}
