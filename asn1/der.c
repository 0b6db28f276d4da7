// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "asn1/der.h"

#include "asn1/ber.h"

#define SHORT_HEADER 2

static bool reserve(struct der *der, size_t more)
{
	const size_t need = der->len + more;

	if (der->failed)
		return false;
	if (need < more)
		der->failed = true;
	else if (need > der->size)
		der->failed = !der->grow || !der->grow(der, need);
	return !der->failed;
}

void kg_der_raw(struct der *der, const void *data, size_t len)
{
	if (!len || !reserve(der, len))
		return;
	memcpy(der->data + der->len, data, len);
	der->len += len;
}

size_t kg_der_header_size(u64 len)
{
	size_t size = SHORT_HEADER;

	if (len >= 0x80)
		for (; len; len >>= 8)
			size++;
	return size;
}

static void encode_header(u8 *out, u8 tag, u64 len)
{
	size_t size = kg_der_header_size(len);

	out[0] = tag;
	out[1] = len < 0x80 ? len : 0x80 | (size - SHORT_HEADER);
	for (; size > SHORT_HEADER; len >>= 8)
		out[--size] = len;
}

void kg_der_header(struct der *der, u8 tag, u64 len)
{
	u8 header[BER_MAX_HEADER];

	encode_header(header, tag, len);
	kg_der_raw(der, header, kg_der_header_size(len));
}

size_t kg_der_begin(struct der *der, u8 tag)
{
	const size_t mark = der->len;

	kg_der_header(der, tag, 0);
	return mark;
}

void kg_der_end(struct der *der, size_t mark)
{
	const size_t len = der->len - mark - SHORT_HEADER;
	const size_t size = kg_der_header_size(len);
	u8 *element;

	if (!reserve(der, size - SHORT_HEADER))
		return;
	element = der->data + mark;
	memmove(element + size, element + SHORT_HEADER, len);
	encode_header(element, element[0], len);
	der->len += size - SHORT_HEADER;
}

/* Uses the BER reader, since a member copied from elsewhere may not be DER. */
static size_t member_size(struct der *der, size_t pos)
{
	struct ber_doc doc;
	struct ber rest = kg_ber_open(&doc, der->data + pos, der->len - pos);
	const size_t size = kg_ber_any(&rest, "member").raw_len;

	der->failed |= !size;
	return size;
}

/* An insertion sort is enough, as sets of attributes or signers are small. */
void kg_der_end_sorted(struct der *der, size_t mark)
{
	const size_t first = mark + SHORT_HEADER;
	size_t pos, size, slot, other;

	for (pos = first; !der->failed && pos < der->len; pos += size) {
		size = member_size(der, pos);
		if (!reserve(der, size))
			return;
		for (slot = first; slot < pos; slot += other) {
			other = member_size(der, slot);
			if (memcmp(der->data + slot, der->data + pos,
				   min_t(size_t, size, other)) > 0)
				break;
		}
		/* The space after the end holds the member while it moves. */
		memcpy(der->data + der->len, der->data + pos, size);
		memmove(der->data + slot + size, der->data + slot, pos - slot);
		memcpy(der->data + slot, der->data + der->len, size);
	}
	kg_der_end(der, mark);
}

void kg_der_put(struct der *der, u8 tag, const void *data, size_t len)
{
	kg_der_header(der, tag, len);
	kg_der_raw(der, data, len);
}

void kg_der_bool(struct der *der, bool value)
{
	const u8 byte = value ? 0xff : 0;

	kg_der_put(der, BER_BOOLEAN, &byte, 1);
}

void kg_der_null(struct der *der)
{
	kg_der_header(der, BER_NULL, 0);
}

void kg_der_uint_be(struct der *der, const u8 *be, size_t len)
{
	bool sign_byte;

	for (; len && !*be; len--)
		be++;
	sign_byte = !len || *be & 0x80;
	kg_der_header(der, BER_INTEGER, len + sign_byte);
	kg_der_raw(der, "", sign_byte);
	kg_der_raw(der, be, len);
}

void kg_der_uint(struct der *der, u64 value)
{
	u8 be[sizeof(value)];

	put_unaligned_be64(value, be);
	kg_der_uint_be(der, be, sizeof(be));
}

void kg_der_bits(struct der *der, const void *data, size_t len, u8 unused)
{
	kg_der_header(der, BER_BIT_STRING, len + 1);
	kg_der_raw(der, &unused, 1);
	kg_der_raw(der, data, len);
}

void kg_der_oid(struct der *der, enum kg_oid oid)
{
	der->failed |= oid == KG_OID_UNKNOWN;
	kg_der_put(der, BER_OID, kg_oids[oid].der, kg_oids[oid].len);
}

void kg_der_oid_text(struct der *der, const char *dotted)
{
	u8 contents[KG_OID_DER_SIZE];
	const size_t len = kg_oid_from_text(contents, dotted);

	der->failed |= !len;
	kg_der_put(der, BER_OID, contents, len);
}
