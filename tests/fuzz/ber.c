// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reads every element in every way, and writes back what has a DER form. */
#include "tests/fuzz/fuzz.h"
#include "userspace/lib/base/asn1.h"
#include "userspace/lib/base/kind.h"

static void check_oid(const struct ber *item)
{
	char text[KG_OID_TEXT_SIZE];
	u8 der[KG_OID_DER_SIZE];

	kg_ber_oid(item);
	kg_oid_to_text(text, item->data, item->len);
	if (kg_ber_ok(item) && item->len <= 16)
		fuzz_require(kg_oid_from_text(der, text) == item->len &&
			     !memcmp(der, item->data, item->len));
}

static void check_string(struct ber in)
{
	const struct ber string =
		kg_ber_get_string(&in, BER_OCTET_STRING, "string");
	u8 *bytes = malloc(string.len + 1);

	fuzz_require(kg_ber_flatten(&string, bytes) <= string.len);
	free(bytes);
}

static void walk(struct ber in, struct der *out, int depth)
{
	while (kg_ber_more(&in)) {
		struct ber before = in;
		const struct ber item = kg_ber_any(&in, "item");
		size_t mark;
		u8 unused;

		if ((item.tag & ~BER_CONSTRUCTED) == BER_OCTET_STRING) {
			check_string(before);
		} else if (item.tag & BER_CONSTRUCTED && depth) {
			mark = kg_der_begin(out, BER_SET);
			walk(item, out, depth - 1);
			kg_der_end_sorted(out, mark);
		} else if (item.tag == BER_OID) {
			check_oid(&item);
		} else if (item.tag == BER_BIT_STRING) {
			fuzz_require(
				kg_ber_get_bits(&before, "bits", &unused).len <=
				item.len);
		} else if (item.tag == BER_BOOLEAN) {
			kg_der_bool(out, kg_ber_bool(&item));
		} else if (item.tag == BER_ENUMERATED) {
			kg_der_uint(out, kg_ber_uint(&item, UINT64_MAX));
		} else if (item.tag == BER_UTC_TIME ||
			   item.tag == BER_GENERALIZED_TIME) {
			kg_der_time(out, kg_ber_time(&item));
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct der out = kg_der_new();
	struct ber_doc doc;

	kg_kind_of_ber(data, size);
	walk(kg_ber_open(&doc, data, size), &out, BER_MAX_DEPTH);
	fuzz_require(!out.failed && doc.offset <= size);
	kg_der_free(&out);
	return 0;
}
