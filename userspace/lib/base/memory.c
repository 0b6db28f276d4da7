// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void kg_free_wiped(void *p, size_t len)
{
	if (p)
		memzero_explicit(p, len);
	free(p);
}

/*
 * A larger buffer holds a document and not a key, so realloc() may move it
 * without wiping the old copy.
 */
#define LARGEST_SECRET ((size_t)1 << 20)

int kg_buf_reserve(struct kgost_buf *buf, size_t more, struct kgost_error *err)
{
	size_t size;
	u8 *data;

	if (more < buf->size - buf->len)
		return 0;
	if (more >= SIZE_MAX / 2 - buf->len)
		return kg_no_memory(err);
	size = max_t(size_t, buf->len + more + 1, 2 * buf->len + 64);

	data = buf->size > LARGEST_SECRET ? realloc(buf->data, size) :
					    malloc(size);
	if (!data)
		return kg_no_memory(err);
	if (buf->size <= LARGEST_SECRET) {
		if (buf->len)
			memcpy(data, buf->data, buf->len);
		kg_free_wiped(buf->data, buf->size);
	}
	data[buf->len] = 0;
	buf->data = data;
	buf->size = size;
	return 0;
}

int kgost_buf_append(struct kgost_buf *buf, const void *data, size_t len,
		     struct kgost_error *err)
{
	const int ret = kg_buf_reserve(buf, len, err);

	if (ret)
		return ret;
	if (len)
		memcpy(buf->data + buf->len, data, len);
	buf->len += len;
	buf->data[buf->len] = 0;
	return 0;
}

int kg_buf_printf(struct kgost_buf *buf, struct kgost_error *err,
		  const char *format, ...)
{
	va_list args;
	char *text;
	int ret;

	va_start(args, format);
	ret = vasprintf(&text, format, args);
	va_end(args);
	if (ret < 0)
		return kg_no_memory(err);
	ret = kgost_buf_append(buf, text, ret, err);
	free(text);
	return ret;
}

void kgost_buf_free(struct kgost_buf *buf)
{
	kg_free_wiped(buf->data,
		      buf->size > LARGEST_SECRET ? buf->len : buf->size);
	*buf = (struct kgost_buf){ 0 };
}

/* The capacity is always the count rounded up to a power of two. */
void *kg_array_grow(void *array_pointer, size_t *count, size_t element_size)
{
	u8 *array;

	memcpy(&array, array_pointer, sizeof(array));
	if (!(*count & (*count - 1))) {
		array = reallocarray(array, *count ? 2 * *count : 1,
				     element_size);
		if (!array)
			return NULL;
		memcpy(array_pointer, &array, sizeof(array));
	}
	return memset(array + element_size * (*count)++, 0, element_size);
}
