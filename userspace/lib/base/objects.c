// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading all the objects of a file into memory. */
#include <kgost/object.h>
#include <stdlib.h>

#include "asn1/ber.h"
#include "userspace/lib/base/memory.h"

#define MAX_OBJECTS 10000
#define SMALL_OBJECT ((size_t)1 << 20)
/*
 * The declared length is checked only if the object has at least this many
 * bytes. In a shorter one a huge length is damage, which its parser reports.
 */
#define HEAD_SIZE ((size_t)16 << 10)

/* A damaged object is left whole, for its parser to say what is wrong. */
static void drop_trailing_bytes(struct kgost_buf *ber)
{
	struct ber_doc doc;
	struct ber all = kg_ber_open(&doc, ber->data, ber->len);
	const struct ber object = kg_ber_any(&all, "object");

	if (kg_ber_ok(&all))
		ber->len = object.raw_len;
}

/* A large object takes over the buffer @ber, and a small one is copied. */
static int add_object(struct kgost_objects *objects, enum kgost_kind kind,
		      struct kgost_buf *ber, struct kgost_error *err)
{
	struct kgost_object *object =
		kg_array_push(objects->object, objects->count);

	if (!object)
		return kg_no_memory(err);
	object->kind = kind;
	if (ber->len <= max_t(size_t, SMALL_OBJECT, ber->size / 4))
		return kgost_buf_append(&object->ber, ber->data, ber->len, err);
	object->ber = *ber;
	*ber = (struct kgost_buf){ 0 };
	return 0;
}

/*
 * The size of PEM input is unknown, so the limit is applied to the length in
 * the object's header, before the rest is decoded.
 */
static int read_object(struct kgost_source *object, struct kgost_buf *ber,
		       struct kgost_error *err)
{
	struct ber_header header;
	int ret = kg_buf_reserve(ber, HEAD_SIZE, err);

	if (!ret)
		ret = kgost_read(object, ber->data, HEAD_SIZE, &ber->len, err);
	if (ret || ber->len < HEAD_SIZE)
		return ret;
	if (!kg_ber_parse_header(&header, ber->data, ber->len) &&
	    !header.indefinite && header.len > KGOST_OBJECTS_LIMIT)
		return kg_fail(err, KGOST_LIMIT,
			       "larger than the limit of %zu MiB",
			       KGOST_OBJECTS_LIMIT >> 20);
	return kgost_read_all(object, KGOST_OBJECTS_LIMIT, ber, err);
}

static int read_objects(struct kgost_objects *objects,
			struct kgost_reader *reader, struct kgost_buf *ber,
			struct kgost_error *err)
{
	size_t total = 0;

	for (size_t count = 0;; count++) {
		struct kgost_source *object;
		enum kgost_kind kind;
		int ret = kgost_reader_next(reader, &kind, &object, err);

		if (ret || !object)
			return ret;
		if (count == MAX_OBJECTS || total > KGOST_OBJECTS_LIMIT)
			return kg_fail(
				err, KGOST_LIMIT,
				"more than the limit of %d objects or %zu MiB in one file",
				MAX_OBJECTS, KGOST_OBJECTS_LIMIT >> 20);
		ber->len = 0;
		if (kind < KGOST_KIND_ELF)
			ret = read_object(object, ber, err);
		total += ber->len;
		drop_trailing_bytes(ber);
		if (!ret)
			ret = add_object(objects, kind, ber, err);
		if (ret)
			return ret;
	}
}

int kgost_objects_read(struct kgost_objects *objects,
		       struct kgost_source *source, struct kgost_error *err)
{
	struct kgost_buf ber = { 0 };
	struct kgost_reader *reader;
	int ret = kgost_reader_new(&reader, source, err);

	if (!ret)
		ret = read_objects(objects, reader, &ber, err);
	kgost_buf_free(&ber);
	kgost_reader_free(reader);
	return ret;
}

int kgost_objects_load(struct kgost_objects *objects, const char *path,
		       struct kgost_error *err)
{
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, err);

	if (!ret)
		ret = kgost_objects_read(objects, input, err);
	kgost_input_close(input);
	return ret;
}

void kgost_objects_free(struct kgost_objects *objects)
{
	while (objects->count)
		kgost_buf_free(&objects->object[--objects->count].ber);
	free(objects->object);
	objects->object = NULL;
}
