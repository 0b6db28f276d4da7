// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The basic field operations in C. Each is inlined for a constant number of
 * limbs n and unrolled, so that the limbs can live in registers. W stands for
 * 2^(64n).
 *
 * The chain_ functions update the n limbs of t in place. Those that add or
 * subtract return the carry as a mask, and those that multiply return limb n.
 */
#include "kmod/core/sig/field.h"
#include "kmod/core/sig/limbs_carry.h"
#include "kmod/core/unroll.h"

/* A 32-bit CPU has too few registers to gain from unrolling. */
#ifndef __SIZEOF_INT128__
#undef kg_unroll
#define kg_unroll
#endif

static __always_inline u64 chain_add(u64 *t, const u64 *a, const int n)
{
	u64 carry = 0;
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		t[i] = add_carry(t[i], a[i], &carry);
	return kg_mask(carry);
}

static __always_inline u64 chain_sub(u64 *t, const u64 *a, const int n)
{
	u64 borrow = 0;
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		t[i] = sub_borrow(t[i], a[i], &borrow);
	return kg_mask(borrow);
}

static __always_inline u64 chain_add_limb(u64 *t, u64 b, const int n)
{
	const u64 a[KG_LIMBS] = { b };

	return chain_add(t, a, n);
}

static __always_inline u64 chain_sub_limb(u64 *t, u64 b, const int n)
{
	const u64 a[KG_LIMBS] = { b };

	return chain_sub(t, a, n);
}

/* t = u if @mask is set. */
static __always_inline void chain_select(u64 *t, const u64 *u, u64 mask,
					 const int n)
{
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		t[i] ^= (t[i] ^ u[i]) & mask;
}

/* t = t b + u */
static __always_inline u64 chain_scale(u64 *t, u64 b, const u64 *u, const int n)
{
	u64 top = 0;
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		t[i] = mul_add(t[i], b, u[i], &top);
	return top;
}

/* t = a b */
static __always_inline u64 chain_mul(u64 *t, const u64 *a, u64 b, const int n)
{
	u64 top = 0;
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		t[i] = mul_add(a[i], b, 0, &top);
	return top;
}

/* t = t + a b */
static __always_inline u64 chain_mul_add(u64 *t, const u64 *a, u64 b,
					 const int n)
{
	u64 top = 0;
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		t[i] = mul_add(a[i], b, t[i], &top);
	return top;
}

/* t = 2t + the sum of a[i]^2 2^(128i). Here t has 2n limbs. */
static __always_inline void chain_squares(u64 *t, const u64 *a, const int n)
{
	u64 carry = 0, shifted_out = 0;
	int i;

	kg_unroll
	for (i = 0; i < n; i++, t += 2) {
		const u64 low = t[0] << 1 | shifted_out;
		const u64 high = t[1] << 1 | t[0] >> 63;
		u64 top = carry;

		shifted_out = t[1] >> 63;
		t[0] = mul_add(a[i], a[i], low, &top);
		carry = 0;
		t[1] = add_carry(high, top, &carry);
	}
}

static __always_inline void copy(u64 *r, const u64 *a, const int n)
{
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		r[i] = a[i];
}

static bool folds(const struct kg_field *f)
{
	return f->shape == KG_FOLD_256 || f->shape == KG_FOLD_512;
}

/* r = x mod p, for x < 2p. x is t, plus W if the mask @carry is set. */
static __always_inline void reduce_once(const struct kg_field *f, u64 *r,
					u64 *t, u64 carry, const int n)
{
	u64 before[KG_FIELD_MAX_LIMBS];

	copy(before, t, n);
	/* x < p if the subtraction borrows and there was no carry. */
	chain_select(t, before, chain_sub(t, f->p, n) ^ carry, n);
	copy(r, t, n);
}

/*
 * r = t + extra mod p, where p = W - c, t < W and extra <= c^2.
 *
 * If t + extra + c carries, the sum had reached p, and dropping the carry has
 * subtracted p. Otherwise c is subtracted again. For public numbers there is a
 * fast path: if the top limb is not all ones and the low limb does not carry,
 * the sum is below p.
 */
static __always_inline void finish_fold(const struct kg_field *f, u64 *r,
					u64 *t, u64 extra, const int n)
{
	const u64 c = f->factor;

	if (f->public &&
	    likely(~kg_guarded(t[n - 1]) && kg_guarded(t[0] + extra) >= extra))
		t[0] += extra;
	else
		chain_sub_limb(t, c & ~chain_add_limb(t, extra + c, n), n);
	copy(r, t, n);
}

