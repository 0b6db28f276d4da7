/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Arithmetic modulo a prime p, in constant time unless a comment says
 * otherwise. Operands and results are fully reduced, in [0, p), and a result
 * may overwrite an operand.
 *
 * A plain element is the number x itself, and an encoded one is x R mod p. R is
 * 1 for a field that folds, and 2^(64 * limbs) for a Montgomery field.
 * Multiplication gives a b / R. So the product of two encoded elements is
 * encoded, and that of an encoded and a plain element is plain.
 */
#ifndef KG_FIELD_H
#define KG_FIELD_H

#include "kmod/core/sig/limbs.h"
#include "kmod/core/simd.h"

/*
 * How products are reduced, and the size of p. Folding needs p = 2^n - c with c
 * below 2^32, and replaces each 2^n with c. Other primes use Montgomery's
 * method.
 */
enum kg_field_shape {
	KG_FOLD_256,
	KG_FOLD_512,
	KG_MONTGOMERY_256,
	KG_MONTGOMERY_512,
	KG_MONTGOMERY_1024,
};

#define KG_FIELD_MAX_LIMBS 16

/* The most limbs in a coordinate of a curve, or in a scalar. */
#define KG_LIMBS 8

/**
 * struct kg_field - a prime and its constants
 * @shape: see above
 * @limbs: 4, 8 or 16
 * @public: set in a copy that handles no secrets, and so may take variable time
 * @factor: c for folding; -1 / p mod 2^64 for Montgomery's reduction
 * @inverse: 1 / p mod 2^64
 * @p: the prime
 * @one: R mod p, which is 1 encoded
 * @encoder: R^2 mod p
 */
struct kg_field {
	enum kg_field_shape shape;
	unsigned int limbs;
	bool public;
	u64 factor;
	u64 inverse;
	const u64 *p;
	const u64 *one;
	const u64 *encoder;
};

/*
 * Each basic operation has a portable and an ADX version. A branch chooses
 * between them, since an indirect call is slow in the kernel.
 */
#ifdef KG_X86
#define KG_FIELD_CALL(op, ...)                           \
	(kg_use_adx ? kg_field_##op##_adx(__VA_ARGS__) : \
		      kg_field_##op##_portable(__VA_ARGS__))
#else
#define KG_FIELD_CALL(op, ...) kg_field_##op##_portable(__VA_ARGS__)
#endif

typedef void kg_field_unary(u64 *r, const u64 *a, const struct kg_field *f);
typedef void kg_field_binary(u64 *r, const u64 *a, const u64 *b,
			     const struct kg_field *f);

kg_field_binary kg_field_mul_portable, kg_field_mul_adx;
kg_field_unary kg_field_sqr_portable, kg_field_sqr_adx;
kg_field_binary kg_field_add_portable, kg_field_add_adx;
kg_field_binary kg_field_sub_portable, kg_field_sub_adx;
kg_field_unary kg_field_half_portable, kg_field_half_adx;

/* One of @a and @b may be p or above. */
#define kg_field_mul(f, r, a, b) KG_FIELD_CALL(mul, r, a, b, f)
#define kg_field_sqr(f, r, a) KG_FIELD_CALL(sqr, r, a, f)

/* These, and all that follow, are for fields of at most KG_LIMBS. */
#define kg_field_add(f, r, a, b) KG_FIELD_CALL(add, r, a, b, f)
#define kg_field_sub(f, r, a, b) KG_FIELD_CALL(sub, r, a, b, f)
#define kg_field_half(f, r, a) KG_FIELD_CALL(half, r, a, f)

/* @a = -@a if @mask is set. */
void kg_field_negate(const struct kg_field *f, u64 *a, u64 mask);

/* @r = 1 / @a, or 0 for 0. @a is plain, and @r encoded. */
void kg_field_invert(const struct kg_field *f, u64 *r, const u64 *a);

/*
 * Returns 1 if the public @a is a square, and -1 if it is not. Returns 0 if
 * this fast test does not converge, as for 0 and a few numbers of special form.
 */
int kg_field_try_legendre(const struct kg_field *f, const u64 *a);

/* @r = the little-endian @bytes mod p, plain. Only for a Montgomery field. */
void kg_field_reduce_le(const struct kg_field *f, u64 *r, const u8 *bytes,
			size_t len);

/* These work in a field of any size, and @a may be p or above. */
void kg_field_encode(const struct kg_field *f, u64 *r, const u64 *a);
void kg_field_decode(const struct kg_field *f, u64 *r, const u64 *a);

/*
 * Encodes the public, little-endian @bytes. Returns false unless they are < p.
 */
bool kg_field_from_le(const struct kg_field *f, u64 *r, const u8 *bytes);

#endif
