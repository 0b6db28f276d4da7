/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The Gregorian calendar in UTC, for the years that ASN.1 can write. */
#ifndef KG_CALENDAR_H
#define KG_CALENDAR_H

#include "kmod/core/port.h"

struct kg_date {
	u32 year, month, day, hour, minute, second;
};

/* These return false for an impossible date, or a year outside 1 to 9999. */
bool kg_date_to_seconds(const struct kg_date *date, s64 *seconds);
bool kg_date_from_seconds(struct kg_date *date, s64 seconds);

#endif
