// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The group law on y^2 = x^3 + ax + b, in Jacobian coordinates. Every value is
 * encoded and fully reduced, in [0, p), unless it is marked plain.
 */
#include "kmod/core/sig/ec.h"

/*
 * Computes L = (3 X^2 + a Z^4) / 2, where the tangent's slope is L / YZ.
 * @zz is Z^2, and is overwritten.
 */
static void tangent(const struct kg_ec *ec, u64 *l, const u64 *x, u64 *zz)
{
	const struct kg_field *f = &ec->p;
	u64 *term = zz;

	/* First l = X^2 + (a / 3) Z^4, which factors if a = -3. */
	if (ec->dom->a_third) {
		kg_field_sqr(f, term, zz); /* Z^4 */
		kg_field_mul(f, term, term, ec->dom->a_third); /* (a / 3) Z^4 */
		kg_field_sqr(f, l, x); /* X^2 */
		kg_field_add(f, l, l, term);
	} else {
		kg_field_add(f, l, x, zz); /* X + Z^2 */
		kg_field_sub(f, term, x, zz); /* X - Z^2 */
		kg_field_mul(f, l, l, term);
	}
	/* Then L = l + l / 2. */
	kg_field_half(f, term, l);
	kg_field_add(f, l, l, term);
}

/*
 * With L as above:
 *
 *	X3 = L^2 - 2 X Y^2
 *	Y3 = L (X Y^2 - X3) - Y^4
 *	Z3 = Y Z
 *
 * The point at infinity has Z = 0, and so stays at infinity.
 */
void kg_weierstrass_double(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;
	u64 *l = ec->tmp[0], *zz = ec->tmp[1], *yy = ec->tmp[2];
	u64 *xyy = ec->tmp[3], *two_xyy = ec->tmp[4], *yyyy = yy;
	struct kg_point *p = &ec->sum;

	kg_field_sqr(f, zz, p->z); /* Z^2 */
	kg_field_sqr(f, yy, p->y); /* Y^2 */
	kg_field_mul(f, p->z, p->z, p->y); /* Z3 */
	kg_field_mul(f, xyy, p->x, yy); /* X Y^2 */
	tangent(ec, l, p->x, zz); /* L */
	kg_field_add(f, two_xyy, xyy, xyy); /* 2 X Y^2 */
	kg_field_sqr(f, p->x, l); /* L^2 */
	kg_field_sqr(f, yyyy, yy); /* Y^4 */
	kg_field_sub(f, p->x, p->x, two_xyy); /* X3 */
	kg_field_sub(f, p->y, xyy, p->x); /* X Y^2 - X3 */
	kg_field_mul(f, p->y, p->y, l); /* L (X Y^2 - X3) */
	kg_field_sub(f, p->y, p->y, yyyy); /* Y3 */
}

/* Sets the sum to @b if @mask is set, in constant time. */
static void select_addend(struct kg_ec *ec, const struct kg_point *b,
			  bool affine, u64 mask)
{
	const struct kg_field *f = &ec->p;

	kg_limbs_move(ec->sum.x, b->x, mask, f->limbs);
	kg_limbs_move(ec->sum.y, b->y, mask, f->limbs);
	kg_limbs_move(ec->sum.z, affine ? f->one : b->z, mask, f->limbs);
}

/*
 * Adds @b = (X2, Y2, Z2) to the sum (X1, Y1, Z1). Both are first scaled to the
 * common Z = Z1 Z2:
 *
 *	U1 = X1 Z2^2	S1 = Y1 Z2^3
 *	U2 = X2 Z1^2	S2 = Y2 Z1^3
 *
 * The line through them has the slope R / HZ. For a chord, H = U2 - U1 and
 * R = S2 - S1. If both of those are 0 the points are equal, and the tangent has
 * H = S1 and R = (3 U1^2 + a Z^4) / 2. In either case:
 *
 *	X3 = R^2 - U1 H^2 - U2 H^2
 *	Y3 = R (U1 H^2 - X3) - S1 H^3
 *	Z3 = Z H
 *
 * Opposite points give H = 0, and so Z3 = 0, the point at infinity. For secret
 * points the special cases are always computed, and are selected by masks.
 */
