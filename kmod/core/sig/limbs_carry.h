/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Arithmetic on one limb with a carry, in portable C and without branches. */
#ifndef KG_LIMBS_CARRY_H
#define KG_LIMBS_CARRY_H

#include "kmod/core/port.h"

#ifdef __SIZEOF_INT128__

static __always_inline u64 add_carry(u64 a, u64 b, u64 *carry)
{
	const u64 sum = a + b, total = sum + *carry;

	*carry = (u64)(sum < a) + (total < sum);
	return total;
}

static __always_inline u64 sub_borrow(u64 a, u64 b, u64 *borrow)
{
	const u64 difference = a - b, total = difference - *borrow;

	*borrow = (u64)(difference > a) + (total > difference);
	return total;
}

/*
 * Returns the low limb of @a * @b + @c + *@carry, and puts the high in *@carry.
 */
static __always_inline u64 mul_add(u64 a, u64 b, u64 c, u64 *carry)
{
	const unsigned __int128 product = (unsigned __int128)a * b;
	u64 low = product, high = product >> 64;

	low += c;
	high += low < c;
	low += *carry;
	*carry = high + (low < *carry);
	return low;
}

#else /* A 32-bit CPU compares limbs with a branch, so these work on halves. */

static inline u64 add_carry(u64 a, u64 b, u64 *carry)
{
	const u64 low = (u64)(u32)a + (u32)b + (u32)*carry;
	const u64 high = (a >> 32) + (b >> 32) + (low >> 32);

	*carry = high >> 32;
	return high << 32 | (u32)low;
}

static inline u64 sub_borrow(u64 a, u64 b, u64 *borrow)
{
	const u64 low = (u64)(u32)a - (u32)b - (u32)*borrow;
	const u64 high = (a >> 32) - (b >> 32) - (low >> 63);

	*borrow = high >> 63;
	return high << 32 | (u32)low;
}

static noinline_for_stack __maybe_unused u64 mul_add(u64 a, u64 b, u64 c,
						     u64 *carry)
{
	const u64 a0 = (u32)a, a1 = a >> 32, b0 = (u32)b, b1 = b >> 32;
	const u64 low = a0 * b0 + (u32)c + (u32)*carry;
	const u64 cross = a1 * b0 + (c >> 32) + (low >> 32);
	const u64 middle = a0 * b1 + (*carry >> 32) + (u32)cross;

	*carry = a1 * b1 + (cross >> 32) + (middle >> 32);
	return middle << 32 | (u32)low;
}

#endif

#endif
