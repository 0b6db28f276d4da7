// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Signatures, keys and key agreement at the edges of their ranges. */
#include "kmod/core/bytes.h"
#include "kmod/core/hash/hash.h"
#include "tests/unit/lib/gost3410_model.h"

static int agree(const struct party *a, const u8 *peer, u8 *kek, const u8 *ukm,
		 size_t ukm_len)
{
	const struct kg_group *g = model.group;

	return kg_vko(g, g->kind == KG_GROUP_94 ? KG_VKO_94 : KG_VKO_2012_256,
		      kek, a->priv, peer, ukm, ukm_len, &scratch);
}

/* Every call that takes a public key must refuse @pub. */
static void assert_bad_public(const struct party *good, const u8 *pub)
{
	const struct kg_group *g = model.group;
	struct party a = *good;
	u8 keys[64];

	memcpy(a.pub, pub, g->public_size);
	assert_int_equal(kg_gost3410_check_public(g, pub, &scratch), -EINVAL);
	assert_int_equal(verify(g, &a), -EINVAL);
	assert_int_equal(agree(&a, pub, keys, NULL, 0), -EINVAL);
	assert_int_equal(kg_keg(g, keys, a.priv, pub, a.digest, &scratch),
			 -EINVAL);
}

/* The @i-th of 0, q, q + 1 and all ones. */
static void out_of_range(mpz_t z, int i)
{
	mpz_set_ui(z, 0);
	if (i == 3) {
		mpz_setbit(z, 8 * model.group->size);
		mpz_sub_ui(z, z, 1);
	} else if (i) {
		mpz_add_ui(z, model.q, i - 1);
	}
}

static void scalars_out_of_range(void **state)
{
	const struct kg_group *g;
	u64 seed = 1;
	NUMBER(z);

	(void)state;
	for_each_model(g) {
		struct party a, bad;

		make_party(g, &a, &seed);
		for (int i = 0; i < 4; i++) {
			out_of_range(z, i);
			for (size_t half = 0; half < 2; half++) {
				bad = a;
				to_be(bad.sig + half * g->size, z, g->size);
				assert_int_equal(verify(g, &bad),
						 -EKEYREJECTED);
			}

			to_le(bad.priv, z, g->size);
			assert_int_equal(kg_gost3410_check_private(g, bad.priv),
					 -EINVAL);
			assert_int_equal(kg_gost3410_public(g, bad.pub,
							    bad.priv, &scratch),
					 -EINVAL);
			assert_int_equal(sign(g, &bad), -EINVAL);
			assert_int_equal(agree(&bad, a.pub, bad.sig, NULL, 0),
					 -EINVAL);
			assert_int_equal(kg_gost3410_sign_with_nonce(
						 g, bad.sig, a.priv, a.digest,
						 bad.priv, &scratch),
					 -EINVAL);
		}
	}
}

/* Sets the digest so that the nonce @k gives @s: e = (s - rd) / k. */
static int sign_to_get(struct party *a, const u8 *k, unsigned long s)
{
	const struct kg_group *g = model.group;
	NUMBER(e);
	NUMBER(z);

	memset(a->digest, 0, g->size);
	assert_ok(kg_gost3410_sign_with_nonce(g, a->sig, a->priv, a->digest, k,
					      &scratch));
	mpz_import(e, g->size, 1, 1, 0, 0, a->sig + g->size);
	from_le(z, a->priv, g->size);
	mpz_mul(e, e, z);
	mpz_ui_sub(e, s, e);
	from_le(z, k, g->size);
	mpz_invert(z, z, model.q);
	mpz_mul(e, e, z);
	mpz_mod(e, e, model.q);
	to_le(a->digest, e, g->size);
	return kg_gost3410_sign_with_nonce(g, a->sig, a->priv, a->digest, k,
					   &scratch);
}

static void s_at_the_edge(void **state)
{
	static const u8 k[KG_PRIVATE_MAX] = { 7 };
	const struct kg_group *g;
	u64 seed = 2;
	NUMBER(s);

	(void)state;
	for_each_model(g) {
		struct party a;

		make_party(g, &a, &seed);
		assert_int_equal(sign_to_get(&a, k, 0), -EAGAIN);
		memset(a.sig, 0, g->size);
		assert_int_equal(verify(g, &a), -EKEYREJECTED);

		/* s + q satisfies the equation too. */
		assert_ok(sign_to_get(&a, k, 1));
		assert_ok(verify(g, &a));
		mpz_add_ui(s, model.q, 1);
		to_be(a.sig, s, g->size);
		assert_int_equal(verify(g, &a), -EKEYREJECTED);
	}
}

