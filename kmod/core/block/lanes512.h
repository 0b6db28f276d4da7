/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * AVX-512's types and operations, for the code that serves both vector widths.
 */
#ifndef KG_LANES512_H
#define KG_LANES512_H

#include "kmod/core/vec.h"

#define VEC_SIZE 64
#define __vec __avx512
#define vec_load load512
#define vec_store store512
#define vec_shuffle shuffle512
#define vec_xor3 xor3_512
#define VEC_BROADCAST128 "vbroadcasti32x4"

typedef u8x64 vec;
typedef u32x16 vec32;
typedef u64x8 vec64;

/* Return: one set bit for each 64-bit word in @len bytes. */
static __always_inline u8 mask_of_words(size_t len)
{
	return (1U << len / 8) - 1;
}

/* Loads @len bytes, a multiple of 8, and reads no memory beyond them. */
static __always_inline __vec vec vec_load_part(const u8 *p, size_t len)
{
	vec v;

	__asm__("vmovdqu64 %2, %0%{%1%}%{z%}"
		: "=v"(v)
		: "Yk"(mask_of_words(len)), "m"(*(const u8(*)[VEC_SIZE])p));
	return v;
}

static __always_inline __vec void vec_store_part(u8 *p, vec v, size_t len)
{
	__asm__("vmovdqu64 %2, %0%{%1%}"
		: "+m"(*(u8(*)[VEC_SIZE])p)
		: "Yk"(mask_of_words(len)), "v"(v));
}

#endif
