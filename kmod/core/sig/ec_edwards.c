// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The group law on u^2 + v^2 = 1 + d u^2 v^2, in the extended coordinates of
 * Hisil, Wong, Carter and Dawson. Since d is no square, it has no exceptions.
 * Both such curves have p = 2^n - c, so encoded elements are plain.
 */
#include "kmod/core/sig/ec.h"

/* The new point is (@un / @ud, @vn / @vd). */
static void combine(struct kg_ec *ec, const u64 *un, const u64 *ud,
		    const u64 *vn, const u64 *vd, bool with_t)
{
	const struct kg_field *f = &ec->p;

	kg_field_mul(f, ec->sum.y, vn, ud);
	kg_field_mul(f, ec->sum.x, un, vd);
	kg_field_mul(f, ec->sum.z, ud, vd);
	if (with_t)
		kg_field_mul(f, ec->sum.t, un, vn);
}

void kg_edwards_double(struct kg_ec *ec, bool with_t)
{
	const struct kg_field *f = &ec->p;
	u64 *un = ec->tmp[0], *ud = ec->tmp[1];
	u64 *vn = ec->tmp[2], *vd = ec->tmp[3];
	struct kg_point *p = &ec->sum;

	kg_field_mul(f, un, p->x, p->y);
	kg_field_sqr(f, p->y, p->y);
	kg_field_sqr(f, p->x, p->x);
	kg_field_sqr(f, vd, p->z);
	kg_field_add(f, un, un, un);
	kg_field_add(f, ud, p->y, p->x);
	kg_field_sub(f, vn, p->y, p->x);
	kg_field_add(f, vd, vd, vd);
	kg_field_sub(f, vd, vd, ud);
	combine(ec, un, ud, vn, vd, with_t);
}

void kg_edwards_add(struct kg_ec *ec, const struct kg_point *b,
		    unsigned int flags)
{
	const struct kg_field *f = &ec->p;
	u64 *un = ec->tmp[0], *ud = ec->tmp[1];
	u64 *vn = ec->tmp[2], *vd = ec->tmp[3];
	struct kg_point *a = &ec->sum;

	kg_field_add(f, un, a->x, a->y);
	kg_field_add(f, vn, b->x, b->y);
	kg_field_mul(f, a->x, a->x, b->x);
	kg_field_mul(f, a->y, a->y, b->y);
	kg_field_mul(f, un, un, vn);
	kg_field_mul(f, a->t, a->t, b->t);
	if (!(flags & KG_EC_AFFINE))
		kg_field_mul(f, a->z, a->z, b->z);
	kg_field_sub(f, vn, a->y, a->x);
	kg_field_sub(f, un, un, a->x);
	kg_field_add(f, ud, a->z, a->t);
	kg_field_sub(f, vd, a->z, a->t);
	kg_field_sub(f, un, un, a->y);
	combine(ec, un, ud, vn, vd, !(flags & KG_EC_LAST));
}

/* @r = @a^((p + 1) / 4), whose square is @a if @a is a square, or else -@a. */
static void root(const struct kg_field *f, u64 *r, const u64 *a, u64 *tmp)
{
	/* The exponent is a long run of ones, and then a short tail. */
	const unsigned int tail_bits = 14, run = 64 * f->limbs - 16;
	const u64 tail = (f->p[0] + 1) >> 2;
	unsigned int ones = 1, i;
	int bit;

	kg_limbs_copy(r, a, f->limbs);
	for (bit = 30 - __builtin_clz(run); bit >= 0; bit--) {
		kg_limbs_copy(tmp, r, f->limbs);
		for (i = 0; i < ones; i++)
			kg_field_sqr(f, r, r);
		kg_field_mul(f, r, r, tmp);
		ones = run >> bit;
		if (ones & 1) {
			kg_field_sqr(f, r, r);
			kg_field_mul(f, r, r, a);
		}
	}
	for (bit = tail_bits - 1; bit >= 0; bit--) {
		kg_field_sqr(f, r, r);
		if (tail >> bit & 1)
			kg_field_mul(f, r, r, a);
	}
}

/* Return: whether @a is a square other than 0. If so, @r is a root. */
static bool square_root(const struct kg_field *f, u64 *r, const u64 *a,
			u64 *tmp)
{
	root(f, r, a, tmp);
	kg_field_sqr(f, tmp, r);
	return !memcmp(tmp, a, 8 * f->limbs) &&
	       !kg_limbs_zero_mask(a, f->limbs);
}

/*
 * The group is cyclic of order 4q, so a point has order q just if it can be
 * halved twice. With w = x - t, descent through the 2-isogeny shows that it can
 * be halved once if w is a square, and again if w(w + s) + y sqrt(w) is one
 * too. That costs about a tenth of a multiplication by q.
 */
bool kg_edwards_import(struct kg_ec *ec)
{
	const struct kg_domain *dom = ec->dom;
	const struct kg_field *f = &ec->p;
	u64 *w = ec->tmp[0], *y = ec->tmp[1];
	u64 *minus = ec->tmp[2], *plus = ec->tmp[3];
	u64 *r = ec->tmp[4], *test = ec->tmp[5], *tmp = ec->tmp[6];
	int symbol;

	kg_field_sub(f, w, ec->sum.x, dom->t);
	kg_limbs_copy(y, ec->sum.y, f->limbs);
	kg_field_sub(f, minus, w, dom->s);
	kg_field_add(f, plus, w, dom->s);
	combine(ec, w, y, minus, plus, true);

	if (!square_root(f, r, w, tmp))
		return false;
	kg_field_mul(f, r, r, y);
	kg_field_mul(f, test, w, plus);
	kg_field_add(f, test, test, r);
	symbol = kg_field_try_legendre(f, test);
	return symbol ? symbol > 0 : square_root(f, r, test, tmp);
}

/* x = s(1 + v) / (1 - v) + t */
void kg_edwards_x(struct kg_ec *ec, u64 *numerator, u64 *denominator)
{
	const struct kg_field *f = &ec->p;
	u64 *scaled = ec->tmp[0];

	kg_field_add(f, scaled, ec->sum.z, ec->sum.y);
	kg_field_mul(f, scaled, scaled, ec->dom->s);
	kg_field_sub(f, denominator, ec->sum.z, ec->sum.y);
	kg_field_mul(f, numerator, denominator, ec->dom->t);
	kg_field_add(f, numerator, numerator, scaled);
}

/* y = (x - t) / u */
void kg_edwards_export(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;
	u64 *numerator = ec->tmp[1], *denominator = ec->tmp[2];
	u64 *inverse = ec->tmp[3];
	struct kg_point *p = &ec->sum;

	kg_edwards_x(ec, numerator, denominator);
	kg_field_mul(f, inverse, denominator, p->x);
	kg_field_invert(f, inverse, inverse);
	kg_field_mul(f, p->x, p->x, inverse);
	kg_field_mul(f, p->x, p->x, numerator);

	kg_field_sub(f, p->y, p->x, ec->dom->t);
	kg_field_mul(f, p->y, p->y, p->z);
	kg_field_mul(f, p->y, p->y, denominator);
	kg_field_mul(f, p->y, p->y, inverse);
}
