/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Heap memory that may hold secrets, and arrays that grow. */
#ifndef KG_MEMORY_H
#define KG_MEMORY_H

#include "userspace/lib/base/error.h"

/* Wipes @len bytes and frees them. @p may be NULL. */
void kg_free_wiped(void *p, size_t len);

/* Makes room for @more bytes, and a NUL, after the contents of @buf. */
int kg_buf_reserve(struct kgost_buf *buf, size_t more, struct kgost_error *err);

__printf(3, 4) int kg_buf_printf(struct kgost_buf *buf, struct kgost_error *err,
				 const char *format, ...);

/*
 * Appends a zeroed element to @array, and increments @count. The array must
 * have been allocated by this macro alone. Returns the element, or NULL if
 * there is no memory.
 */
#define kg_array_push(array, count)                           \
	((__typeof__(array))kg_array_grow(&(array), &(count), \
					  sizeof(__typeof__(*(array)))))

void *kg_array_grow(void *array_pointer, size_t *count, size_t element_size);

#endif
