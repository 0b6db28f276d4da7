// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Hexadecimal text. It may encode a key, so digits are converted by arithmetic:
 * a table look-up would leak their values through the cache.
 */
#include <kgost/text.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/range.h"

static char to_digit(u8 nibble)
{
	return '0' + nibble + (kg_in_range(nibble, 10, 15) & ('a' - '0' - 10));
}

/* Returns the digit's value, or -1 if @c is not a digit. */
static int from_digit(u8 c)
{
	return -1 + (kg_in_range(c, '0', '9') & (c - '0' + 1)) +
	       (kg_in_range(c, 'a', 'f') & (c - 'a' + 11)) +
	       (kg_in_range(c, 'A', 'F') & (c - 'A' + 11));
}

char *kgost_hex(char *hex, const void *data, size_t len)
{
	const u8 *bytes = data;

	for (size_t i = 0; i < len; i++) {
		hex[2 * i] = to_digit(bytes[i] >> 4);
		hex[2 * i + 1] = to_digit(bytes[i] & 15);
	}
	hex[2 * len] = 0;
	return hex;
}

int kgost_unhex(const char *hex, size_t len, struct kgost_buf *out,
		struct kgost_error *err)
{
	int ret = kg_buf_reserve(out, len / 2, err);
	size_t digits = 0;
	u8 byte = 0;

	for (size_t i = 0; !ret && i < len; i++) {
		const int value = from_digit(hex[i]);

		if (value >= 0) {
			byte = byte << 4 | value;
			if (++digits % 2 == 0)
				ret = kgost_buf_append(out, &byte, 1, err);
		} else if (!hex[i] || !strchr(" \t\r\n:", hex[i])) {
			ret = kg_fail(
				err, KGOST_MALFORMED,
				"character %zu is not a hexadecimal digit",
				i + 1);
		}
	}
	if (!ret && digits % 2)
		ret = kg_fail(err, KGOST_MALFORMED,
			      "an odd number of hexadecimal digits");
	return ret;
}
