// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Moving bytes between sources, sinks and memory. */
#include "userspace/lib/base/stream.h"

#include <stdlib.h>

#include "userspace/lib/base/memory.h"

int kgost_read(struct kgost_source *source, void *data, size_t len, size_t *got,
	       struct kgost_error *err)
{
	size_t more = 1;

	for (*got = 0; *got < len && more; *got += more) {
		const int ret = source->read(source, (u8 *)data + *got,
					     len - *got, &more, err);

		if (ret)
			return ret;
	}
	return 0;
}

static int too_large(size_t limit, struct kgost_error *err)
{
	const bool mib = limit >= 1 << 20 && !(limit % (1 << 20));

	return kg_fail(err, KGOST_LIMIT, "larger than the limit of %zu %s",
		       mib ? limit >> 20 : limit, mib ? "MiB" : "bytes");
}

int kgost_read_all(struct kgost_source *source, size_t limit,
		   struct kgost_buf *out, struct kgost_error *err)
{
	const bool sized = source->size != KGOST_SIZE_UNKNOWN;
	const size_t start = out->len;
	size_t got;
	int ret;

	if (sized && source->size > limit)
		return too_large(limit, err);
	/* The extra byte leaves room for the read that finds the end. */
	ret = kg_buf_reserve(out, sized ? source->size + 1 : 4096, err);
	while (!ret) {
		ret = source->read(source, out->data + out->len,
				   min_t(size_t, out->size - out->len - 1,
					 8 * KG_STREAM_CHUNK),
				   &got, err);
		if (!ret)
			out->len += got;
		out->data[out->len] = 0;
		if (ret || !got)
			break;
		if (out->len - start > limit)
			return too_large(limit, err);
		ret = kg_buf_reserve(out, 1, err);
	}
	return ret;
}

int kgost_copy(struct kgost_source *source, struct kgost_sink *sink,
	       struct kgost_error *err)
{
	u8 *chunk = aligned_alloc(4096, KG_STREAM_CHUNK);
	size_t got, used = 0;
	int ret;

	if (!chunk)
		return kg_no_memory(err);
	do {
		ret = source->read(source, chunk, KG_STREAM_CHUNK, &got, err);
		if (ret || !got)
			break;
		used = max_t(size_t, used, got);
		ret = sink->write(sink, chunk, got, err);
	} while (!ret);
	kg_free_wiped(chunk, used);
	return ret;
}

static int memory_read(struct kgost_source *source, void *data, size_t len,
		       size_t *got, struct kgost_error *err __maybe_unused)
{
	struct kgost_memory_source *m =
		container_of(source, struct kgost_memory_source, source);

	*got = min_t(size_t, len, source->size - m->pos);
	if (*got)
		memcpy(data, m->data + m->pos, *got);
	m->pos += *got;
	return 0;
}

static int memory_rewind(struct kgost_source *source,
			 struct kgost_error *err __maybe_unused)
{
	container_of(source, struct kgost_memory_source, source)->pos = 0;
	return 0;
}

struct kgost_source *kgost_memory_source_init(struct kgost_memory_source *m,
					      const void *data, size_t len)
{
	*m = (struct kgost_memory_source){
		.source = { memory_read, memory_rewind, len },
		.data = data,
	};
	return &m->source;
}

static int memory_write(struct kgost_sink *sink, const void *data, size_t len,
			struct kgost_error *err)
{
	return kgost_buf_append(
		container_of(sink, struct kgost_memory_sink, sink)->buf, data,
		len, err);
}

struct kgost_sink *kgost_memory_sink_init(struct kgost_memory_sink *m,
					  struct kgost_buf *buf)
{
	*m = (struct kgost_memory_sink){ { memory_write }, buf };
	return &m->sink;
}
