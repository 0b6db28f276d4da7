// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Changes one BER element, and corrects the lengths of those around it. */
#include "asn1/ber.h"
#include "tests/fuzz/mutate/mutate.h"

struct lot {
	u32 tag; /* the only one that may win, or 0 for any */
	size_t tickets;
	struct ber winner;
};

static struct kgost_bytes whole(const struct ber *item)
{
	return (struct kgost_bytes){ item->raw, item->raw_len };
}

/* The elements inside @item: keys and extensions nest them in strings too. */
static struct kgost_bytes inside(const struct ber *item)
{
	const size_t skip = item->tag == BER_BIT_STRING && item->len;
	const struct kgost_bytes contents = { item->data + skip,
					      item->len - skip };
	struct ber_doc doc;
	struct ber in = kg_ber_open(&doc, contents.data, contents.len);

	if (item->tag & BER_CONSTRUCTED ||
	    ((skip || item->tag == BER_OCTET_STRING) &&
	     kg_ber_any(&in, "").raw_len == contents.len))
		return contents;
	return (struct kgost_bytes){ contents.data, 0 };
}

static void draw(struct lot *lot, struct kgost_bytes bytes, int depth)
{
	struct ber_doc doc;
	struct ber in = kg_ber_open(&doc, bytes.data, bytes.len);

	while (depth && kg_ber_more(&in)) {
		const struct ber item = kg_ber_any(&in, "");

		if (!kg_ber_ok(&in))
			break;
		if ((!lot->tag || item.tag == lot->tag) &&
		    !mutate_below(++lot->tickets))
			lot->winner = item;
		draw(lot, inside(&item), depth - 1);
	}
}

static u8 any_tag(void)
{
	static const u8 classes[] = { 0, 0, BER_CONSTRUCTED,
				      BER_CONTEXT_PRIMITIVE(0),
				      BER_CONTEXT(0) };
	const u8 class = mutate_choice(classes);

	if (class == BER_CONSTRUCTED)
		return BER_SEQUENCE + mutate_below(2);
	return class | mutate_below(class ? 9 : 31);
}

static void put_indefinite(struct der *out, u8 tag, struct kgost_bytes bytes,
			   size_t levels)
{
	const u8 header[] = { tag | BER_CONSTRUCTED, 0x80 };

	for (size_t i = 0; i < levels; i++)
		kg_der_raw(out, header, 2);
	kg_der_raw(out, bytes.data, bytes.len);
	for (size_t i = 0; i < levels; i++)
		kg_der_raw(out, "\0", 2);
}

static void put_known(struct der *out, u32 tag)
{
	if (tag == BER_OID)
		kg_der_oid(out, 1 + mutate_below(KG_OID_COUNT - 1));
	else if (tag == BER_UTC_TIME || tag == BER_GENERALIZED_TIME)
		kg_der_time(out, (s64)mutate_below(100) * 366 * 86400);
	else if (tag == BER_INTEGER)
		kg_der_uint(out, (1ULL << mutate_below(64)) - mutate_below(2));
	else if (tag == BER_BOOLEAN)
		kg_der_bool(out, mutate_below(2));
	else
		kg_der_put(out, any_tag(), "\1", mutate_below(2));
}

static void change(struct der *out, const struct ber *item)
{
	const struct kgost_bytes contents = { item->data, item->len };
	size_t mark;

	switch (mutate_below(10)) {
	case 0:
		mutate_repeat(out, whole(item));
		break;
	case 1:
		kg_der_put(out, any_tag(), item->data, item->len);
		break;
	case 2:
		put_known(out, item->tag);
		break;
	case 3:
		kg_der_raw(out, item->raw, item->raw_len);
		put_known(out, any_tag());
		break;
	case 4:
		put_indefinite(out, item->tag,
			       item->tag & BER_CONSTRUCTED ? contents :
							     whole(item),
			       1 + (mutate_below(8) ? 0 : mutate_below(40)));
		break;
	case 5:
		mark = kg_der_begin(out, item->tag);
		mutate_repeat(out, contents);
		kg_der_end(out, mark);
		break;
	default:
		mark = kg_der_begin(out, item->tag);
		mutate_bytes(out, contents);
		kg_der_end(out, mark);
	}
}

static void graft(struct der *out, const struct ber *item,
		  struct kgost_bytes donor)
{
	struct lot lot = { .tag = mutate_below(4) ? item->tag : 0 };
	const size_t place = mutate_below(4);

	draw(&lot, donor, BER_MAX_DEPTH);
	if (place == 0)
		kg_der_raw(out, item->raw, item->raw_len);
	if (lot.tickets)
		kg_der_raw(out, lot.winner.raw, lot.winner.raw_len);
	if (place == 1)
		kg_der_raw(out, item->raw, item->raw_len);
}

/* Copies @bytes, going down only into the elements that hold @chosen. */
static void rewrite(struct der *out, struct kgost_bytes bytes,
		    const struct ber *chosen, struct kgost_bytes donor)
{
	struct ber_doc doc;
	struct ber in = kg_ber_open(&doc, bytes.data, bytes.len), item;

	do
		item = kg_ber_any(&in, "");
	while (item.raw + item.raw_len <= chosen->raw);
	kg_der_raw(out, bytes.data, item.raw - bytes.data);
	if (item.raw != chosen->raw) {
		const struct kgost_bytes elements = inside(&item);
		const size_t mark = kg_der_begin(out, *item.raw);

		kg_der_raw(out, item.data, elements.data - item.data);
		rewrite(out, elements, chosen, donor);
		kg_der_end(out, mark);
	} else if (donor.len) {
		graft(out, &item, donor);
	} else {
		change(out, &item);
	}
	kg_der_raw(out, bytes.data + in.pos, bytes.len - in.pos);
}

void mutate_ber(struct der *out, struct kgost_bytes in,
		struct kgost_bytes donor)
{
	struct lot lot = { 0 };

	draw(&lot, in, BER_MAX_DEPTH);
	if (lot.tickets)
		rewrite(out, in, &lot.winner, donor);
}
