// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The values of primitive elements. X.690, 8.2 to 8.19. */
#include "asn1/ber.h"

struct ber kg_ber_get_bits(struct ber *in, const char *field, u8 *unused)
{
	struct ber bits = kg_ber_get(in, BER_BIT_STRING, field);

	*unused = 0;
	if (!bits.len || bits.data[0] > (bits.len == 1 ? 0 : 7)) {
		kg_ber_fail(&bits, "is a malformed BIT STRING");
		bits.tag = 0;
		bits.len = 0;
		return bits;
	}
	*unused = *bits.data++;
	bits.len--;
	return bits;
}

bool kg_ber_bool(const struct ber *item)
{
	if (item->tag && item->len != 1)
		kg_ber_fail(item, "is a malformed BOOLEAN");
	return item->len == 1 && item->data[0];
}

u64 kg_ber_uint(const struct ber *item, u64 max)
{
	u64 value = 0;
	size_t i;

	if (!item->tag)
		return 0;
	if (!item->len || item->data[0] & 0x80) {
		kg_ber_fail(item, "is empty or negative");
		return 0;
	}
	for (i = 0; i < item->len && !(value >> 56); i++)
		value = value << 8 | item->data[i];
	if (i < item->len || value > max) {
		kg_ber_fail(item, "is too large");
		return 0;
	}
	return value;
}

enum kg_oid kg_ber_oid(const struct ber *item)
{
	const enum kg_oid oid = kg_oid_find(item->data, item->len);
	bool arc_starts = true;
	size_t i;

	if (oid || !item->tag)
		return oid;
	/* A padded arc would let a known identifier pass as an unknown one. */
	for (i = 0; i < item->len && !(arc_starts && item->data[i] == 0x80);
	     i++)
		arc_starts = !(item->data[i] & 0x80);
	if (!i || i < item->len || !arc_starts)
		kg_ber_fail(item, "is a malformed OBJECT IDENTIFIER");
	return KG_OID_UNKNOWN;
}
