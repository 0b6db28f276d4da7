// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Printing and parsing ISO 8601 times. The local time zone is never used. */
#include <kgost/text.h>
#include <stdio.h>

#include "asn1/calendar.h"
#include "userspace/lib/base/error.h"

char *kgost_time_text(char text[KGOST_TIME_TEXT_SIZE], int64_t seconds)
{
	struct kg_date d;

	if (kg_date_from_seconds(&d, seconds))
		snprintf(text, KGOST_TIME_TEXT_SIZE,
			 "%04u-%02u-%02uT%02u:%02u:%02uZ", d.year, d.month,
			 d.day, d.hour, d.minute, d.second);
	else
		snprintf(text, KGOST_TIME_TEXT_SIZE, "out of range");
	return text;
}

/* Consumes the next character if it is one of @choices. */
static bool accept_char(const char **p, const char *choices)
{
	if (!**p || !strchr(choices, **p))
		return false;
	++*p;
	return true;
}

/* Consumes a number of @digits digits, which one of @separators may precede. */
static bool parse_digits(const char **p, const char *separators, int digits,
			 u32 *value)
{
	const char *next = *p;
	u32 sum = 0;

	for (accept_char(&next, separators); digits; digits--) {
		if (!accept_char(&next, "0123456789"))
			return false;
		sum = sum * 10 + next[-1] - '0';
	}
	*value = sum;
	*p = next;
	return true;
}

static bool parse_clock(const char **p, struct kg_date *date, int *offset)
{
	u32 hours, minutes = 0;
	int sign;

	if (!parse_digits(p, "", 2, &date->hour) ||
	    !parse_digits(p, ":", 2, &date->minute))
		return false;
	if (parse_digits(p, ":", 2, &date->second) && accept_char(p, ".,"))
		*p += strspn(*p, "0123456789");
	accept_char(p, " ");
	if (accept_char(p, "Zz") || !accept_char(p, "+-"))
		return true;
	sign = (*p)[-1] == '-' ? -1 : 1;
	if (!parse_digits(p, "", 2, &hours))
		return false;
	parse_digits(p, ":", 2, &minutes);
	*offset = sign * (int)(hours * 3600 + minutes * 60);
	return hours < 24 && minutes < 60;
}

/* Parses all of @p. @offset gets the seconds by which the zone leads UTC. */
static bool parse_date(const char *p, struct kg_date *date, int *offset)
{
	p += strspn(p, " ");
	if (!parse_digits(&p, "", 4, &date->year) ||
	    !parse_digits(&p, "-", 2, &date->month) ||
	    !parse_digits(&p, "-", 2, &date->day))
		return false;
	if (!p[strspn(p, " ")])
		return true;
	return accept_char(&p, "Tt ") && parse_clock(&p, date, offset) &&
	       !p[strspn(p, " ")];
}

int kgost_time_parse(const char *text, int64_t *seconds,
		     struct kgost_error *err)
{
	struct kg_date date = { 0 };
	int offset = 0;

	if (!parse_date(text, &date, &offset) ||
	    !kg_date_to_seconds(&date, seconds))
		return kg_fail(
			err, KGOST_ARGUMENT,
			"'%s' is not a date; write it as 2024-05-01 or 2024-05-01T12:00:00+03:00",
			text);
	*seconds -= offset;
	return 0;
}
