/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The group law. A curve that has an Edwards form uses it, since it is faster;
 * the others use the Weierstrass form.
 */
#ifndef KG_EC_H
#define KG_EC_H

#include "kmod/core/sig/domain.h"

/*
 * A point in projective coordinates, which are encoded field elements. The
 * formulas write these in capitals, and affine coordinates in lower case.
 *
 *	Weierstrass:  (x, y) = (X / Z^2, Y / Z^3), and Z = 0 at infinity
 *	Edwards:      (u, v) = (X / Z, Y / Z), and T = XY / Z
 *
 * The second operand of an addition, the addend, has a precomputed value in the
 * member t: Z^2 in the Weierstrass form, and dT in the Edwards form.
 */
struct kg_point {
	u64 x[KG_LIMBS], y[KG_LIMBS], z[KG_LIMBS], t[KG_LIMBS];
};

/*
 * An accumulator. It holds all the temporaries, so that one wipe clears them.
 * The formulas give each value a name, and two names may share one of @tmp.
 */
struct kg_ec {
	const struct kg_domain *dom;
	struct kg_field p; /* a copy of dom->p, so that p.public can be set */
	struct kg_point sum;
	u64 tmp[7][KG_LIMBS];
};

/* Flags for addition. */
#define KG_EC_AFFINE 1 /* the addend's z is 1, and need not be set */
#define KG_EC_LAST 2 /* no addition follows, so the Edwards t is not needed */

/*
 * Doubling and addition update ec->sum. They are correct for every input,
 * except that an addend in the Weierstrass form must not be at infinity.
 * Exporting leaves the plain, affine Weierstrass coordinates in sum.x and
 * sum.y.
 */
void kg_weierstrass_double(struct kg_ec *ec);
void kg_weierstrass_add(struct kg_ec *ec, const struct kg_point *b,
			unsigned int flags);
void kg_weierstrass_export(struct kg_ec *ec);

/* Only addition reads T, so doubling computes it only if @with_t. */
void kg_edwards_double(struct kg_ec *ec, bool with_t);
void kg_edwards_add(struct kg_ec *ec, const struct kg_point *b,
		    unsigned int flags);
void kg_edwards_export(struct kg_ec *ec);

/*
 * Converts the public point whose Weierstrass coordinates are in sum.x and
 * sum.y, and which is on the curve. Return: whether its order is q.
 */
bool kg_edwards_import(struct kg_ec *ec);

/* Gives the sum's Weierstrass x as a fraction, over 0 for the neutral point. */
void kg_edwards_x(struct kg_ec *ec, u64 *numerator, u64 *denominator);

#endif
