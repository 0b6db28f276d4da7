// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The group law on y^2 = x^3 + ax + b, in Jacobian coordinates. */
#include "kmod/core/sig/ec.h"

/* @n = (3 @x^2 + a @zz^2) / 2: the tangent's slope is n / yz. Spoils @zz. */
static void tangent(const struct kg_ec *ec, u64 *n, const u64 *x, u64 *zz)
{
	const struct kg_field *f = &ec->p;

	if (ec->dom->a_third) {
		kg_field_sqr(f, zz, zz);
		kg_field_mul(f, zz, zz, ec->dom->a_third);
		kg_field_sqr(f, n, x);
		kg_field_add(f, n, n, zz);
	} else {
		kg_field_add(f, n, x, zz);
		kg_field_sub(f, zz, x, zz);
		kg_field_mul(f, n, n, zz);
	}
	kg_field_half(f, zz, n);
	kg_field_add(f, n, n, zz);
}

void kg_weierstrass_double(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;
	u64 *n = ec->tmp[0], *zz = ec->tmp[1], *yy = ec->tmp[2];
	u64 *xyy = ec->tmp[3], *twice = ec->tmp[4];
	struct kg_point *p = &ec->sum;

	kg_field_sqr(f, zz, p->z);
	kg_field_sqr(f, yy, p->y);
	kg_field_mul(f, p->z, p->z, p->y);
	kg_field_mul(f, xyy, p->x, yy);
	tangent(ec, n, p->x, zz);
	kg_field_add(f, twice, xyy, xyy);
	kg_field_sqr(f, p->x, n);
	kg_field_sqr(f, yy, yy);
	kg_field_sub(f, p->x, p->x, twice);
	kg_field_sub(f, p->y, xyy, p->x);
	kg_field_mul(f, p->y, p->y, n);
	kg_field_sub(f, p->y, p->y, yy);
}

/* The sum was at infinity where @mask is set, and so becomes @b. */
static void replace(struct kg_ec *ec, const struct kg_point *b, bool affine,
		    u64 mask)
{
	const struct kg_field *f = &ec->p;

	kg_limbs_move(ec->sum.x, b->x, mask, f->limbs);
	kg_limbs_move(ec->sum.y, b->y, mask, f->limbs);
	kg_limbs_move(ec->sum.z, affine ? f->one : b->z, mask, f->limbs);
}

/*
 * Both points are brought to one z. The line through them then has the slope
 * rise / (run * z), and the rest is the same for a chord as for a tangent. For
 * opposite points the run is 0, and so is the new z.
 */
void kg_weierstrass_add(struct kg_ec *ec, const struct kg_point *b,
			unsigned int flags)
{
	const bool affine = flags & KG_EC_AFFINE, secret = !ec->p.public;
	const struct kg_field *f = &ec->p;
	u64 *zz = ec->tmp[0], *x2 = ec->tmp[1], *rise = ec->tmp[2];
	u64 *run = ec->tmp[3], *power = ec->tmp[4];
	struct kg_point *a = &ec->sum;
	const u64 infinite = kg_limbs_zero_mask(a->z, f->limbs);
	u64 same;

	kg_field_sqr(f, zz, a->z);
	kg_field_mul(f, rise, b->y, a->z);
	kg_field_mul(f, x2, b->x, zz);
	kg_field_mul(f, rise, rise, zz);
	if (!affine) {
		kg_field_mul(f, a->y, a->y, b->z);
		kg_field_mul(f, a->x, a->x, b->t);
		kg_field_mul(f, a->z, a->z, b->z);
		kg_field_mul(f, a->y, a->y, b->t);
	}
	kg_field_sub(f, run, x2, a->x);
	kg_field_sub(f, rise, rise, a->y);

	same = kg_limbs_zero_mask(run, f->limbs) &
	       kg_limbs_zero_mask(rise, f->limbs);
	if (secret || kg_guarded(same)) {
		if (!affine)
			kg_field_sqr(f, zz, a->z);
		tangent(ec, power, a->x, zz);
		kg_limbs_move(rise, power, same, f->limbs);
		kg_limbs_move(run, a->y, same, f->limbs);
	}

	kg_field_sqr(f, power, run);
	kg_field_mul(f, a->z, a->z, run);
	kg_field_mul(f, a->y, a->y, run);
	kg_field_sqr(f, run, rise);
	kg_field_mul(f, zz, a->x, power);
	kg_field_mul(f, x2, x2, power);
	kg_field_mul(f, a->y, a->y, power);
	kg_field_sub(f, a->x, run, zz);
	kg_field_sub(f, a->x, a->x, x2);
	kg_field_sub(f, zz, zz, a->x);
	kg_field_mul(f, zz, zz, rise);
	kg_field_sub(f, a->y, zz, a->y);

	if (secret || kg_guarded(infinite))
		replace(ec, b, affine, infinite);
}

void kg_weierstrass_export(struct kg_ec *ec)
{
	const struct kg_field *f = &ec->p;
	struct kg_point *p = &ec->sum;

	kg_field_decode(f, p->z, p->z);
	kg_field_invert(f, p->z, p->z);
	kg_field_sqr(f, p->t, p->z);
	kg_field_decode(f, p->t, p->t);
	kg_field_mul(f, p->x, p->x, p->t);
	kg_field_mul(f, p->y, p->y, p->t);
	kg_field_mul(f, p->y, p->y, p->z);
}
