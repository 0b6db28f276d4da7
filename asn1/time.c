// SPDX-License-Identifier: GPL-2.0 OR MIT
/* UTCTime and GeneralizedTime, in the forms of RFC 5280, 4.1.2.5. */
#include "asn1/ber.h"
#include "asn1/calendar.h"
#include "asn1/der.h"

#define UTC_PAIRS 6
#define GENERALIZED_PAIRS 7

static size_t count_digits(const u8 *p, size_t len)
{
	size_t n = 0;

	while (n < len && p[n] >= '0' && p[n] <= '9')
		n++;
	return n;
}

static u32 two_digits(const u8 *p)
{
	return (p[0] - '0') * 10 + p[1] - '0';
}

static bool parse_time(const struct ber *item, s64 *seconds)
{
	const bool utc = item->tag == BER_UTC_TIME;
	const u8 *p = item->data;
	size_t n = count_digits(p, item->len);
	struct kg_date date;

	if ((!utc && item->tag != BER_GENERALIZED_TIME) ||
	    n != 2 * (utc ? UTC_PAIRS : GENERALIZED_PAIRS))
		return false;
	/* Time stamps have fractions of a second, which we drop. */
	if (!utc && n < item->len && p[n] == '.')
		n += 1 + count_digits(p + n + 1, item->len - n - 1);
	if (n + 1 != item->len || p[n] != 'Z')
		return false;

	if (utc) {
		date.year = two_digits(p) + (two_digits(p) < 50 ? 2000 : 1900);
	} else {
		date.year = two_digits(p) * 100 + two_digits(p + 2);
		p += 2;
	}
	date.month = two_digits(p + 2);
	date.day = two_digits(p + 4);
	date.hour = two_digits(p + 6);
	date.minute = two_digits(p + 8);
	date.second = two_digits(p + 10);
	return kg_date_to_seconds(&date, seconds);
}

s64 kg_ber_time(const struct ber *item)
{
	s64 seconds = 0;

	if (item->tag && !parse_time(item, &seconds))
		kg_ber_fail(item, "is not a time in UTC");
	return seconds;
}

static void put_date(struct der *der, const struct kg_date *date, bool utc)
{
	const u32 pairs[GENERALIZED_PAIRS] = {
		date->year / 100, date->year % 100, date->month,  date->day,
		date->hour,	  date->minute,	    date->second,
	};
	u8 text[2 * GENERALIZED_PAIRS + 1];
	size_t i, len = 0;

	for (i = utc; i < GENERALIZED_PAIRS; i++) {
		text[len++] = '0' + pairs[i] / 10;
		text[len++] = '0' + pairs[i] % 10;
	}
	text[len++] = 'Z';
	kg_der_put(der, utc ? BER_UTC_TIME : BER_GENERALIZED_TIME, text, len);
}

void kg_der_time(struct der *der, s64 seconds)
{
	struct kg_date date;

	if (kg_date_from_seconds(&date, seconds))
		put_date(der, &date, date.year >= 1950 && date.year < 2050);
	else
		der->failed = true;
}
