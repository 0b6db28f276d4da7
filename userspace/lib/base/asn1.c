// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/base/asn1.h"

#include "userspace/lib/base/memory.h"

int kg_ber_check(const struct ber_doc *doc, const char *what,
		 struct kgost_error *err)
{
	if (!doc->problem)
		return 0;
	return kg_fail(err, KGOST_MALFORMED, "malformed %s: %s %s, at byte %zu",
		       what, doc->field, doc->problem, doc->offset);
}

int kg_unsupported_oid(const struct ber *oid, const char *what,
		       struct kgost_error *err)
{
	const enum kg_oid known = kg_oid_find(oid->data, oid->len);
	char text[KG_OID_TEXT_SIZE];

	kg_oid_to_text(text, oid->data, oid->len);
	if (known)
		return kg_fail(err, KGOST_UNSUPPORTED,
			       "unsupported %s: %s (%s)", what,
			       kg_oids[known].label, text);
	return kg_fail(err, KGOST_UNSUPPORTED, "unsupported %s: %s", what,
		       text);
}

int kg_ber_string(const struct ber *string, struct kgost_buf *out,
		  struct kgost_error *err)
{
	const int ret = kg_buf_reserve(out, string->len, err);

	if (ret)
		return ret;
	out->len += kg_ber_flatten(string, out->data + out->len);
	out->data[out->len] = 0;
	return 0;
}

static struct kgost_buf as_buf(const struct der *der)
{
	return (struct kgost_buf){ der->data, der->len, der->size };
}

static bool grow(struct der *der, size_t need)
{
	struct kgost_buf buf = as_buf(der);

	if (kg_buf_reserve(&buf, need - buf.len, NULL))
		return false;
	der->data = buf.data;
	der->size = buf.size;
	return true;
}

struct der kg_der_new(void)
{
	return (struct der){ .grow = grow };
}

int kg_der_finish(struct der *der, struct kgost_buf *out,
		  struct kgost_error *err)
{
	int ret;

	if (der->failed)
		ret = kg_fail(
			err, KGOST_MEMORY,
			"cannot encode the result: memory is short, or a time or an identifier is out of range");
	else
		ret = kgost_buf_append(out, der->data, der->len, err);
	kg_der_free(der);
	return ret;
}

void kg_der_free(struct der *der)
{
	struct kgost_buf buf = as_buf(der);

	kgost_buf_free(&buf);
	*der = kg_der_new();
}