/* With k = 1, r is the base's x: 0 on cryptopro-c, and often small. */
static void r_at_the_edge(void **state)
{
	static const u8 k[KG_PRIVATE_MAX] = { 1 };
	const struct kg_group *g;
	u64 seed = 3;
	NUMBER(r);

	(void)state;
	for_each_curve(g) {
		struct party a;

		make_party(g, &a, &seed);
		from_le(r, model.base.bytes, g->size);
		assert_int_equal(kg_gost3410_sign_with_nonce(g, a.sig, a.priv,
							     a.digest, k,
							     &scratch),
				 mpz_sgn(r) ? 0 : -EAGAIN);
		assert_ok(verify(g, &a));
		if (!mpz_sgn(r))
			kg_reverse(a.sig, a.digest, g->size);
		mpz_mod(r, r, model.q);
		mpz_add(r, r, model.q);
		to_be(a.sig + g->size, r, g->size);
		assert_int_equal(verify(g, &a), -EKEYREJECTED);
	}
}

static void digest_of_zero_counts_as_one(void **state)
{
	const struct kg_group *g;
	u64 seed = 4;
	NUMBER(e);

	(void)state;
	for_each_model(g) {
		struct party a;

		make_party(g, &a, &seed);
		for (int i = 0; i < 3; i++) {
			out_of_range(e, i);
			to_le(a.digest, e, g->size);
			assert_ok(sign(g, &a));
			assert_ok(verify(g, &a));
			memset(a.digest, 0, g->size);
			a.digest[0] = 1;
			assert_ok(verify(g, &a));
			a.digest[0] = 2;
			assert_int_equal(verify(g, &a), -EKEYREJECTED);
		}
	}
}

static void stuck_random_source_makes_a_valid_key(void **state)
{
	u8 random[KG_KEYGEN_RANDOM], priv[KG_PRIVATE_MAX];
	const struct kg_group *g;

	(void)state;
	for_each_model(g) {
		for (int byte = 0; byte <= 0xff; byte += 0xff) {
			memset(random, byte, sizeof(random));
			kg_gost3410_generate(g, priv, random);
			assert_ok(kg_gost3410_check_private(g, priv));
		}
	}
}

/* The first point from @x up, where p is 3 mod 4. */
static struct point next_point(mpz_t x)
{
	NUMBER(y);
	NUMBER(exponent);

	do {
		mpz_add_ui(x, x, 1);
		mpz_mul(y, x, x);
		mpz_add(y, y, model.a);
		mpz_mul(y, y, x);
		mpz_add(y, y, model.b);
	} while (mpz_legendre(y, model.p) != 1);
	mpz_cdiv_q_2exp(exponent, model.p, 2);
	mpz_powm(y, y, exponent, model.p);
	return make_point(x, y);
}

/* A point of order q whose x is small. */
static struct point small_point(void)
{
	struct point a = model.base;
	NUMBER(x);

	if (mpz_fdiv_ui(model.p, 4) == 3)
		do
			a = next_point(x);
		while (!is_infinity(model_mul(model.q, a)));
	return a;
}

static void points_out_of_range_or_off_the_curve(void **state)
{
	const struct kg_group *g;
	u64 seed = 5;
	NUMBER(z);

	(void)state;
	for_each_curve(g) {
		const struct point good = small_point();
		struct point bad = good;
		struct party a;

		make_party(g, &a, &seed);
		assert_ok(kg_gost3410_check_public(g, good.bytes, &scratch));
		assert_bad_public(&a, infinity.bytes);
		memset(&bad, 0xff, sizeof(bad));
		assert_bad_public(&a, bad.bytes);

		for (size_t at = 0; at < g->public_size; at += g->size) {
			bad = good;
			bad.bytes[at + 9] ^= 1;
			assert_bad_public(&a, bad.bytes);

			/* The right residue. This always fits for x. */
			bad = good;
			from_le(z, good.bytes + at, g->size);
			mpz_add(z, z, model.p);
			if (at && mpz_sizeinbase(z, 2) > 8 * g->size)
				mpz_set(z, model.p);
			to_le(bad.bytes + at, z, g->size);
			assert_bad_public(&a, bad.bytes);
		}
	}
}

