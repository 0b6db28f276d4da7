/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Operations on byte strings. None branches on the bytes. */
#ifndef KG_BYTES_H
#define KG_BYTES_H

#include "kmod/core/port.h"

/* Compares two secrets, such as MACs. Only the result becomes public. */
static inline bool kg_equal(const void *a, const void *b, size_t len)
{
	const u8 *x = a, *y = b;
	u32 diff = 0;
	size_t i;

	for (i = 0; i < len; i++) {
		diff |= x[i] ^ y[i];
		/* This keeps the compiler from leaving the loop early. */
		__asm__("" : "+r"(diff));
	}
	/* diff is below 256, so only zero wraps around. */
	diff = (diff - 1) >> 31;
	kg_declassify(&diff, sizeof(diff));
	return diff;
}

/* Computes @dst = @a ^ @b. @dst may be @a or @b. */
static inline void kg_xor(u8 *dst, const u8 *a, const u8 *b, size_t len)
{
	for (; len >= 8; len -= 8, dst += 8, a += 8, b += 8) {
		const u64 word = get_unaligned_le64(a) ^ get_unaligned_le64(b);

		put_unaligned_le64(word, dst);
	}
	while (len--)
		*dst++ = *a++ ^ *b++;
}

/* Reverses the order of @len bytes. @dst may be @src. */
static inline void kg_reverse(u8 *dst, const u8 *src, size_t len)
{
	size_t i;

	for (i = 0; i < (len + 1) / 2; i++) {
		const u8 front = src[i];

		dst[i] = src[len - 1 - i];
		dst[len - 1 - i] = front;
	}
}

#endif
