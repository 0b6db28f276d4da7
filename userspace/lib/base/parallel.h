/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Running one function over many items, on several threads. */
#ifndef KG_PARALLEL_H
#define KG_PARALLEL_H

#include <kgost/io.h>

/* Returns how many threads kgost_parallel() would use for @count items. */
unsigned int kg_thread_count(unsigned int threads, size_t count);

#endif
