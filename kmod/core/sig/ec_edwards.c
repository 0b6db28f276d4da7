// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The group law on u^2 + v^2 = 1 + d u^2 v^2, in the extended coordinates of
 * Hisil, Wong, Carter and Dawson. Since d is not a square, the formulas are
 * complete: they hold for all points.
 *
 * Every value is fully reduced, in [0, p). Both curves of this form have p =
 * 2^n - c, so an encoded element is the same as a plain one.
 */
#include "kmod/core/sig/ec.h"

/* Sets the sum to the point (u, v) = (@un / @ud, @vn / @vd). */
static void set_from_fractions(struct kg_ec *ec, const u64 *un, const u64 *ud,
			       const u64 *vn, const u64 *vd, bool with_t)
{
	const struct kg_field *f = &ec->p;

	kg_field_mul(f, ec->sum.y, vn, ud); /* Y = v Z */
	kg_field_mul(f, ec->sum.x, un, vd); /* X = u Z */
	kg_field_mul(f, ec->sum.z, ud, vd); /* Z */
	if (with_t)
		kg_field_mul(f, ec->sum.t, un, vn); /* T = u v Z */
}

/*
 * The double of (X, Y, Z) is:
 *
 *	u3 = un / ud = 2 X Y / (Y^2 + X^2)
 *	v3 = vn / vd = (Y^2 - X^2) / (2 Z^2 - Y^2 - X^2)
 */
void kg_edwards_double(struct kg_ec *ec, bool with_t)
{
	const struct kg_field *f = &ec->p;
	u64 *un = ec->tmp[0], *ud = ec->tmp[1];
	u64 *vn = ec->tmp[2], *vd = ec->tmp[3];
	struct kg_point *p = &ec->sum;
	u64 *xx = p->x, *yy = p->y, *xy = un, *zz = vd;

	kg_field_mul(f, xy, p->x, p->y); /* X Y */
	kg_field_sqr(f, yy, p->y); /* Y^2 */
	kg_field_sqr(f, xx, p->x); /* X^2 */
	kg_field_sqr(f, zz, p->z); /* Z^2 */
	kg_field_add(f, un, xy, xy); /* 2 X Y */
	kg_field_add(f, ud, yy, xx); /* Y^2 + X^2 */
	kg_field_sub(f, vn, yy, xx); /* Y^2 - X^2 */
	kg_field_add(f, vd, zz, zz); /* 2 Z^2 */
	kg_field_sub(f, vd, vd, ud); /* 2 Z^2 - Y^2 - X^2 */
	set_from_fractions(ec, un, ud, vn, vd, with_t);
}

/*
 * Adds @b = (X2, Y2, Z2, d T2) to the sum (X1, Y1, Z1, T1):
 *
 *	u3 = un / ud = (X1 Y2 + Y1 X2) / (Z1 Z2 + d T1 T2)
 *	v3 = vn / vd = (Y1 Y2 - X1 X2) / (Z1 Z2 - d T1 T2)
 *
 * Computing un as (X1 + Y1)(X2 + Y2) - X1 X2 - Y1 Y2 saves a multiplication.
 */
void kg_edwards_add(struct kg_ec *ec, const struct kg_point *b,
		    unsigned int flags)
{
	const struct kg_field *f = &ec->p;
	u64 *un = ec->tmp[0], *ud = ec->tmp[1];
	u64 *vn = ec->tmp[2], *vd = ec->tmp[3];
	struct kg_point *a = &ec->sum;
	u64 *xx = a->x, *yy = a->y, *zz = a->z, *dtt = a->t;
	u64 *sum1 = un, *sum2 = vn;

	kg_field_add(f, sum1, a->x, a->y); /* X1 + Y1 */
	kg_field_add(f, sum2, b->x, b->y); /* X2 + Y2 */
	kg_field_mul(f, xx, a->x, b->x); /* X1 X2 */
	kg_field_mul(f, yy, a->y, b->y); /* Y1 Y2 */
	kg_field_mul(f, un, sum1, sum2); /* (X1 + Y1)(X2 + Y2) */
	kg_field_mul(f, dtt, a->t, b->t); /* d T1 T2 */
	if (!(flags & KG_EC_AFFINE))
		kg_field_mul(f, zz, a->z, b->z); /* Z1 Z2 */
	kg_field_sub(f, vn, yy, xx); /* Y1 Y2 - X1 X2 */
	kg_field_sub(f, un, un, xx); /* X1 Y2 + Y1 X2 + Y1 Y2 */
	kg_field_add(f, ud, zz, dtt); /* Z1 Z2 + d T1 T2 */
	kg_field_sub(f, vd, zz, dtt); /* Z1 Z2 - d T1 T2 */
	kg_field_sub(f, un, un, yy); /* X1 Y2 + Y1 X2 */
	set_from_fractions(ec, un, ud, vn, vd, !(flags & KG_EC_LAST));
}

/*
 * Computes @r = @a^((p + 1) / 4). Since p = 3 mod 4, @r^2 is @a if @a is a
 * square, and otherwise -@a.
 */
