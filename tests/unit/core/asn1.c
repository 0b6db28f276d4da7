// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "asn1/ber.h"
#include "asn1/calendar.h"
#include "asn1/der.h"
#include "tests/unit/testing.h"

static u8 bytes[1 << 17];
static struct ber_doc doc;

static struct ber open_hex(const char *hex)
{
	return kg_ber_open(&doc, bytes, unhex(bytes, hex));
}

static struct der writer(void)
{
	return (struct der){ .data = bytes, .size = sizeof(bytes) };
}

static void assert_written(const struct der *der, const char *hex)
{
	u8 want[256];

	assert_false(der->failed);
	assert_int_equal(der->len, unhex(want, hex));
	assert_memory_equal(der->data, want, der->len);
}

static void reads_indefinite_lengths_and_pieces(void **state __maybe_unused)
{
	struct ber all = open_hex(
		"3080 2480 040161 2404 04026263 0000 020105 0000 0500");
	struct ber outer = kg_ber_get(&all, BER_SEQUENCE, "outer");
	u8 text[3];

	kg_ber_get_bytes(&outer, BER_OCTET_STRING, "text", text, sizeof(text));
	assert_memory_equal(text, "abc", 3);
	assert_int_equal(kg_ber_optional(&outer, BER_BOOLEAN, "flag").tag, 0);
	assert_int_equal(kg_ber_get(&outer, BER_INTEGER, "number").data[0], 5);
	kg_ber_end(&outer);
	assert_int_equal(outer.raw_len, 20);
	assert_int_equal(kg_ber_peek(&all), BER_NULL);
	assert_true(kg_ber_ok(&all));
}

static void names_the_first_fault(void **state __maybe_unused)
{
	static const struct {
		const char *hex, *field, *problem;
		size_t offset;
	} cases[] = {
		{ "", "outer", "is missing", 0 },
		{ "3005 020101", "outer", "is cut short", 0 },
		{ "3080 020101", "outer", "is cut short", 5 },
		{ "3088 ffffffffffffffff", "outer", "is cut short", 0 },
		{ "3089 000000000000000001 00", "outer",
		  "has a bad tag or length", 0 },
		{ "3004 0280 0000", "number", "has a bad tag or length", 2 },
		{ "3002 0000", "number", "has a bad tag or length", 2 },
		{ "3003 040101", "number", "has the wrong type", 2 },
		{ "3003 020180", "number", "is empty or negative", 2 },
		{ "3003 020165", "number", "is too large", 2 },
		{ "300b 0209 010000000000000001", "number", "is too large", 2 },
		{ "3005 020101 0500", "outer", "has data after its end", 5 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct ber all = open_hex(cases[i].hex);
		struct ber outer = kg_ber_get(&all, BER_SEQUENCE, "outer");
		const struct ber number =
			kg_ber_get(&outer, BER_INTEGER, "number");

		kg_ber_uint(&number, 100);
		kg_ber_end(&outer);
		assert_non_null(doc.problem);
		assert_string_equal(doc.problem, cases[i].problem);
		assert_string_equal(doc.field, cases[i].field);
		assert_int_equal(doc.offset, cases[i].offset);
	}
}

static void limits_nesting(void **state __maybe_unused)
{
	for (size_t depth = BER_MAX_DEPTH; depth <= BER_MAX_DEPTH + 1;
	     depth++) {
		struct ber all = kg_ber_open(&doc, bytes, 4 * depth);

		memset(bytes, 0, 4 * depth);
		for (size_t i = 0; i < depth; i++)
			unhex(bytes + 2 * i, "3080");
		kg_ber_any(&all, "deep");
		assert_int_equal(kg_ber_ok(&all), depth == BER_MAX_DEPTH);
	}
}

static void converts_identifiers(void **state __maybe_unused)
{
	static const char *const good[][2] = {
		{ "1.2.643.7.1.1.2.2", "2a85030701010202" },
		{ "0.0", "00" },
		{ "2.47", "7f" },
		{ "2.48", "8100" },
		{ "2.999.3", "883703" },
		{ "2.25.329800735698586629295641978511506172918",
		  "6983f09da7ebcfdee0c7a1a7b2c0948cc8f9d776" },
	};
	static const char *const bad[] = { "",	   "1",	   "1.",  "3.1",
					   "1.40", "1..2", "1.2x" };
	static const char *const malformed[] = { "0600", "06022a85",
						 "06032a8001" };
	char text[KG_OID_TEXT_SIZE];
	u8 der[KG_OID_DER_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		const size_t len = unhex(bytes, good[i][1]);

		assert_string_equal(kg_oid_to_text(text, bytes, len),
				    good[i][0]);
		assert_int_equal(kg_oid_from_text(der, good[i][0]), len);
		assert_memory_equal(der, bytes, len);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_int_equal(kg_oid_from_text(der, bad[i]), 0);
	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++) {
		struct ber all = open_hex(malformed[i]);
		const struct ber oid = kg_ber_get(&all, BER_OID, "oid");

		assert_int_equal(kg_ber_oid(&oid), KG_OID_UNKNOWN);
		assert_false(kg_ber_ok(&all));
	}
	for (int oid = 1; oid < KG_OID_COUNT; oid++)
		assert_int_equal(
			kg_oid_find(der,
				    kg_oid_from_text(der, kg_oids[oid].dotted)),
			oid);
}

static void writes_der(void **state __maybe_unused)
{
	struct der der = writer();
	const size_t set = kg_der_begin(&der, BER_SET);

	kg_der_put(&der, BER_OCTET_STRING, "b", 1);
	kg_der_uint(&der, 128);
	kg_der_put(&der, BER_OCTET_STRING, "a", 1);
	kg_der_uint(&der, 0);
	kg_der_bool(&der, true);
	kg_der_end_sorted(&der, set);
	assert_written(&der, "3110 0101ff 020100 02020080 040161 040162");

	der = (struct der){ .data = bytes, .size = 3 };
	kg_der_uint(&der, 128);
	assert_true(der.failed);
}

static void lengths_survive_a_round_trip(void **state __maybe_unused)
{
	static const size_t lengths[] = { 0, 127, 128, 255, 256, 65535, 65536 };
	static const size_t headers[] = { 2, 2, 3, 3, 4, 4, 5 };
	static u8 contents[65536];
	u64 seed = 1;

	seeded_fill(&seed, contents, sizeof(contents));
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct der der = writer();
		const size_t mark = kg_der_begin(&der, BER_OCTET_STRING);
		struct ber all, item;

		kg_der_raw(&der, contents, lengths[i]);
		kg_der_end(&der, mark);
		assert_int_equal(der.len, headers[i] + lengths[i]);
		all = kg_ber_open(&doc, bytes, der.len);
		item = kg_ber_get(&all, BER_OCTET_STRING, "item");
		assert_int_equal(item.len, lengths[i]);
		assert_memory_equal(item.data, contents, item.len);
	}
}

