/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Helpers for struct kgost_bytes, and conversions to it from BER elements,
 * which are valid only as long as their struct ber_doc.
 */
#ifndef KG_X509_BYTES_H
#define KG_X509_BYTES_H

#include <kgost/x509.h>

#include "userspace/lib/base/asn1.h"

static inline struct kgost_bytes kg_whole(const struct ber *item)
{
	return (struct kgost_bytes){ item->raw, item->tag ? item->raw_len : 0 };
}

static inline struct kgost_bytes kg_contents(const struct ber *item)
{
	return (struct kgost_bytes){ item->data, item->len };
}

static inline struct kgost_bytes kg_buf_bytes(const struct kgost_buf *buf)
{
	return (struct kgost_bytes){ buf->data, buf->len };
}

static inline struct ber kg_bytes_open(struct ber_doc *doc,
				       struct kgost_bytes bytes)
{
	return kg_ber_open(doc, bytes.len ? bytes.data : (const u8 *)"",
			   bytes.len);
}

/* Returns the parse error of @doc if it has one, and otherwise @code. */
static inline int kg_ber_check_or(const struct ber_doc *doc, const char *what,
				  int code, struct kgost_error *err)
{
	const int ret = kg_ber_check(doc, what, err);

	return ret ? ret : code;
}

static inline void kg_bytes_write(struct der *der, struct kgost_bytes bytes)
{
	kg_der_raw(der, bytes.data, bytes.len);
}

/* Compares by length first, so numbers without leading zeros sort by value. */
static inline int kg_bytes_compare(struct kgost_bytes a, struct kgost_bytes b)
{
	if (a.len != b.len)
		return a.len < b.len ? -1 : 1;
	return a.len ? memcmp(a.data, b.data, a.len) : 0;
}

static inline bool kg_bytes_equal(struct kgost_bytes a, struct kgost_bytes b)
{
	return !kg_bytes_compare(a, b);
}

/* CAs do not agree on when a serial number has leading zeros. */
static inline struct kgost_bytes kg_number_trim(struct kgost_bytes number)
{
	while (number.len > 1 && !number.data[0]) {
		number.data++;
		number.len--;
	}
	return number;
}

static inline int kg_number_compare(struct kgost_bytes a, struct kgost_bytes b)
{
	return kg_bytes_compare(kg_number_trim(a), kg_number_trim(b));
}

/* FNV-1a, to reject unequal values quickly. Equal hashes prove nothing. */
static inline u32 kg_bytes_hash(struct kgost_bytes bytes)
{
	u32 hash = 0x811c9dc5;

	for (size_t i = 0; i < bytes.len; i++)
		hash = (hash ^ bytes.data[i]) * 0x01000193;
	return hash;
}

#endif
