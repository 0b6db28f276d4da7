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

/* Opens an element. Pass the result to kg_der_end() once its contents are in. */
size_t kg_der_begin(struct der *der, u8 tag);
void kg_der_end(struct der *der, size_t mark);
/* Closes a SET OF, sorting its members (X.690, 11.6). */
void kg_der_end_sorted(struct der *der, size_t mark);

/* Appends bytes that are already encoded. */
void kg_der_raw(struct der *der, const void *data, size_t len);
/* These write a header alone, for streamed contents, and give its size. */
void kg_der_header(struct der *der, u8 tag, u64 len);
size_t kg_der_header_size(u64 len);

void kg_der_put(struct der *der, u8 tag, const void *data, size_t len);
void kg_der_bool(struct der *der, bool value);
void kg_der_null(struct der *der);
void kg_der_uint(struct der *der, u64 value);
/* Writes a non-negative INTEGER from big-endian bytes of any length. */
void kg_der_uint_be(struct der *der, const u8 *be, size_t len);
void kg_der_bits(struct der *der, const void *data, size_t len, u8 unused);
void kg_der_oid(struct der *der, enum kg_oid oid);
void kg_der_oid_text(struct der *der, const char *dotted);
/*
 * Writes UTCTime from 1950 to 2049, and otherwise GeneralizedTime (RFC 5280).
 */
void kg_der_time(struct der *der, s64 seconds);

#endif
