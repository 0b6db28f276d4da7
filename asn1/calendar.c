// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "asn1/calendar.h"

#define DAY 86400
#define LAST_YEAR 9999

/* Counts the days from 1 January of the year 1 to that of @year. */
static u32 days_before_year(u32 year)
{
	year--;
	return year * 365 + year / 4 - year / 100 + year / 400;
}

static u32 days_in_month(u32 year, u32 month)
{
	/* The other eleven months have 337 days. */
	if (month == 2)
		return days_before_year(year + 1) - days_before_year(year) -
		       337;
	/*
	 * The odd months have 31 days until July, and the even ones after it.
	 */
	return 30 + (month + month / 8) % 2;
}

static s64 year_start(u32 year)
{
	return ((s64)days_before_year(year) - days_before_year(1970)) * DAY;
}

bool kg_date_to_seconds(const struct kg_date *date, s64 *seconds)
{
	u32 days = date->day - 1, month;

	if (date->year - 1 >= LAST_YEAR || date->month - 1 >= 12 ||
	    days >= days_in_month(date->year, date->month) || date->hour > 23 ||
	    date->minute > 59 || date->second > 59)
		return false;
	for (month = 1; month < date->month; month++)
		days += days_in_month(date->year, month);
	*seconds = year_start(date->year) + (days * DAY + date->hour * 3600 +
					     date->minute * 60 + date->second);
	return true;
}

bool kg_date_from_seconds(struct kg_date *date, s64 seconds)
{
	u32 rest;

	if (seconds < year_start(1) || seconds >= year_start(LAST_YEAR + 1))
		return false;
	/*
	 * Underestimate the year, avoiding a 64-bit division, and then count
	 * up.
	 */
	date->year = (u32)((seconds - year_start(1)) >> 7) / (366 * DAY >> 7);
	do
		date->year++;
	while (year_start(date->year + 1) <= seconds);

	rest = seconds - year_start(date->year);
	for (date->month = 1;
	     rest >= days_in_month(date->year, date->month) * DAY;
	     date->month++)
		rest -= days_in_month(date->year, date->month) * DAY;
	date->day = rest / DAY + 1;
	date->hour = rest / 3600 % 24;
	date->minute = rest / 60 % 60;
	date->second = rest % 60;
	return true;
}
