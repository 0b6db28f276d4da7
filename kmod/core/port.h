/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the core needs from its surroundings. The core is written with the
 * kernel's types, attributes and helper functions. For libkgost, this header
 * defines them in terms of libc.
 */
#ifndef KG_PORT_H
#define KG_PORT_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#include "kmod/compat.h"

#else /* userspace */

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef int64_t s64;

#ifndef __always_inline
#define __always_inline inline __attribute__((__always_inline__))
#endif
#define noinline_for_stack __attribute__((__noinline__))
#define __aligned(n) __attribute__((__aligned__(n)))
#define __maybe_unused __attribute__((__unused__))
#define __must_check __attribute__((__warn_unused_result__))
#define __printf(f, a) __attribute__((__format__(__printf__, f, a)))
#define __read_mostly

#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))
#define DIV_ROUND_UP(n, d) (((n) + (d)-1) / (d))
#define container_of(p, type, member) \
	((type *)((char *)(p)-offsetof(type, member)))
#define min_t(type, a, b) ((type)(a) < (type)(b) ? (type)(a) : (type)(b))
#define max_t(type, a, b) ((type)(a) > (type)(b) ? (type)(a) : (type)(b))
#define likely(x) __builtin_expect(!!(x), 1)
#define unlikely(x) __builtin_expect(!!(x), 0)
#define swab32(x) __builtin_bswap32(x)
#define swab64(x) __builtin_bswap64(x)

/* Only the kernel exports symbols. Here this is a harmless declaration. */
#define EXPORT_SYMBOL_GPL(name) extern __typeof__(name) name

#define KG_UNALIGNED(order, bits, swap)                                    \
	static inline u##bits get_unaligned_##order##bits(const void *p)   \
	{                                                                  \
		u##bits v;                                                 \
                                                                           \
		memcpy(&v, p, sizeof(v));                                  \
		return (swap) ? __builtin_bswap##bits(v) : v;              \
	}                                                                  \
	static inline void put_unaligned_##order##bits(u##bits v, void *p) \
	{                                                                  \
		v = (swap) ? __builtin_bswap##bits(v) : v;                 \
		memcpy(p, &v, sizeof(v));                                  \
	}
#define KG_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
KG_UNALIGNED(le, 16, KG_BIG_ENDIAN)
KG_UNALIGNED(le, 32, KG_BIG_ENDIAN)
KG_UNALIGNED(le, 64, KG_BIG_ENDIAN)
KG_UNALIGNED(be, 16, !KG_BIG_ENDIAN)
KG_UNALIGNED(be, 32, !KG_BIG_ENDIAN)
KG_UNALIGNED(be, 64, !KG_BIG_ENDIAN)

static inline u32 rol32(u32 word, unsigned int shift)
{
	return word << (shift & 31) | word >> (-shift & 31);
}

static inline void memzero_explicit(void *p, size_t len)
{
	memset(p, 0, len);
	__asm__ volatile("" : : "r"(p) : "memory");
}

#endif /* __KERNEL__ */

/*
 * Marks a value that was computed from a secret but is public, such as a
 * signature or the result of a comparison. The constant-time check has valgrind
 * treat secrets as undefined, and this tells it where they stop being secret.
 */
#ifdef KG_CHECK_CONSTANT_TIME
#include <valgrind/memcheck.h>
#define kg_declassify(p, len) ((void)VALGRIND_MAKE_MEM_DEFINED(p, len))
#else
#define kg_declassify(p, len) ((void)(p), (void)(len))
#endif

#endif