void kg_weierstrass_add(struct kg_ec *ec, const struct kg_point *b,
			unsigned int flags)
{
	const bool affine = flags & KG_EC_AFFINE, secret = !ec->p.public;
	const struct kg_field *f = &ec->p;
	u64 *zz = ec->tmp[0], *u1hh = zz, *y_term = zz;
	u64 *u2 = ec->tmp[1], *u2hh = u2;
	u64 *s2 = ec->tmp[2], *r = s2;
	u64 *h = ec->tmp[3], *rr = h;
	u64 *tangent_r = ec->tmp[4], *hh = tangent_r;
	struct kg_point *a = &ec->sum;
	u64 *u1 = a->x, *s1 = a->y;
	const u64 at_infinity = kg_limbs_zero_mask(a->z, f->limbs);
	u64 equal;

	kg_field_sqr(f, zz, a->z); /* Z1^2 */
	kg_field_mul(f, s2, b->y, a->z); /* Y2 Z1 */
	kg_field_mul(f, u2, b->x, zz); /* U2 */
	kg_field_mul(f, s2, s2, zz); /* S2 */
	if (!affine) {
		kg_field_mul(f, s1, a->y, b->z); /* Y1 Z2 */
		kg_field_mul(f, u1, a->x, b->t); /* U1 */
		kg_field_mul(f, a->z, a->z, b->z); /* Z */
		kg_field_mul(f, s1, s1, b->t); /* S1 */
	}
	kg_field_sub(f, h, u2, u1); /* H of a chord */
	kg_field_sub(f, r, s2, s1); /* R of a chord */

	equal = kg_limbs_zero_mask(h, f->limbs) &
		kg_limbs_zero_mask(r, f->limbs);
	if (secret || kg_guarded(equal)) {
		if (!affine)
			kg_field_sqr(f, zz, a->z); /* Z^2 */
		tangent(ec, tangent_r, u1, zz);
		kg_limbs_move(r, tangent_r, equal, f->limbs);
		kg_limbs_move(h, s1, equal, f->limbs);
	}

	kg_field_sqr(f, hh, h); /* H^2 */
	kg_field_mul(f, a->z, a->z, h); /* Z3 */
	kg_field_mul(f, a->y, s1, h); /* S1 H */
	kg_field_sqr(f, rr, r); /* R^2 */
	kg_field_mul(f, u1hh, u1, hh); /* U1 H^2 */
	kg_field_mul(f, u2hh, u2, hh); /* U2 H^2 */
	kg_field_mul(f, a->y, a->y, hh); /* S1 H^3 */
	kg_field_sub(f, a->x, rr, u1hh); /* R^2 - U1 H^2 */
	kg_field_sub(f, a->x, a->x, u2hh); /* X3 */
	kg_field_sub(f, y_term, u1hh, a->x); /* U1 H^2 - X3 */
	kg_field_mul(f, y_term, y_term, r); /* R (U1 H^2 - X3) */
	kg_field_sub(f, a->y, y_term, a->y); /* Y3 */

	/* If the sum was at infinity, the result is @b. */
	if (secret || kg_guarded(at_infinity))
		select_addend(ec, b, affine, at_infinity);
}

/* x = X / Z^2 and y = Y / Z^3. A plain factor makes a product plain. */
void kg_weierstrass_export(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;
	struct kg_point *p = &ec->sum;
	u64 *inv_z = p->z, *inv_zz = p->t;

	kg_field_decode(f, p->z, p->z); /* Z, plain */
	kg_field_invert(f, inv_z, p->z); /* 1 / Z */
	kg_field_sqr(f, inv_zz, inv_z); /* 1 / Z^2 */
	kg_field_decode(f, inv_zz, inv_zz); /* 1 / Z^2, plain */
	kg_field_mul(f, p->x, p->x, inv_zz); /* x, plain */
	kg_field_mul(f, p->y, p->y, inv_zz); /* Y / Z^2, plain */
	kg_field_mul(f, p->y, p->y, inv_z); /* y, plain */
}