static void converts_times(void **state __maybe_unused)
{
	static const struct {
		s64 seconds;
		const char *der;
	} cases[] = {
		{ 0, "\x17\r700101000000Z" },
		{ 951868799, "\x17\r000229235959Z" },
		{ 2524607999, "\x17\r491231235959Z" },
		{ 2524608000, "\x18\01720500101000000Z" },
		{ -631152001, "\x18\01719491231235959Z" },
		{ 253402300799, "\x18\01799991231235959Z" },
	};
	const struct kg_date not_leap = { 2100, 2, 29, 0, 0, 0 };
	u64 seed = 2;
	s64 seconds;

	for (size_t i = 0; i < ARRAY_SIZE(cases) + 2000; i++) {
		struct der der = writer();
		struct ber all, time;

		seconds = i < ARRAY_SIZE(cases) ?
				  cases[i].seconds :
				  (s64)(seeded(&seed) >> 27) - 60000000000;
		kg_der_time(&der, seconds);
		if (i < ARRAY_SIZE(cases))
			assert_memory_equal(bytes, cases[i].der,
					    strlen(cases[i].der));
		all = kg_ber_open(&doc, bytes, der.len);
		time = kg_ber_any(&all, "time");
		assert_true(kg_ber_time(&time) == seconds);
	}
	assert_false(kg_date_to_seconds(&not_leap, &seconds));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(reads_indefinite_lengths_and_pieces),
		cmocka_unit_test(names_the_first_fault),
		cmocka_unit_test(limits_nesting),
		cmocka_unit_test(converts_identifiers),
		cmocka_unit_test(writes_der),
		cmocka_unit_test(lengths_survive_a_round_trip),
		cmocka_unit_test(converts_times),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
