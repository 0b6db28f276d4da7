// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "asn1/oid.h"

#define ROW(name, dotted, label, der) \
	[KG_OID_##name] = { dotted, label, (const u8 *)(der), sizeof(der) - 1 },

const struct kg_oid_row kg_oids[KG_OID_COUNT] = {
	[KG_OID_UNKNOWN] = { "", "unknown", (const u8 *)"", 0 }, KG_OIDS(ROW)
};

/* The rows are sorted by length, then by their bytes. */
enum kg_oid kg_oid_find(const u8 *der, size_t len)
{
	unsigned int low = KG_OID_UNKNOWN + 1, high = KG_OID_COUNT;

	while (low < high) {
		const unsigned int middle = (low + high) / 2;
		const struct kg_oid_row *row = &kg_oids[middle];
		int order = (len > row->len) - (len < row->len);

		if (!order)
			order = memcmp(der, row->der, len);
		if (!order)
			return (enum kg_oid)middle;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return KG_OID_UNKNOWN;
}

/* An arc may be as long as a UUID, so it is kept as digits, lowest first. */
struct arc {
	u8 digit[48];
	size_t len;
};

/* @arc = @arc * @factor + @term, in @base. Fails if that is too long. */
static bool arc_mul_add(struct arc *arc, int base, int factor, int term)
{
	size_t i;

	for (i = 0; i < arc->len || term || !i; i++) {
		if (i == sizeof(arc->digit))
			return false;
		if (i < arc->len)
			term += arc->digit[i] * factor;
		arc->digit[i] = (term % base + base) % base;
		term = (term - arc->digit[i]) / base;
	}
	for (arc->len = i; arc->len > 1 && !arc->digit[arc->len - 1];)
		arc->len--;
	return true;
}

char *kg_oid_to_text(char text[KG_OID_TEXT_SIZE], const u8 *der, size_t len)
{
	static const char ellipsis[] = "...";
	struct arc arc = { .len = 0 };
	size_t i, n = 0;

	for (i = 0; i < len; i++) {
		if (!arc_mul_add(&arc, 10, 128, der[i] & 0x7f) ||
		    n + 2 + arc.len + sizeof(ellipsis) > KG_OID_TEXT_SIZE)
			break;
		if (der[i] & 0x80)
			continue;
		if (!n) {
			/* The first two arcs share a number: X.690, 8.19.4. */
			const int first_arc = i || der[0] >= 80 ? 2 :
								  der[0] / 40;

			arc_mul_add(&arc, 10, 1, -40 * first_arc);
			text[n++] = '0' + first_arc;
		}
		text[n++] = '.';
		while (arc.len)
			text[n++] = '0' + arc.digit[--arc.len];
	}
	text[n] = 0;
	if (i < len || arc.len)
		memcpy(text + n, ellipsis, sizeof(ellipsis));
	return text;
}

const char *kg_oid_describe(char text[KG_OID_TEXT_SIZE], const u8 *der,
			    size_t len)
{
	const enum kg_oid oid = kg_oid_find(der, len);

	return oid ? kg_oids[oid].label : kg_oid_to_text(text, der, len);
}

size_t kg_oid_from_text(u8 der[KG_OID_DER_SIZE], const char *dotted)
{
	const int first_arc = dotted[0] - '0';
	size_t len = 0;

	if (first_arc < 0 || first_arc > 2)
		return 0;
	for (dotted++; *dotted == '.';) {
		struct arc arc = { .len = 0 };

		for (dotted++; *dotted >= '0' && *dotted <= '9'; dotted++)
			if (!arc_mul_add(&arc, 128, 10, *dotted - '0'))
				return 0;
		if (!arc.len)
			return 0;
		if (!len &&
		    ((first_arc < 2 && (arc.len > 1 || arc.digit[0] >= 40)) ||
		     !arc_mul_add(&arc, 128, 1, 40 * first_arc)))
			return 0;
		if (len + arc.len > KG_OID_DER_SIZE)
			return 0;
		while (--arc.len)
			der[len++] = 0x80 | arc.digit[arc.len];
		der[len++] = arc.digit[0];
	}
	return *dotted ? 0 : len;
}
