/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The size of the chunks in which streams are copied. */
#ifndef KG_STREAM_H
#define KG_STREAM_H

#include <kgost/io.h>

/* This makes system calls a small cost, and still fits in the CPU's cache. */
#define KG_STREAM_CHUNK ((size_t)128 << 10)

#endif
