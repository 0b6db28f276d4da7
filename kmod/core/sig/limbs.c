// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "kmod/core/sig/limbs.h"
#include "kmod/core/sig/limbs_carry.h"
#include "kmod/core/simd.h"
#include "kmod/core/unroll.h"

void kg_limbs_from_le(u64 *r, const u8 *bytes, size_t n)
{
	while (n--)
		r[n] = get_unaligned_le64(bytes + 8 * n);
}

void kg_limbs_from_be(u64 *r, const u8 *bytes, size_t n)
{
	for (; n--; bytes += 8)
		r[n] = get_unaligned_be64(bytes);
}

void kg_limbs_to_le(u8 *bytes, const u64 *a, size_t n)
{
	while (n--)
		put_unaligned_le64(a[n], bytes + 8 * n);
}

void kg_limbs_to_be(u8 *bytes, const u64 *a, size_t n)
{
	for (; n--; bytes += 8)
		put_unaligned_be64(a[n], bytes);
}

u64 kg_limbs_add(u64 *r, const u64 *a, u64 mask, size_t n)
{
	u64 carry = 0;
	size_t i;

	for (i = 0; i < n; i++)
		r[i] = add_carry(r[i], a[i] & mask, &carry);
	return carry;
}

u64 kg_limbs_below_mask(const u64 *a, const u64 *b, size_t n)
{
	u64 borrow = 0;
	size_t i;

	for (i = 0; i < n; i++)
		sub_borrow(a[i], b[i], &borrow);
	return kg_mask(borrow);
}

/* A lane is the widest register that is usable without kg_simd_begin(). */
#if !defined(__KERNEL__) && (defined(__SSE2__) || defined(__ARM_NEON))
typedef u64 lane __attribute__((__vector_size__(16)));
#else
typedef u64 lane;
#endif
#define LANES (4 * sizeof(u64) / sizeof(lane))

void kg_limbs_lookup(u64 *r, const u64 *table, size_t count, u64 index,
		     size_t n)
{
	u64 masks[KG_LOOKUP_MAX];
	size_t i, j, k;

#ifdef KG_X86
	if (kg_simd_level() >= KG_AVX2) {
		kg_simd_begin();
		kg_limbs_lookup_avx2(r, table, count, index, n);
		kg_simd_end();
		return;
	}
#endif
	for (i = 0; i < count; i++)
		masks[i] = kg_mask(((i ^ index) - 1) >> 63);
	for (j = 0; j < n; j += 4) {
		const u64 *entry = table + j;
		lane sum[LANES] = { 0 }, part;

		for (i = 0; i < count; i++, entry += n) {
			kg_unroll
			for (k = 0; k < LANES; k++) {
				memcpy(&part, entry + 4 / LANES * k,
				       sizeof(part));
				sum[k] |= part & masks[i];
			}
		}
		memcpy(r + j, sum, sizeof(sum));
	}
}
