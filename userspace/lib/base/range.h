/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A constant-time range test, for encoding and decoding secrets. */
#ifndef KG_RANGE_H
#define KG_RANGE_H

#include "kmod/core/port.h"

/* Returns all ones if @low <= @c <= @high, and otherwise zero. */
static inline int kg_in_range(u8 c, u8 low, u8 high)
{
	return ((low - 1 - c) & (c - high - 1)) >> 8;
}

#endif
