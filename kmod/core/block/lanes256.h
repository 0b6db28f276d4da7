/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* AVX2's types and operations, for the code that serves both vector widths. */
#ifndef KG_LANES256_H
#define KG_LANES256_H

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

/* Return: a vector whose first @len bytes are all ones, and the rest zero. */
static __always_inline __vec vec mask_of_bytes(size_t len)
{
	static const s64 window[] = { -1, -1, -1, -1, 0, 0, 0, 0 };

	return vec_load((const u8 *)window + VEC_SIZE - len);
}

/* Loads @len bytes, a multiple of 8, and reads no memory beyond them. */
static __always_inline __vec vec vec_load_part(const u8 *p, size_t len)
{
	vec v;

	__asm__("vpmaskmovq %2, %1, %0"
		: "=x"(v)
		: "x"(mask_of_bytes(len)), "m"(*(const u8(*)[VEC_SIZE])p));
	return v;
}

static __always_inline __vec void vec_store_part(u8 *p, vec v, size_t len)
{
	__asm__("vpmaskmovq %2, %1, %0"
		: "+m"(*(u8(*)[VEC_SIZE])p)
		: "x"(mask_of_bytes(len)), "x"(v));
}

#endif
