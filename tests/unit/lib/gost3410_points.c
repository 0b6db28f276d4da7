// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Point arithmetic against the model, through doubling and infinity. */
#include "kmod/core/sig/element.h"
#include "tests/unit/lib/gost3410_model.h"

static void assert_base_multiple(const mpz_t k, struct point want)
{
	const struct kg_group *g = model.group;
	struct point got = infinity;
	u64 limbs[KG_LIMBS];

	to_limbs(limbs, k, g->size / 8);
	kg_ec_ops.mul_base(g->domain, got.bytes, limbs, &scratch);
	assert_memory_equal(&got, &want, sizeof(got));
	got = infinity;
	assert_ok(kg_ec_ops.mul(g->domain, got.bytes, limbs, model.base.bytes,
				&scratch));
	assert_memory_equal(&got, &want, sizeof(got));
}

/* The last window of these scalars adds a point to itself, or to infinity. */
static void scalars_near_zero_and_q(void **state)
{
	const struct kg_group *g;
	NUMBER(k);

	(void)state;
	for_each_curve(g) {
		struct point multiple = infinity;

		for (int i = 1; i <= 32; i++) {
			multiple = model_add(multiple, model.base);
			mpz_set_ui(k, i);
			assert_base_multiple(k, multiple);
			mpz_sub(k, model.q, k);
			assert_base_multiple(k, model_negate(multiple));
		}
	}
}

static void scalars_at_carry_edges(void **state)
{
	const struct kg_group *g;
	u64 seed = kg_simd_level();
	NUMBER(k);

	(void)state;
	for_each_curve(g) {
		for (int i = 0; i < 8; i++) {
			edgy_number(k, &g->domain->q, &seed);
			mpz_mod(k, k, model.q);
			if (mpz_sgn(k))
				assert_base_multiple(k,
						     model_mul(k, model.base));
		}
	}
}

/* The multiple of the base that the comb adds last, given its signs. */
static void last_comb_entry(mpz_t entry, unsigned int signs)
{
	const size_t block = model.group->domain->q.limbs - 1;

	mpz_set_ui(entry, 0);
	for (int tooth = KG_COMB_TEETH; tooth--;) {
		mpz_mul_2exp(entry, entry, KG_COMB_SPACING);
		if (signs >> tooth & 1)
			mpz_add_ui(entry, entry, 1);
		else
			mpz_sub_ui(entry, entry, 1);
	}
	mpz_mul_2exp(entry, entry, block * KG_COMB_TEETH * KG_COMB_SPACING);
	mpz_mod(entry, entry, model.q);
}

static unsigned int last_comb_signs(const mpz_t k)
{
	const size_t block = model.group->domain->q.limbs - 1;
	unsigned int signs = 0;
	NUMBER(odd);

	mpz_set(odd, k);
	if (mpz_even_p(k))
		mpz_add(odd, k, model.q);
	for (size_t tooth = 0; tooth < KG_COMB_TEETH; tooth++)
		signs |= mpz_tstbit(odd, 1 + (block * KG_COMB_TEETH + tooth) *
							 KG_COMB_SPACING)
			 << tooth;
	return signs;
}

/* If k is its own last entry, or twice that, the sum before it is special. */
static void comb_meets_its_own_entry(void **state)
{
	const struct kg_group *g;
	int found = 0;
	NUMBER(k);

	(void)state;
	for_each_curve(g) {
		for (unsigned int i = 0; i < 4 * KG_COMB_ENTRIES; i++) {
			last_comb_entry(k, i / 2);
			mpz_mul_ui(k, k, 1 + i % 2);
			mpz_mod(k, k, model.q);
			if (last_comb_signs(k) == i / 2) {
				assert_base_multiple(k,
						     model_mul(k, model.base));
				found++;
			}
		}
	}
	assert_true(found > 0);
}

/* Checks the verdict on z1 G + z2 dG, where d makes the sum @total G. */
static void assert_sum(const mpz_t z1, const mpz_t z2, const mpz_t total)
{
	const struct kg_group *g = model.group;
	const struct point sum = model_mul(total, model.base);
	u64 a[KG_LIMBS], b[KG_LIMBS], r[KG_LIMBS];
	struct party key;
	NUMBER(d);
	NUMBER(x);

	assert_true(mpz_invert(x, z2, model.q));
	mpz_sub(d, total, z1);
	mpz_mul(d, d, x);
	mpz_mod(d, d, model.q);
	to_le(key.priv, d, g->size);
	assert_ok(kg_gost3410_public(g, key.pub, key.priv, &scratch));

	from_le(x, sum.bytes, g->size);
	mpz_mod(x, x, model.q);
	to_limbs(a, z1, g->size / 8);
	to_limbs(b, z2, g->size / 8);
	to_limbs(r, x, g->size / 8);
	assert_int_equal(kg_ec_ops.verify(g->domain, a, b, key.pub, r,
					  &scratch),
			 is_infinity(sum) ? -EKEYREJECTED : 0);
	r[0] ^= 1;
	assert_int_equal(kg_ec_ops.verify(g->domain, a, b, key.pub, r,
					  &scratch),
			 -EKEYREJECTED);
}

static void verification_meets_doubling_and_infinity(void **state)
{
	const struct kg_group *g;
	u64 seed = kg_simd_level();
	NUMBER(z1);
	NUMBER(z2);
	NUMBER(total);

	(void)state;
	for_each_curve(g) {
		/* The last addition has the form -E + E, 0 + E, or E + E. */
		for (int times = 0; times <= 2; times++) {
			random_scalar(z1, &seed);
			random_scalar(z2, &seed);
			last_comb_entry(total, last_comb_signs(z1));
			mpz_mul_ui(total, total, times);
			assert_sum(z1, z2, total);
		}

		/* The key is the base, and the scalars are extreme. */
		for (int i = 0; i < 16; i++) {
			static const int extremes[] = { -2, -1, 1, 2 };

			mpz_set_si(z1, extremes[i / 4]);
			mpz_set_si(z2, extremes[i % 4]);
			mpz_add(total, z1, z2);
			mpz_abs(total, total);
			if (extremes[i / 4] + extremes[i % 4] < 0)
				mpz_sub(total, model.q, total);
			mpz_mod(z1, z1, model.q);
			mpz_mod(z2, z2, model.q);
			assert_sum(z1, z2, total);
		}

		for (int i = 0; i < 16; i++) {
			edgy_number(z2, &g->domain->q, &seed);
			mpz_mod(z2, z2, model.q);
			random_scalar(z1, &seed);
			mpz_set_ui(total, 2 + i);
			if (mpz_sgn(z2))
				assert_sum(z1, z2, total);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(scalars_near_zero_and_q),
		cmocka_unit_test(scalars_at_carry_edges),
		cmocka_unit_test(comb_meets_its_own_entry),
		cmocka_unit_test(verification_meets_doubling_and_infinity),
	};

	return run_on_every_path(tests);
}