static void candidate_root(const struct kg_field *f, u64 *r, const u64 *a,
			   u64 *tmp)
{
	/* In binary, the exponent is head_bits ones and then a short tail. */
	const unsigned int tail_bits = 14, head_bits = 64 * f->limbs - 16;
	const u64 tail = (f->p[0] + 1) >> 2;
	unsigned int ones = 1, i;
	int bit;

	/*
	 * Each round starts with r = a^(2^ones - 1). It doubles ones, and then
	 * adds the next bit of head_bits.
	 */
	kg_limbs_copy(r, a, f->limbs);
	for (bit = 30 - __builtin_clz(head_bits); bit >= 0; bit--) {
		kg_limbs_copy(tmp, r, f->limbs);
		for (i = 0; i < ones; i++)
			kg_field_sqr(f, r, r);
		kg_field_mul(f, r, r, tmp);
		ones = head_bits >> bit;
		if (ones & 1) {
			kg_field_sqr(f, r, r);
			kg_field_mul(f, r, r, a);
		}
	}
	/* The tail is done by square and multiply. */
	for (bit = tail_bits - 1; bit >= 0; bit--) {
		kg_field_sqr(f, r, r);
		if (tail >> bit & 1)
			kg_field_mul(f, r, r, a);
	}
}

/* Returns whether @a is a non-zero square. If so, @r is a square root. */
static bool square_root(const struct kg_field *f, u64 *r, const u64 *a,
			u64 *tmp)
{
	candidate_root(f, r, a, tmp);
	kg_field_sqr(f, tmp, r);
	return !memcmp(tmp, a, 8 * f->limbs) &&
	       !kg_limbs_zero_mask(a, f->limbs);
}

/*
 * With w = x - t, the Edwards coordinates are (RFC 7836, 5.2):
 *
 *	u = w / y
 *	v = (w - s) / (w + s)
 *
 * The group is cyclic of order 4q, so the point has order q if and only if it
 * can be halved twice. Descent through the 2-isogeny shows that it can be
 * halved once if w is a square, and twice if w (w + s) + y sqrt(w) is a square
 * too. This test costs about a tenth of a multiplication by q.
 */
bool kg_edwards_import(struct kg_ec *ec)
{
	const struct kg_domain *dom = ec->dom;
	const struct kg_field *f = &ec->p;
	u64 *w = ec->tmp[0], *y = ec->tmp[1];
	u64 *w_minus_s = ec->tmp[2], *w_plus_s = ec->tmp[3];
	u64 *root = ec->tmp[4], *y_root = root;
	u64 *test = ec->tmp[5], *tmp = ec->tmp[6];
	int symbol;

	kg_field_sub(f, w, ec->sum.x, dom->t);
	kg_limbs_copy(y, ec->sum.y, f->limbs);
	kg_field_sub(f, w_minus_s, w, dom->s);
	kg_field_add(f, w_plus_s, w, dom->s);
	set_from_fractions(ec, w, y, w_minus_s, w_plus_s, true);

	if (!square_root(f, root, w, tmp))
		return false;
	kg_field_mul(f, y_root, root, y); /* y sqrt(w) */
	kg_field_mul(f, test, w, w_plus_s); /* w (w + s) */
	kg_field_add(f, test, test, y_root); /* w (w + s) + y sqrt(w) */
	symbol = kg_field_try_legendre(f, test);
	return symbol ? symbol > 0 : square_root(f, root, test, tmp);
}

/* x = s (1 + v) / (1 - v) + t = (s (Z + Y) + t (Z - Y)) / (Z - Y) */
void kg_edwards_x(struct kg_ec *ec, u64 *numerator, u64 *denominator)
{
	const struct kg_field *f = &ec->p;
	u64 *s_term = ec->tmp[0];

	kg_field_add(f, s_term, ec->sum.z, ec->sum.y); /* Z + Y */
	kg_field_mul(f, s_term, s_term, ec->dom->s); /* s (Z + Y) */
	kg_field_sub(f, denominator, ec->sum.z, ec->sum.y); /* Z - Y */
	kg_field_mul(f, numerator, denominator, ec->dom->t); /* t (Z - Y) */
	kg_field_add(f, numerator, numerator, s_term);
}

/*
 * With x = N / D from kg_edwards_x(), y = (x - t) / u = (x - t) Z / X. One
 * inversion, of D X, serves both divisions.
 */
void kg_edwards_export(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;
	u64 *numerator = ec->tmp[1], *denominator = ec->tmp[2];
	u64 *inverse = ec->tmp[3];
	struct kg_point *p = &ec->sum;

	kg_edwards_x(ec, numerator, denominator);
	kg_field_mul(f, inverse, denominator, p->x); /* D X */
	kg_field_invert(f, inverse, inverse); /* 1 / (D X) */
	kg_field_mul(f, p->x, p->x, inverse); /* 1 / D */
	kg_field_mul(f, p->x, p->x, numerator); /* x */

	kg_field_sub(f, p->y, p->x, ec->dom->t); /* x - t */
	kg_field_mul(f, p->y, p->y, p->z); /* (x - t) Z */
	kg_field_mul(f, p->y, p->y, denominator); /* (x - t) Z D */
	kg_field_mul(f, p->y, p->y, inverse); /* y */
}
