/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A DER writer. Like the reader, it remembers a failure and ignores what
 * follows, so the caller checks once, at the end.
 */
#ifndef KG_DER_H
#define KG_DER_H

#include "asn1/oid.h"
#include "asn1/tag.h"

struct der {
	u8 *data;
	size_t len;
	size_t size;
	/* Makes @size at least @need. NULL for a buffer of fixed size. */
	bool (*grow)(struct der *der, size_t need);
	bool failed;
};

/* Opens an element. Pass the result to der_end() once its contents are in. */
size_t der_begin(struct der *der, u8 tag);
void der_end(struct der *der, size_t mark);
/* Closes a SET OF, sorting its members (X.690, 11.6). */
void der_end_sorted(struct der *der, size_t mark);

/* Appends bytes that are already encoded. */
void der_raw(struct der *der, const void *data, size_t len);
/* These write a header alone, for streamed contents, and give its size. */
void der_header(struct der *der, u8 tag, u64 len);
size_t der_header_size(u64 len);

void der_put(struct der *der, u8 tag, const void *data, size_t len);
void der_bool(struct der *der, bool value);
void der_null(struct der *der);
void der_uint(struct der *der, u64 value);
/* Writes a non-negative INTEGER from big-endian bytes of any length. */
void der_uint_be(struct der *der, const u8 *be, size_t len);
void der_bits(struct der *der, const void *data, size_t len, u8 unused);
void der_oid(struct der *der, enum kg_oid oid);
void der_oid_text(struct der *der, const char *dotted);
/*
 * Writes UTCTime from 1950 to 2049, and otherwise GeneralizedTime (RFC 5280).
 */
void der_time(struct der *der, s64 seconds);

#endif
