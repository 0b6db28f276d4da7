// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Field arithmetic against GMP, modulo every p and q, at the carry edges. */
#include "tests/unit/lib/gost3410_model.h"

#define ROUNDS 1500

/* How the quick test for squares has fared. */
static int decided, undecided;

static void assert_residue(const struct kg_field *f, const u64 *got, mpz_t want)
{
	u64 limbs[KG_FIELD_MAX_LIMBS];
	NUMBER(p);

	from_limbs(p, f->p, f->limbs);
	mpz_mod(want, want, p);
	to_limbs(limbs, want, f->limbs);
	assert_memory_equal(got, limbs, 8 * f->limbs);
}

static void check_products(const struct kg_field *f, const mpz_t a,
			   const mpz_t b, const mpz_t decoder)
{
	u64 x[KG_FIELD_MAX_LIMBS], y[KG_FIELD_MAX_LIMBS];
	NUMBER(want);

	to_limbs(x, a, f->limbs);
	to_limbs(y, b, f->limbs);
	kg_field_mul(f, y, x, y);
	mpz_mul(want, a, b);
	mpz_mul(want, want, decoder);
	assert_residue(f, y, want);

	kg_field_sqr(f, x, x);
	mpz_mul(want, a, a);
	mpz_mul(want, want, decoder);
	assert_residue(f, x, want);
}

static void check_sums(const struct kg_field *f, const mpz_t p, const mpz_t a,
		       const mpz_t b)
{
	u64 x[KG_LIMBS], y[KG_LIMBS], r[KG_LIMBS];
	NUMBER(want);

	to_limbs(x, a, f->limbs);
	to_limbs(y, b, f->limbs);
	assert_int_equal(kg_limbs_below_mask(x, y, f->limbs),
			 -(u64)(mpz_cmp(a, b) < 0));
	kg_field_add(f, r, x, y);
	mpz_add(want, a, b);
	assert_residue(f, r, want);

	kg_field_sub(f, r, x, y);
	mpz_sub(want, a, b);
	assert_residue(f, r, want);

	kg_field_half(f, r, x);
	mpz_cdiv_q_2exp(want, p, 1);
	mpz_mul(want, want, a);
	assert_residue(f, r, want);

	kg_field_negate(f, x, ~0ULL);
	kg_field_negate(f, x, 0);
	mpz_neg(want, a);
	assert_residue(f, x, want);
}

static void check_inverse(const struct kg_field *f, const mpz_t p,
			  const mpz_t a, const mpz_t one)
{
	u64 x[KG_LIMBS];
	int symbol;
	NUMBER(want);

	to_limbs(x, a, f->limbs);
	symbol = kg_field_try_legendre(f, x);
	if (symbol)
		assert_int_equal(symbol, mpz_legendre(a, p));
	decided += !!symbol;
	undecided += !symbol && mpz_sgn(a);

	kg_field_invert(f, x, x);
	if (!mpz_invert(want, a, p))
		mpz_set_ui(want, 0);
	mpz_mul(want, want, one);
	assert_residue(f, x, want);
}

static void check_field(const struct kg_field *f, u64 *seed, int rounds)
{
	NUMBER(p);
	NUMBER(one);
	NUMBER(decoder);
	NUMBER(a);
	NUMBER(b);

	from_limbs(p, f->p, f->limbs);
	from_limbs(one, f->one, f->limbs);
	assert_true(mpz_invert(decoder, one, p));
	for (int i = 0; i < rounds; i++) {
		edgy_number(a, f, seed);
		edgy_number(b, f, seed);
		if (i < 3)
			mpz_set_si(a, i - 1);
		mpz_mod(a, a, p);
		check_products(f, a, b, decoder);
		if (f->limbs <= KG_LIMBS) {
			mpz_mod(b, b, p);
			check_sums(f, p, a, b);
		}
		if (f->limbs <= KG_LIMBS && (i < 3 || i % 4 == 0))
			check_inverse(f, p, a, one);

		/* Now the result, and not the operand, is at an edge. */
		if (i % 4 == 0 && mpz_invert(b, a, p)) {
			mpz_mul(b, b, one);
			mpz_mul_si(b, b, (long)(seeded(seed) % 1400) - 700);
			mpz_mod(b, b, p);
			check_products(f, a, b, decoder);
		}
	}
}

static void fields_match_gmp(void **state)
{
	const struct kg_group *g;
	u64 seed = kg_simd_level();

	(void)state;
	for_each_domain(g) {
		struct kg_field public = g->domain->p;
		const int rounds = g->kind == KG_GROUP_CURVE ? ROUNDS :
							       ROUNDS / 5;

		check_field(&g->domain->p, &seed, rounds);
		public.public = true;
		check_field(&public, &seed, rounds);
		check_field(&g->domain->q, &seed, rounds);
	}
	assert_true(decided > 2 * undecided);
}

static void scalars_match_gmp(void **state)
{
	u8 in[2 * KG_KEYGEN_RANDOM], got[KG_PRIVATE_MAX], want[KG_PRIVATE_MAX];
	const struct kg_group *g;
	u64 seed = 1;
	NUMBER(a);
	NUMBER(b);

	(void)state;
	for_each_model(g) {
		for (size_t len = 0; len <= sizeof(in); len++) {
			seeded_fill(&seed, in, len);
			if (len % 3 == 0)
				memset(in, 0xff, len);
			from_le(a, in, len);
			mpz_mod(a, a, model.q);
			to_le(want, a, g->size);
			kg_gost3410_scalar_reduce(g, got, in, len);
			assert_memory_equal(got, want, g->size);

			edgy_number(a, &g->domain->q, &seed);
			edgy_number(b, &g->domain->q, &seed);
			to_le(in, a, g->size);
			to_le(got, b, g->size);
			mpz_mul(a, a, b);
			mpz_mod(a, a, model.q);
			to_le(want, a, g->size);
			kg_gost3410_scalar_mul(g, got, in, got);
			assert_memory_equal(got, want, g->size);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(fields_match_gmp),
		cmocka_unit_test(scalars_match_gmp),
	};

	return run_on_every_path(tests);
}