/* r = a + b mod p. The sum is below 2p, and when folding a carry is worth c. */
static __always_inline void add(const struct kg_field *f, u64 *r, const u64 *a,
				const u64 *b, const int n)
{
	u64 t[KG_LIMBS], carry;

	copy(t, a, n);
	carry = chain_add(t, b, n);
	if (f->public && folds(f))
		finish_fold(f, r, t, f->factor & carry, n);
	else
		reduce_once(f, r, t, carry, n);
}

/* Adds p to t if @mask is set. Returns the carry, as a mask. */
static __always_inline u64 add_p(const struct kg_field *f, u64 *t, u64 mask,
				 const int n)
{
	u64 before[KG_LIMBS], carry;

	copy(before, t, n);
	carry = chain_add(t, f->p, n);
	chain_select(t, before, ~mask, n);
	return carry & mask;
}

/* r = a - b mod p. A borrow adds p, which when folding is to subtract c. */
static __always_inline void sub(const struct kg_field *f, u64 *r, const u64 *a,
				const u64 *b, const int n)
{
	u64 t[KG_LIMBS], borrow;

	copy(t, a, n);
	borrow = chain_sub(t, b, n);
	if (!folds(f))
		add_p(f, t, borrow, n);
	else if (f->public && likely(kg_guarded(t[0]) >= f->factor))
		t[0] -= f->factor & borrow;
	else
		chain_sub_limb(t, f->factor & borrow, n);
	copy(r, t, n);
}

/* r = a / 2 mod p, which is (a + p) / 2 for an odd a. */
static __always_inline void half(const struct kg_field *f, u64 *r, const u64 *a,
				 const int n)
{
	u64 t[KG_LIMBS + 1];
	int i;

	copy(t, a, n);
	t[n] = add_p(f, t, kg_mask(t[0] & 1), n);
	kg_unroll
	for (i = 0; i < n; i++)
		r[i] = t[i] >> 1 | t[i + 1] << 63;
}

/* t = a b, in 2n limbs. */
static __always_inline void product(u64 *t, const u64 *a, const u64 *b,
				    const int n)
{
	int i;

	t[n] = chain_mul(t, a, b[0], n);
	kg_unroll
	for (i = 1; i < n; i++)
		t[n + i] = chain_mul_add(t + i, a, b[i], n);
}

/* t = a^2. Each a[i] a[j] with i < j is computed once, and then doubled. */
static __always_inline void square(u64 *t, const u64 *a, const int n)
{
	int i;

	t[0] = 0;
	t[n] = chain_mul(t + 1, a + 1, a[0], n - 1);
	kg_unroll
	for (i = 1; i < n - 1; i++)
		t[n + i] = chain_mul_add(t + 2 * i + 1, a + i + 1, a[i],
					 n - 1 - i);
	t[2 * n - 1] = 0;
	chain_squares(t, a, n);
}

/*
 * r = t mod p, for t < W^2. Since W = c modulo p:
 *
 *	t = high W + low
 *	  = high c + low = top W + rest,  with top <= c
 *	  = top c + rest
 */
static __always_inline void fold(const struct kg_field *f, u64 *r, u64 *t,
				 const int n)
{
	const u64 top = chain_scale(t + n, f->factor, t, n);

	finish_fold(f, r, t + n, top * f->factor, n);
}

/*
 * r = t / W mod p, for t < p W. Row i adds the multiple of p that clears limb i
 * of t. In all that adds m p with m < W, so the high half, (t + m p) / W, is
 * below 2p. The rows' top limbs are added together at the end.
 */
static __always_inline void montgomery(const struct kg_field *f, u64 *r, u64 *t,
				       const int n)
{
	u64 tops[KG_FIELD_MAX_LIMBS];
	int i;

	kg_unroll
	for (i = 0; i < n; i++)
		tops[i] = chain_mul_add(t + i, f->p, t[i] * f->factor, n);
	reduce_once(f, r, t + n, chain_add(t + n, tops, n), n);
}

