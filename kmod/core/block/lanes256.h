/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* AVX2 under the names that lanes512.h gives to AVX-512. */
#ifndef KG_X86_LANES256_H
#define KG_X86_LANES256_H

#include "kmod/core/vec.h"

#define VEC_SIZE 32
#define __vec __avx2
#define vec_load load256
#define vec_store store256
#define vec_shuffle shuffle256
#define vec_xor3(a, b, c) ((a) ^ (b) ^ (c))
#define VEC_BROADCAST128 "vbroadcasti128"

typedef u8x32 vec;
typedef u32x8 vec32;
typedef u64x4 vec64;

static __always_inline __vec vec first_bytes(size_t len)
{
	static const s64 window[] = { -1, -1, -1, -1, 0, 0, 0, 0 };

	return vec_load((const u8 *)window + VEC_SIZE - len);
}

/* @len is a multiple of 8. The bytes past it are not touched. */
static __always_inline __vec vec vec_load_part(const u8 *p, size_t len)
{
	vec v;

	__asm__("vpmaskmovq %2, %1, %0"
		: "=x"(v)
		: "x"(first_bytes(len)), "m"(*(const u8(*)[VEC_SIZE])p));
	return v;
}

static __always_inline __vec void vec_store_part(u8 *p, vec v, size_t len)
{
	__asm__("vpmaskmovq %2, %1, %0"
		: "+m"(*(u8(*)[VEC_SIZE])p)
		: "x"(first_bytes(len)), "x"(v));
}

#endif
