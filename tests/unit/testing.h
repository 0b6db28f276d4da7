/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What every unit test needs: cmocka, hex literals, seeded bytes, the paths. */
#ifndef KG_TESTING_H
#define KG_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "kmod/core/simd.h"

#include <cmocka.h>

/* Decodes @hex, which may hold spaces, and returns the number of bytes. */
static inline size_t unhex(u8 *out, const char *hex)
{
	size_t len = 0;

	for (; *hex; hex++) {
		const char pair[] = { hex[0], hex[1], 0 };
		char *end;

		if (*hex == ' ')
			continue;
		out[len++] = strtoul(pair, &end, 16);
		assert_ptr_equal(end, pair + 2);
		hex++;
	}
	return len;
}

#define assert_hex(bytes, hex)                                \
	do {                                                  \
		u8 want_[2048];                               \
		const size_t want_len_ = unhex(want_, hex);   \
                                                              \
		assert_memory_equal(bytes, want_, want_len_); \
	} while (0)

/* SplitMix64: the same numbers on every run and every CPU. */
static inline u64 seeded(u64 *seed)
{
	u64 z = *seed += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return z ^ z >> 31;
}

static inline void seeded_fill(u64 *seed, void *out, size_t len)
{
	for (u8 *p = out; len; len--)
		*p++ = seeded(seed);
}

/* Runs @tests once on each path that this CPU has. */
#define run_on_every_path(tests)                                              \
	({                                                                    \
		int failed_ = 0;                                              \
                                                                              \
		for (int p_ = KG_PORTABLE; p_ <= KG_AVX512; p_++)             \
			if (!kg_simd_select(kg_simd_name(p_)))                \
				failed_ += cmocka_run_group_tests_name(       \
					kg_simd_name(p_), tests, NULL, NULL); \
		failed_;                                                      \
	})

/* test_unit.py reports the reason. */
#define skip_without(peer)                                                     \
	do {                                                                   \
		print_message("skipped in part: %s is not installed\n", peer); \
		skip();                                                        \
		return;                                                        \
	} while (0)

#endif
