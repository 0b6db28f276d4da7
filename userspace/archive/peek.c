// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/archive/peek.h"

static int read_stream(struct kgost_source *source, void *data, size_t len,
		       size_t *got, struct kgost_error *err)
{
	struct kg_peek *p = container_of(source, struct kg_peek, source);

	if (p->position == p->len)
		return p->input->read(p->input, data, len, got, err);
	*got = min_t(size_t, len, p->len - p->position);
	memcpy(data, p->head + p->position, *got);
	p->position += *got;
	return 0;
}

int kg_peek_start(struct kg_peek *peek, struct kgost_source *input,
		  struct kgost_error *err)
{
	*peek = (struct kg_peek){
		.source = { .read = read_stream, .size = input->size },
		.input = input,
	};
	return kgost_read(input, peek->head, sizeof(peek->head), &peek->len,
			  err);
}

bool kg_peek_has(const struct kg_peek *peek, size_t offset, const char *magic)
{
	return offset + strlen(magic) <= peek->len &&
	       !memcmp(peek->head + offset, magic, strlen(magic));
}
