/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Points on the curves, each curve in its fastest form. */
#ifndef KG_EC_H
#define KG_EC_H

#include "kmod/core/sig/domain.h"

/*
 * In the Weierstrass form a point is (x / z^2, y / z^3), and z is 0 at
 * infinity. In the Edwards form it is (x / z, y / z), with t = xy / z.
 *
 * An addend is a point with t replaced by what addition needs of it: z^2 in
 * the Weierstrass form, and d * t in the Edwards form.
 */
struct kg_point {
	u64 x[KG_LIMBS], y[KG_LIMBS], z[KG_LIMBS], t[KG_LIMBS];
};

/* An accumulator. All its temporaries are here, so that one wipe finds them. */
struct kg_ec {
	const struct kg_domain *dom;
	struct kg_field p; /* dom->p, marked public when the work is */
	struct kg_point sum;
	u64 tmp[7][KG_LIMBS];
};

/* Flags for addition. */
#define KG_EC_AFFINE 1 /* the addend's z is 1, and need not be set */
#define KG_EC_LAST 2 /* no addition follows, so the Edwards t is not needed */

/*
 * Doubling and addition act on ec->sum, and are right for every input, except
 * that an addend in the Weierstrass form must not be at infinity. Exporting
 * leaves the affine Weierstrass coordinates in sum.x and sum.y, plain.
 */
void kg_weierstrass_double(struct kg_ec *ec);
void kg_weierstrass_add(struct kg_ec *ec, const struct kg_point *b,
			unsigned int flags);
void kg_weierstrass_export(struct kg_ec *ec);

/* Only addition reads t, so it is left out unless @with_t. */
void kg_edwards_double(struct kg_ec *ec, bool with_t);
void kg_edwards_add(struct kg_ec *ec, const struct kg_point *b,
		    unsigned int flags);
void kg_edwards_export(struct kg_ec *ec);

/*
 * Converts the public point whose Weierstrass coordinates are in sum.x and
 * sum.y, and which is on the curve. Return: whether its order is q.
 */
bool kg_edwards_import(struct kg_ec *ec);

/* The Weierstrass x of the sum as a fraction, over 0 for the neutral point. */
void kg_edwards_x(struct kg_ec *ec, u64 *numerator, u64 *denominator);

#endif
