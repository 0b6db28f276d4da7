// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing PEM (RFC 7468) and bare base64. */
#include <kgost/object.h>
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/range.h"

#define LINE_BYTES 48
#define FLUSH_AT (64 << 10)

struct pem {
	struct kgost_sink sink;
	struct kgost_sink *to;
	char *label;
	struct kgost_buf text;
	u8 line[LINE_BYTES];
	size_t line_len;
};

/* The data may be a key, so this uses arithmetic and not a table. */
static u8 to_base64(u8 value)
{
	return value + 'A' + (kg_in_range(value, 26, 63) & ('a' - 'A' - 26)) +
	       (kg_in_range(value, 52, 63) & ('0' - 'a' - 26)) +
	       (kg_in_range(value, 62, 63) & ('+' - '0' - 10)) +
	       (kg_in_range(value, 63, 63) & ('/' - '+' - 1));
}

static int end_line(struct pem *pem, struct kgost_error *err)
{
	const size_t padding = (3 - pem->line_len % 3) % 3;
	u8 text[LINE_BYTES / 3 * 4 + 1];
	size_t len = 0;
	int ret;

	memset(pem->line + pem->line_len, 0, padding);
	for (size_t i = 0; i < pem->line_len; i += 3) {
		const u32 bits = pem->line[i] << 16 |
				 get_unaligned_be16(pem->line + i + 1);

		for (int shift = 18; shift >= 0; shift -= 6)
			text[len++] = to_base64(bits >> shift & 63);
	}
	memset(text + len - padding, '=', padding);
	text[len++] = '\n';
	pem->line_len = 0;
	ret = kgost_buf_append(&pem->text, text, len, err);
	memzero_explicit(text, sizeof(text));
	return ret;
}

static int flush(struct pem *pem, struct kgost_error *err)
{
	const size_t len = pem->text.len;

	pem->text.len = 0;
	return len ? pem->to->write(pem->to, pem->text.data, len, err) : 0;
}

static int pem_write(struct kgost_sink *sink, const void *data, size_t len,
		     struct kgost_error *err)
{
	struct pem *pem = container_of(sink, struct pem, sink);
	int ret = 0;

	for (size_t done = 0, n; !ret && done < len; done += n) {
		n = min_t(size_t, len - done, LINE_BYTES - pem->line_len);
		memcpy(pem->line + pem->line_len, (const u8 *)data + done, n);
		pem->line_len += n;
		if (pem->line_len == LINE_BYTES)
			ret = end_line(pem, err);
		if (!ret && pem->text.len >= FLUSH_AT)
			ret = flush(pem, err);
	}
	return ret;
}

static int write_boundary(struct pem *pem, const char *word,
			  struct kgost_error *err)
{
	if (!pem->label)
		return 0;
	return kg_buf_printf(&pem->text, err, "-----%s %s-----\n", word,
			     pem->label);
}

int kgost_pem_open(struct kgost_sink **pem, const char *label,
		   struct kgost_sink *to, struct kgost_error *err)
{
	struct pem *p = calloc(1, sizeof(*p));
	int ret;

	*pem = NULL;
	if (!p)
		return kg_no_memory(err);
	p->sink.write = pem_write;
	p->to = to;
	p->label = label ? strdup(label) : NULL;
	if (label && !p->label)
		ret = kg_no_memory(err);
	else
		ret = write_boundary(p, "BEGIN", err);
	if (ret)
		return kgost_pem_close(&p->sink, ret, err);
	*pem = &p->sink;
	return 0;
}

int kgost_pem_close(struct kgost_sink *pem, int code, struct kgost_error *err)
{
	struct pem *p;

	if (!pem)
		return code;
	p = container_of(pem, struct pem, sink);
	if (!code && p->line_len)
		code = end_line(p, err);
	if (!code)
		code = write_boundary(p, "END", err);
	if (!code)
		code = flush(p, err);
	kgost_buf_free(&p->text);
	free(p->label);
	kg_free_wiped(p, sizeof(*p));
	return code;
}

int kgost_pem_encode(const char *label, const void *der, size_t len,
		     struct kgost_buf *out, struct kgost_error *err)
{
	struct kgost_memory_sink memory;
	struct kgost_sink *pem;
	int ret = kgost_pem_open(&pem, label,
				 kgost_memory_sink_init(&memory, out), err);

	if (!ret)
		ret = pem_write(pem, der, len, err);
	return kgost_pem_close(pem, ret, err);
}
