// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The basic field operations in C. Each is inlined for a constant number of
 * limbs n and unrolled, so that the limbs can live in registers.
 *
 * A chain works on t in place, and returns its carry as a mask or its top limb.
 */
#include "kmod/core/sig/field.h"
#include "kmod/core/sig/limbs_carry.h"
#include "kmod/core/unroll.h"

/* A 32-bit CPU has too few registers to gain from it. */
#ifdef __SIZEOF_INT128__
#define unrolled kg_unroll
#else
#define unrolled
#endif

static __always_inline u64 chain_add(u64 *t, const u64 *a, const int n)
{
	u64 carry = 0;
	int i;

	unrolled for (i = 0; i < n; i++) t[i] = add_carry(t[i], a[i], &carry);
	return kg_mask(carry);
}

static __always_inline u64 chain_sub(u64 *t, const u64 *a, const int n)
{
	u64 borrow = 0;
	int i;

	unrolled for (i = 0; i < n; i++) t[i] = sub_borrow(t[i], a[i], &borrow);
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

static __always_inline void chain_select(u64 *t, const u64 *u, u64 mask,
					 const int n)
{
	int i;

	unrolled for (i = 0; i < n; i++) t[i] ^= (t[i] ^ u[i]) & mask;
}

static __always_inline u64 chain_scale(u64 *t, u64 b, const u64 *u, const int n)
{
	u64 top = 0;
	int i;

	unrolled for (i = 0; i < n; i++) t[i] = mul_add(t[i], b, u[i], &top);
	return top;
}

static __always_inline u64 chain_mul(u64 *t, const u64 *a, u64 b, const int n)
{
	u64 top = 0;
	int i;

	unrolled for (i = 0; i < n; i++) t[i] = mul_add(a[i], b, 0, &top);
	return top;
}

static __always_inline u64 chain_mul_add(u64 *t, const u64 *a, u64 b,
					 const int n)
{
	u64 top = 0;
	int i;

	unrolled for (i = 0; i < n; i++) t[i] = mul_add(a[i], b, t[i], &top);
	return top;
}

static __always_inline void chain_squares(u64 *t, const u64 *a, const int n)
{
	u64 carry = 0, shifted_out = 0;
	int i;

	unrolled for (i = 0; i < n; i++, t += 2)
	{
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

	unrolled for (i = 0; i < n; i++) r[i] = a[i];
}

static bool folds(const struct kg_field *f)
{
	return f->shape == KG_FOLD_256 || f->shape == KG_FOLD_512;
}

/* Stores the number below 2p that @t and its @carry make, reduced. */
static __always_inline void reduce_once(const struct kg_field *f, u64 *r,
					u64 *t, u64 carry, const int n)
{
	u64 before[KG_FIELD_MAX_LIMBS];

	copy(before, t, n);
	chain_select(t, before, chain_sub(t, f->p, n) ^ carry, n);
	copy(r, t, n);
}

/* Stores @t plus the small @extra, reduced modulo p = 2^(64n) - c. */
static __always_inline void finish_fold(const struct kg_field *f, u64 *r,
					u64 *t, u64 extra, const int n)
{
	const u64 c = f->factor;

	if (f->public &&
	    likely(~kg_guarded(t[n - 1]) && kg_guarded(t[0] + extra) >= extra))
		t[0] += extra;
	else /* With one c too many, the sum carries just if it had reached p. */
		chain_sub_limb(t, c & ~chain_add_limb(t, extra + c, n), n);
	copy(r, t, n);
}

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

/* @t += p where @mask is set. Return: the carry, as a mask. */
static __always_inline u64 add_p(const struct kg_field *f, u64 *t, u64 mask,
				 const int n)
{
	u64 before[KG_LIMBS], carry;

	copy(before, t, n);
	carry = chain_add(t, f->p, n);
	chain_select(t, before, ~mask, n);
	return carry & mask;
}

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

static __always_inline void half(const struct kg_field *f, u64 *r, const u64 *a,
				 const int n)
{
	u64 t[KG_LIMBS + 1];
	int i;

	copy(t, a, n);
	t[n] = add_p(f, t, kg_mask(t[0] & 1), n);
	unrolled for (i = 0; i < n; i++) r[i] = t[i] >> 1 | t[i + 1] << 63;
}

static __always_inline void product(u64 *t, const u64 *a, const u64 *b,
				    const int n)
{
	int i;

	t[n] = chain_mul(t, a, b[0], n);
	unrolled for (i = 1; i < n; i++)
		t[n + i] = chain_mul_add(t + i, a, b[i], n);
}

/* Each product of two different limbs is made once, and doubled. */
static __always_inline void square(u64 *t, const u64 *a, const int n)
{
	int i;

	t[0] = 0;
	t[n] = chain_mul(t + 1, a + 1, a[0], n - 1);
	unrolled for (i = 1; i < n - 1; i++) t[n + i] =
		chain_mul_add(t + 2 * i + 1, a + i + 1, a[i], n - 1 - i);
	t[2 * n - 1] = 0;
	chain_squares(t, a, n);
}

/* Since 2^(64n) = c, the high half folds onto the low, and its overflow too. */
static __always_inline void fold(const struct kg_field *f, u64 *r, u64 *t,
				 const int n)
{
	const u64 top = chain_scale(t + n, f->factor, t, n);

	finish_fold(f, r, t + n, top * f->factor, n);
}

/* Divides by 2^(64n). The rows' top limbs wait, and are added together. */
static __always_inline void montgomery(const struct kg_field *f, u64 *r, u64 *t,
				       const int n)
{
	u64 tops[KG_FIELD_MAX_LIMBS];
	int i;

	unrolled for (i = 0; i < n; i++)
		tops[i] = chain_mul_add(t + i, f->p, t[i] * f->factor, n);
	reduce_once(f, r, t + n, chain_add(t + n, tops, n), n);
}

#define DEFINE_MUL(reduce, bits)                                              \
	static noinline_for_stack void mul_##reduce##_##bits(                 \
		const struct kg_field *f, u64 *r, const u64 *a, const u64 *b) \
	{                                                                     \
		u64 t[(bits) / 32];                                           \
                                                                              \
		product(t, a, b, (bits) / 64);                                \
		reduce(f, r, t, (bits) / 64);                                 \
	}

#define DEFINE_SQR(reduce, bits)                                \
	static noinline_for_stack void sqr_##reduce##_##bits(   \
		const struct kg_field *f, u64 *r, const u64 *a) \
	{                                                       \
		u64 t[(bits) / 32];                             \
                                                                \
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

/* Too large to unroll, so each row of the product is reduced in turn. */
static noinline_for_stack void mul_montgomery_1024(const struct kg_field *f,
						   u64 *r, const u64 *a,
						   const u64 *b)
{
	const int n = 16;
	u64 sum[32] = { 0 }, carry = 0, *t;

	for (t = sum; t < sum + n; t++) {
		const u64 top = chain_mul_add(t, a, *b++, n);

		t[n] = add_carry(top, chain_mul_add(t, f->p, *t * f->factor, n),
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

/* Apart, each size saves only the registers that it uses. */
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
