/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A textbook model of the curves, in GMP, to hold the fast code against. */
#ifndef KG_TESTING_GOST3410_MODEL_H
#define KG_TESTING_GOST3410_MODEL_H

#include "kmod/core/sig/domain.h"
#include "tests/unit/gost3410.h"

#include <gmp.h>

/* Declares a number that is freed when it goes out of scope. */
#define NUMBER(name)                                       \
	mpz_t name __attribute__((cleanup(number_clear))); \
	mpz_init(name)

static inline void number_clear(mpz_t *z)
{
	mpz_clear(*z);
}

static inline void from_limbs(mpz_t z, const u64 *limbs, size_t n)
{
	mpz_import(z, n, -1, sizeof(*limbs), 0, 0, limbs);
}

static inline void to_limbs(u64 *limbs, const mpz_t z, size_t n)
{
	assert_true(mpz_sgn(z) >= 0 && mpz_sizeinbase(z, 2) <= 64 * n);
	memset(limbs, 0, 8 * n);
	mpz_export(limbs, NULL, -1, sizeof(*limbs), 0, 0, z);
}

static inline void from_le(mpz_t z, const u8 *bytes, size_t len)
{
	mpz_import(z, len, -1, 1, 0, 0, bytes);
}

static inline void to_le(u8 *bytes, const mpz_t z, size_t len)
{
	u64 limbs[KG_FIELD_MAX_LIMBS];

	to_limbs(limbs, z, len / 8);
	kg_limbs_to_le(bytes, limbs, len / 8);
}

static inline void to_be(u8 *bytes, const mpz_t z, size_t len)
{
	u64 limbs[KG_FIELD_MAX_LIMBS];

	to_limbs(limbs, z, len / 8);
	kg_limbs_to_be(bytes, limbs, len / 8);
}

static inline void from_encoded(mpz_t z, const struct kg_field *f, const u64 *a)
{
	u64 plain[KG_FIELD_MAX_LIMBS];

	kg_field_decode(f, plain, a);
	from_limbs(z, plain, f->limbs);
}

/* A number of @f's size, often p or above, with limbs that provoke carries. */
static inline void edgy_number(mpz_t z, const struct kg_field *f, u64 *seed)
{
	const u64 style = seeded(seed) % 4, filler = -(seeded(seed) & 1);
	u64 limbs[KG_FIELD_MAX_LIMBS];

	for (size_t i = 0; i < f->limbs; i++) {
		const u64 near = seeded(seed) % 5 - 2;
		const u64 edges[] = {
			0,
			~0ULL,
			near,
			(1ULL << 63) + near,
			(1ULL << 32) + near,
			f->p[i],
			f->p[i] + near,
			-f->p[i] + near,
			seeded(seed),
		};

		if (style == 0)
			limbs[i] = seeded(seed);
		else if (style == 1 && i && seeded(seed) % 8)
			limbs[i] = filler & f->p[i];
		else
			limbs[i] = edges[seeded(seed) % ARRAY_SIZE(edges)];
	}
	from_limbs(z, limbs, f->limbs);
}

/* Affine, in the form of a public key. No curve here has the point (0, 0). */
struct point {
	u8 bytes[KG_PUBLIC_MAX];
};

static const struct point infinity;

/* The group that the model works in. For 34.10-94, only p and q are set. */
static struct {
	const struct kg_group *group;
	mpz_t p, q, a, b;
	struct point base;
} model;

static inline void model_select(const struct kg_group *g)
{
	const struct kg_domain *dom = g->domain;

	if (!model.group)
		mpz_inits(model.p, model.q, model.a, model.b, NULL);
	model.group = g;
	from_limbs(model.p, dom->p.p, dom->p.limbs);
	from_limbs(model.q, dom->q.p, dom->q.limbs);
	model.base = infinity;
	kg_limbs_to_le(model.base.bytes, dom->base, g->public_size / 8);
	if (g->kind == KG_GROUP_CURVE) {
		from_encoded(model.a, &dom->p, dom->a);
		from_encoded(model.b, &dom->p, dom->b);
	}
}

#define for_each_model(g)  \
	for_each_domain(g) \
		if (model_select(g), true)
#define for_each_curve(g) \
	for_each_model(g) \
		if ((g)->kind == KG_GROUP_CURVE)

static inline bool is_infinity(struct point a)
{
	return !memcmp(&a, &infinity, sizeof(a));
}

static inline void coordinates(mpz_t x, mpz_t y, struct point a)
{
	from_le(x, a.bytes, model.group->size);
	from_le(y, a.bytes + model.group->size, model.group->size);
}

/* Reduces @x and @y. */
static inline struct point make_point(mpz_t x, mpz_t y)
{
	struct point r = infinity;

	mpz_mod(x, x, model.p);
	mpz_mod(y, y, model.p);
	to_le(r.bytes, x, model.group->size);
	to_le(r.bytes + model.group->size, y, model.group->size);
	return r;
}

static inline struct point model_negate(struct point a)
{
	NUMBER(x);
	NUMBER(y);

	coordinates(x, y, a);
	mpz_neg(y, y);
	return make_point(x, y);
}

/* RFC 7091, 5.1. */
static inline struct point model_add(struct point a, struct point b)
{
	NUMBER(x1);
	NUMBER(y1);
	NUMBER(x2);
	NUMBER(y2);
	NUMBER(slope);
	NUMBER(run);

	if (is_infinity(a) || is_infinity(b))
		return is_infinity(a) ? b : a;
	coordinates(x1, y1, a);
	coordinates(x2, y2, b);
	if (memcmp(&a, &b, sizeof(a))) {
		mpz_sub(slope, y2, y1);
		mpz_sub(run, x2, x1);
	} else {
		mpz_mul(slope, x1, x1);
		mpz_mul_ui(slope, slope, 3);
		mpz_add(slope, slope, model.a);
		mpz_add(run, y1, y1);
	}
	if (!mpz_invert(run, run, model.p))
		return infinity;
	mpz_mul(slope, slope, run);
	mpz_mod(slope, slope, model.p);
	mpz_add(x2, x2, x1);
	mpz_neg(x2, x2);
	mpz_addmul(x2, slope, slope);
	mpz_sub(x1, x1, x2);
	mpz_neg(y1, y1);
	mpz_addmul(y1, slope, x1);
	return make_point(x2, y1);
}

static inline struct point model_mul(const mpz_t k, struct point a)
{
	struct point sum = infinity;

	for (size_t bit = mpz_sizeinbase(k, 2); bit--;) {
		sum = model_add(sum, sum);
		if (mpz_tstbit(k, bit))
			sum = model_add(sum, a);
	}
	return sum;
}

static inline void random_scalar(mpz_t k, u64 *seed)
{
	u8 bytes[KG_PRIVATE_MAX];

	seeded_fill(seed, bytes, sizeof(bytes));
	from_le(k, bytes, sizeof(bytes));
	mpz_mod(k, k, model.q);
}

#endif