#define DEFINE_MUL(reduce, bits)                                              \
	static noinline_for_stack void mul_##reduce##_##bits(                 \
		const struct kg_field *f, u64 *r, const u64 *a, const u64 *b) \
	{                                                                     \
		u64 t[(bits) / 32];                                           \
		product(t, a, b, (bits) / 64);                                \
		reduce(f, r, t, (bits) / 64);                                 \
	}

#define DEFINE_SQR(reduce, bits)                                \
	static noinline_for_stack void sqr_##reduce##_##bits(   \
		const struct kg_field *f, u64 *r, const u64 *a) \
	{                                                       \
		u64 t[(bits) / 32];                             \
		square(t, a, (bits) / 64);                      \
		reduce(f, r, t, (bits) / 64);                   \
	}

DEFINE_MUL(fold, 256)
DEFINE_SQR(fold, 256)
DEFINE_MUL(fold, 512)
DEFINE_SQR(fold, 512)
DEFINE_MUL(montgomery, 256)
DEFINE_SQR(montgomery, 256)
DEFINE_MUL(montgomery, 512)
DEFINE_SQR(montgomery, 512)

/* Inlined twice, this makes gcc 14 exceed the kernel's limit on a stack frame. */
static noinline_for_stack u64 mul_add_1024(u64 *t, const u64 *a, u64 b)
{
	return chain_mul_add(t, a, b, 16);
}

/*
 * 1,024 bits are too many to unroll, so multiplication and reduction are
 * interleaved: row i adds a b[i] and the multiple of p that clears the low
 * limb, and then drops that limb. The result is below 2p.
 */
static noinline_for_stack void mul_montgomery_1024(const struct kg_field *f,
						   u64 *r, const u64 *a,
						   const u64 *b)
{
	const int n = 16;
	u64 sum[32] = { 0 }, carry = 0, *t;

	for (t = sum; t < sum + n; t++) {
		const u64 top = mul_add_1024(t, a, *b++);

		t[n] = add_carry(top, mul_add_1024(t, f->p, *t * f->factor),
				 &carry);
	}
	reduce_once(f, r, t, kg_mask(carry), n);
}

void kg_field_mul_portable(u64 *r, const u64 *a, const u64 *b,
			   const struct kg_field *f)
{
	if (f->shape == KG_FOLD_256)
		mul_fold_256(f, r, a, b);
	else if (f->shape == KG_FOLD_512)
		mul_fold_512(f, r, a, b);
	else if (f->shape == KG_MONTGOMERY_256)
		mul_montgomery_256(f, r, a, b);
	else if (f->shape == KG_MONTGOMERY_512)
		mul_montgomery_512(f, r, a, b);
	else
		mul_montgomery_1024(f, r, a, b);
}

void kg_field_sqr_portable(u64 *r, const u64 *a, const struct kg_field *f)
{
	if (f->shape == KG_FOLD_256)
		sqr_fold_256(f, r, a);
	else if (f->shape == KG_FOLD_512)
		sqr_fold_512(f, r, a);
	else if (f->shape == KG_MONTGOMERY_256)
		sqr_montgomery_256(f, r, a);
	else if (f->shape == KG_MONTGOMERY_512)
		sqr_montgomery_512(f, r, a);
	else
		mul_montgomery_1024(f, r, a, a);
}

/* As separate functions, the sizes save only the registers that they use. */
#define DEFINE_BINARY(op, n)                                                  \
	static noinline_for_stack void op##_##n(                              \
		const struct kg_field *f, u64 *r, const u64 *a, const u64 *b) \
	{                                                                     \
		op(f, r, a, b, n);                                            \
	}

DEFINE_BINARY(add, 4)
DEFINE_BINARY(add, 8)
DEFINE_BINARY(sub, 4)
DEFINE_BINARY(sub, 8)

void kg_field_add_portable(u64 *r, const u64 *a, const u64 *b,
			   const struct kg_field *f)
{
	if (f->limbs == 4)
		add_4(f, r, a, b);
	else
		add_8(f, r, a, b);
}

void kg_field_sub_portable(u64 *r, const u64 *a, const u64 *b,
			   const struct kg_field *f)
{
	if (f->limbs == 4)
		sub_4(f, r, a, b);
	else
		sub_8(f, r, a, b);
}

void kg_field_half_portable(u64 *r, const u64 *a, const struct kg_field *f)
{
	if (f->limbs == 4)
		half(f, r, a, 4);
	else
		half(f, r, a, 8);
}
