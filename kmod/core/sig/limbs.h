/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Unsigned numbers of n 64-bit limbs, the least significant first. A mask is
 * all ones for true and zero for false. Nothing here branches on a limb.
 */
#ifndef KG_LIMBS_H
#define KG_LIMBS_H

#include "kmod/core/port.h"

/*
 * Turns a bit into a mask. The barrier keeps the compiler from branching on it.
 */
static inline u64 kg_mask(u64 bit)
{
	u64 mask = -bit;

	__asm__("" : "+r"(mask));
	return mask;
}

static inline u64 kg_mask_if_zero(u64 x)
{
	return kg_mask((~x & (x - 1)) >> 63);
}

/*
 * Declassifies a mask that depends on a secret, so that code may branch on it.
 */
static inline bool kg_reveal(u64 mask)
{
	kg_declassify(&mask, sizeof(mask));
	return mask;
}

/*
 * Wraps x in "if (public && x ...)". The compiler could otherwise test x first,
 * and so branch on a secret. It cannot move this barrier ahead of the test.
 */
static inline u64 kg_guarded(u64 x)
{
	__asm__ volatile("" : "+r"(x));
	return x;
}

static inline u64 kg_limbs_zero_mask(const u64 *a, size_t n)
{
	u64 any = 0;

	while (n--)
		any |= a[n];
	return kg_mask_if_zero(any);
}

/* @r = @a if @mask is set. */
static inline void kg_limbs_move(u64 *r, const u64 *a, u64 mask, size_t n)
{
	while (n--)
		r[n] ^= (r[n] ^ a[n]) & mask;
}

static inline void kg_limbs_copy(u64 *r, const u64 *a, size_t n)
{
	size_t i;

	/* n is a multiple of 4, and a memcpy() of fixed size is inlined. */
	for (i = 0; i < n; i += 4)
		memcpy(r + i, a + i, 4 * sizeof(*a));
}

/*
 * Returns the 64 bits of @a that start at bit @at, with zeros beyond its end.
 */
static inline u64 kg_limbs_bits(const u64 *a, size_t n, size_t at)
{
	const size_t i = at / 64, shift = at % 64;
	const u64 low = i < n ? a[i] : 0, high = i + 1 < n ? a[i + 1] : 0;

	return low >> shift | high << 1 << (63 - shift);
}

void kg_limbs_from_le(u64 *r, const u8 *bytes, size_t n);
void kg_limbs_from_be(u64 *r, const u8 *bytes, size_t n);
void kg_limbs_to_le(u8 *bytes, const u64 *a, size_t n);
void kg_limbs_to_be(u8 *bytes, const u64 *a, size_t n);

/* @r += @a & @mask. Return: the carry. */
u64 kg_limbs_add(u64 *r, const u64 *a, u64 mask, size_t n);
/* Returns the mask of @a < @b. */
u64 kg_limbs_below_mask(const u64 *a, const u64 *b, size_t n);

/*
 * Copies entry @index of a table in constant time, by reading all @count
 * entries. Each has @n limbs. @count is even, and at most KG_LOOKUP_MAX.
 */
#define KG_LOOKUP_MAX 32
void kg_limbs_lookup(u64 *r, const u64 *table, size_t count, u64 index,
		     size_t n);
void kg_limbs_lookup_avx2(u64 *r, const u64 *table, size_t count, u64 index,
			  size_t n);

#endif
