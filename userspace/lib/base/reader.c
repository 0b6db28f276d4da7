// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finds the objects in a stream, whatever their encoding. */
#include <stdlib.h>

#include "asn1/tag.h"
#include "userspace/lib/base/kind.h"
#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/unarmor.h"

struct kgost_reader {
	struct kgost_source object;
	struct kgost_source *source;
	size_t count; /* how many objects have been returned */
	bool armored, is_pem;
	/*
	 * These bytes were read to identify the object, and are returned first.
	 */
	const u8 *pending;
	size_t pending_len;
	struct kg_unarmor text;
	size_t head_used; /* how much of @head must be wiped */
	u8 head[sizeof((struct kg_unarmor){ 0 }.raw)];
};

static int object_read(struct kgost_source *object, void *data, size_t len,
		       size_t *got, struct kgost_error *err)
{
	struct kgost_reader *r =
		container_of(object, struct kgost_reader, object);

	*got = min_t(size_t, len, r->pending_len);
	if (*got) {
		memcpy(data, r->pending, *got);
		r->pending += *got;
		r->pending_len -= *got;
		return 0;
	}
	if (r->armored)
		return kg_unarmor_read(&r->text, data, len, got, err);
	return r->source->read(r->source, data, len, got, err);
}

static int object_rewind(struct kgost_source *object, struct kgost_error *err)
{
	struct kgost_reader *r =
		container_of(object, struct kgost_reader, object);
	const size_t count = r->count;
	int ret = r->source->rewind(r->source, err);
	enum kgost_kind kind;

	for (r->count = 0; !ret && object && r->count < count;)
		ret = kgost_reader_next(r, &kind, &object, err);
	if (!ret && !object)
		ret = kg_fail(err, KGOST_IO, "changed while it was being read");
	return ret;
}

int kgost_reader_new(struct kgost_reader **reader, struct kgost_source *source,
		     struct kgost_error *err)
{
	struct kgost_reader *r = malloc(sizeof(*r));

	*reader = r;
	if (!r)
		return kg_no_memory(err);
	/*
	 * The two buffers are large, so only their used parts are ever wiped.
	 */
	memset(r, 0, offsetof(struct kgost_reader, text.raw));
	r->head_used = 0;
	r->source = source;
	r->object.read = object_read;
	r->object.rewind = source->rewind ? object_rewind : NULL;
	return 0;
}

void kgost_reader_free(struct kgost_reader *reader)
{
	if (!reader)
		return;
	memzero_explicit(reader->head, reader->head_used);
	kg_free_wiped(reader, offsetof(struct kgost_reader, text.raw) +
				      reader->text.raw_used);
}

/*
 * The tag of a SEQUENCE is also the character '0', so the bytes after it must
 * look like a length and a tag too.
 */
static bool is_ber(const u8 *head, size_t len)
{
	if (len < 2 || head[0] != BER_SEQUENCE || !head[1])
		return false;
	if (head[1] >= 0x80)
		return head[1] <= 0x88;
	return memchr(head, BER_INTEGER, min_t(size_t, len, 8)) ||
	       memchr(head, BER_OID, min_t(size_t, len, 8));
}

static int read_head(struct kgost_reader *r, enum kgost_kind *kind,
		     struct kgost_error *err)
{
	const int ret = kg_unarmor_read(&r->text, r->head, sizeof(r->head),
					&r->pending_len, err);

	r->head_used = max_t(size_t, r->head_used, r->pending_len);
	r->pending = r->head;
	*kind = kg_kind_of_ber(r->head, r->pending_len);
	return ret;
}

static int first_object(struct kgost_reader *r, enum kgost_kind *kind,
			struct kgost_error *err)
{
	struct kg_unarmor *text = &r->text;
	int ret = kg_unarmor_start(text, r->source, err);
	bool is_text;

	if (ret)
		return ret;
	if (!text->len)
		return kg_fail(err, KGOST_MALFORMED, "the file is empty");
	r->armored = r->is_pem = false;
	r->object.size = r->source->size;
	r->pending = text->raw;
	r->pending_len = text->len;
	if (is_ber(text->raw, text->len)) {
		*kind = kg_kind_of_ber(text->raw, text->len);
		return 0;
	}
	*kind = kg_kind_of_binary(text->raw, text->len);
	if (*kind)
		return 0;
	r->head_used = max_t(size_t, r->head_used, text->len);
	is_text = kg_unarmor_detect(text, (char *)r->head, sizeof(r->head));
	if (is_text)
		*kind = kg_kind_of_text((const char *)r->head);
	if (*kind)
		return 0;

	r->armored = true;
	r->object.size = KGOST_SIZE_UNKNOWN;
	text->in_body = text->bare;
	if (is_text && !text->bare)
		ret = kg_unarmor_next(text, err);
	r->is_pem = text->in_body && !text->bare;
	/* Text with no PEM block within the limit is a file of unknown kind. */
	if (ret && ret != KGOST_LIMIT)
		return ret;
	return read_head(r, kind, err);
}

int kgost_reader_next(struct kgost_reader *reader, enum kgost_kind *kind,
		      struct kgost_source **object, struct kgost_error *err)
{
	int ret;

	*kind = KGOST_KIND_UNKNOWN;
	*object = NULL;
	if (!reader->count) {
		ret = first_object(reader, kind, err);
	} else {
		if (!reader->is_pem)
			return 0;
		ret = kg_unarmor_next(&reader->text, err);
		if (ret || !reader->text.in_body)
			return ret;
		ret = read_head(reader, kind, err);
	}
	reader->count++;
	if (!ret)
		*object = &reader->object;
	return ret;
}
