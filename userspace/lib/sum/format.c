// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing one line of a checksum list. */
#include <kgost/sum.h>
#include <kgost/text.h>

#include "userspace/lib/base/memory.h"

/* Uses sha256sum's three escapes, and \xNN for other control characters. */
static int escape_path(const char *path, struct kgost_buf *out,
		       struct kgost_error *err)
{
	for (;; path++) {
		const size_t len = strcspn(path, "\\\n\r");
		int ret = kgost_escape(path, len, out, err);
		const char *escape = "\\\\";

		path += len;
		if (ret || !*path)
			return ret;
		if (*path == '\n')
			escape = "\\n";
		else if (*path == '\r')
			escape = "\\r";
		ret = kgost_buf_append(out, escape, 2, err);
		if (ret)
			return ret;
	}
}

int kgost_sum_format(const struct kgost_sum *sum, bool tag,
		     struct kgost_buf *out, struct kgost_error *err)
{
	char hex[2 * KGOST_MAX_DIGEST + 1];
	struct kgost_buf path = { 0 };
	int ret = escape_path(sum->path, &path, err);
	const char *mark = path.len == strlen(sum->path) ? "" : "\\";

	kgost_hex(hex, sum->digest, kgost_hash_size(sum->id));
	if (!ret && tag)
		ret = kg_buf_printf(out, err, "%s%s (%s) = %s\n", mark,
				    kgost_hash_name(sum->id), path.data, hex);
	else if (!ret)
		ret = kg_buf_printf(out, err, "%s%s  %s\n", mark, hex,
				    path.data);
	kgost_buf_free(&path);
	return ret;
}