static void points_with_a_part_of_small_order(void **state)
{
	const struct kg_group *g;
	int curves = 0;
	u64 seed = 6;
	NUMBER(x);

	(void)state;
	for_each_curve(g) {
		struct point order4, small, mixed;
		struct party a;

		if (!g->domain->d)
			continue;
		curves++;
		do
			order4 = model_mul(model.q, next_point(x));
		while (is_infinity(model_add(order4, order4)));

		for (int i = 0; i < 12; i++) {
			make_party(g, &a, &seed);
			assert_ok(verify(g, &a));
			small = mixed = infinity;
			memcpy(mixed.bytes, a.pub, g->public_size);
			for (int times = 1; times < 4; times++) {
				small = model_add(small, order4);
				mixed = model_add(mixed, order4);
				assert_bad_public(&a, small.bytes);
				assert_bad_public(&a, mixed.bytes);
			}
		}
	}
	assert_int_equal(curves, 2);
}

static void numbers_outside_the_subgroup(void **state)
{
	u8 pub[KG_PUBLIC_MAX];
	const struct kg_group *g;
	u64 seed = 7;
	NUMBER(y);

	(void)state;
	for_each_model(g) {
		struct party a;

		if (g->kind != KG_GROUP_94)
			continue;
		make_party(g, &a, &seed);
		/* 0, 1 and 2; then p - 1, p and p + 1. */
		for (int i = 0; i < 6; i++) {
			mpz_set_si(y, i < 3 ? i : i - 4);
			if (i >= 3)
				mpz_add(y, y, model.p);
			to_le(pub, y, g->public_size);
			assert_bad_public(&a, pub);
		}

		/* Of order 2q. */
		from_le(y, a.pub, g->public_size);
		mpz_sub(y, model.p, y);
		to_le(pub, y, g->public_size);
		assert_bad_public(&a, pub);
	}
}

static void ukm_at_the_edges(void **state)
{
	u8 ukm[KG_PRIVATE_MAX + 1], want[32], got[32];
	const struct kg_group *g;
	u64 seed = 8;
	NUMBER(k);

	(void)state;
	for_each_curve(g) {
		struct point peer = infinity;
		struct party a, b;

		make_party(g, &a, &seed);
		make_party(g, &b, &seed);
		memcpy(peer.bytes, b.pub, g->public_size);
		from_le(k, a.priv, g->size);
		mpz_mul_ui(k, k, g->domain->d ? 4 : 1);
		peer = model_mul(k, peer);
		kg_hash_digest(KG_STREEBOG256, peer.bytes, g->public_size,
			       want);

		/* No UKM, 0, 1 and q + 1 all mean 1. */
		memset(ukm, 0, sizeof(ukm));
		for (int i = 0; i < 4; i++) {
			ukm[0] = i == 2;
			mpz_add_ui(k, model.q, 1);
			if (i == 3)
				to_le(ukm, k, g->size);
			assert_ok(agree(&a, b.pub, got, ukm, i ? g->size : 0));
			assert_memory_equal(got, want, sizeof(want));
		}
		assert_int_equal(agree(&a, b.pub, got, ukm, g->size + 1),
				 -EINVAL);
		to_le(ukm, model.q, g->size);
		assert_int_equal(agree(&a, b.pub, got, ukm, g->size), -EINVAL);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(scalars_out_of_range),
		cmocka_unit_test(s_at_the_edge),
		cmocka_unit_test(r_at_the_edge),
		cmocka_unit_test(digest_of_zero_counts_as_one),
		cmocka_unit_test(stuck_random_source_makes_a_valid_key),
		cmocka_unit_test(points_out_of_range_or_off_the_curve),
		cmocka_unit_test(points_with_a_part_of_small_order),
		cmocka_unit_test(numbers_outside_the_subgroup),
		cmocka_unit_test(ukm_at_the_edges),
	};

	return run_on_every_path(tests);
}
