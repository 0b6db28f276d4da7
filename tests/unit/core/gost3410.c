// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GOST R 34.10: the standards' values, the table of groups, and refusals. */
#include "kmod/core/bytes.h"
#include "kmod/core/sig/gost3410.h"
#include "tests/unit/core/gost3410_vectors.h"
#include "tests/unit/gost3410.h"

static void standard_signatures(void **state)
{
	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(signatures); i++) {
		const struct kg_group *g =
			kg_group_by_name(signatures[i].group);
		struct party a;
		u8 k[KG_PRIVATE_MAX];

		unhex(a.pub, signatures[i].pub);
		unhex(a.digest, signatures[i].digest);
		unhex(a.sig, signatures[i].sig);
		assert_int_equal(verify(g, &a), 0);
		if (!signatures[i].priv)
			continue;

		memset(a.pub, 0, sizeof(a.pub));
		unhex(a.priv, signatures[i].priv);
		assert_ok(kg_gost3410_public(g, a.pub, a.priv, &scratch));
		assert_hex(a.pub, signatures[i].pub);
		if (!signatures[i].k)
			continue;

		memset(a.sig, 0, sizeof(a.sig));
		unhex(k, signatures[i].k);
		assert_ok(kg_gost3410_sign_with_nonce(g, a.sig, a.priv,
						      a.digest, k, &scratch));
		assert_hex(a.sig, signatures[i].sig);
	}
}

static void assert_agreement(size_t i, const u8 *priv, const u8 *peer)
{
	const struct kg_group *g = kg_group_by_name(agreements[i].group);
	u8 ukm[32], shared[64];
	const size_t len = unhex(ukm, agreements[i].ukm);

	assert_ok(agreements[i].keg ?
			  kg_keg(g, shared, priv, peer, ukm, &scratch) :
			  kg_vko(g, agreements[i].vko, shared, priv, peer, ukm,
				 len, &scratch));
	assert_hex(shared, agreements[i].shared);
}

static void standard_agreements(void **state)
{
	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(agreements); i++) {
		const struct kg_group *g =
			kg_group_by_name(agreements[i].group);
		struct party a, b;

		unhex(a.priv, agreements[i].priv);
		unhex(b.priv, agreements[i].peer_priv);
		unhex(b.pub, agreements[i].peer);
		assert_ok(kg_gost3410_public(g, a.pub, a.priv, &scratch));
		assert_agreement(i, a.priv, b.pub);
		assert_agreement(i, b.priv, a.pub);
	}
}

static void groups_are_found(void **state)
{
	const struct kg_group *g;
	u8 der[16];
	size_t i, len;

	(void)state;
	for (i = 0; (g = kg_group_at(i)); i++) {
		char *arc = (char *)g->oid + strlen("1.2.643");

		for (len = unhex(der, "2a8503"); *arc; len++)
			der[len] = strtoul(arc + 1, &arc, 10);
		assert_ptr_equal(kg_group_by_name(g->name), g);
		assert_ptr_equal(kg_group_by_oid(g->oid), g);
		assert_ptr_equal(kg_group_by_der(der, len), g);
		der[len] = 1;
		assert_null(kg_group_by_der(der, len + 1));
		while (len--)
			assert_null(kg_group_by_der(der, len));
	}
	assert_int_equal(i, 22);
	assert_null(kg_group_by_name("cryptopro"));
	assert_null(kg_group_by_oid("1.2.643.2.2.35.10"));
	assert_null(kg_group_by_der(der, unhex(der, "2b850302022301")));
}

static void tampering_is_refused(void **state)
{
	const struct kg_group *g;
	u64 seed = 1;

	(void)state;
	for_each_domain(g) {
		struct party a, other, changed;

		make_party(g, &a, &seed);
		make_party(g, &other, &seed);
		assert_ok(verify(g, &a));

		changed = a;
		changed.digest[seeded(&seed) % g->size] ^= 1;
		assert_int_equal(verify(g, &changed), -EKEYREJECTED);
		changed = a;
		changed.sig[g->size - 1] ^= 1;
		assert_int_equal(verify(g, &changed), -EKEYREJECTED);
		changed = a;
		changed.sig[2 * g->size - 1] ^= 1;
		assert_int_equal(verify(g, &changed), -EKEYREJECTED);
		changed = a;
		memcpy(changed.pub, other.pub, g->public_size);
		assert_int_equal(verify(g, &changed), -EKEYREJECTED);
		changed.pub[0] ^= 1;
		assert_int_equal(verify(g, &changed), -EINVAL);
	}
}

/* Equal r would mean an equal nonce, and give the key away. */
static void nonce_depends_on_every_input(void **state)
{
	const struct kg_group *g;
	u64 seed = 2;

	(void)state;
	for_each_domain(g) {
		struct party a, changed[4];

		make_party(g, &a, &seed);
		changed[0] = changed[1] = changed[2] = changed[3] = a;
		changed[1].priv[g->size - 2] ^= 1;
		changed[2].digest[g->size - 1] ^= 1;
		changed[3].random[KG_SIGN_RANDOM - 1] ^= 1;
		for (size_t i = 0; i < ARRAY_SIZE(changed); i++) {
			assert_ok(sign(g, &changed[i]));
			assert_int_equal(kg_equal(a.sig + g->size,
						  changed[i].sig + g->size,
						  g->size),
					 i == 0);
		}
	}
}

static void agreement_needs_the_right_group(void **state)
{
	static const struct {
		const char *group;
		bool defined[5];
	} cases[] = {
		{ "gost94-cryptopro-xcha", { true, false, false, false } },
		{ "cryptopro-xcha", { false, true, true, false } },
		{ "tc26-512-b", { false, false, true, true } },
	};
	u64 seed = 3;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct kg_group *g = kg_group_by_name(cases[i].group);
		struct party a;
		u8 kek[64];

		make_party(g, &a, &seed);
		for (size_t vko = 0; vko < ARRAY_SIZE(cases->defined); vko++)
			assert_int_equal(kg_vko(g, vko, kek, a.priv, a.pub,
						NULL, 0, &scratch),
					 cases[i].defined[vko] ? 0 : -EINVAL);
	}
}

static void old_agreement_refuses_the_generator(void **state)
{
	static const char *const names[] = {
		[KG_VKO_94] = "gost94-cryptopro-a",
		[KG_VKO_2001] = "cryptopro-a",
	};
	u64 seed = 4;

	(void)state;
	for (size_t vko = 0; vko < ARRAY_SIZE(names); vko++) {
		const struct kg_group *g = kg_group_by_name(names[vko]);
		struct party a, one = { .priv = { 1 } };
		u8 kek[32];

		make_party(g, &a, &seed);
		assert_ok(kg_gost3410_public(g, one.pub, one.priv, &scratch));
		assert_int_equal(kg_vko(g, vko, kek, a.priv, one.pub, NULL, 0,
					&scratch),
				 -EINVAL);
		assert_int_equal(kg_vko(g, vko, kek, one.priv, a.pub, NULL, 0,
					&scratch),
				 -EINVAL);
	}
}

static void scratch_is_wiped(void **state)
{
	static const struct kg_scratch clean;
	const struct kg_group *g = kg_group_by_name("tc26-512-c");
	struct party a;
	u64 seed = 5;
	u8 keys[64];

	(void)state;
	make_party(g, &a, &seed);
	assert_memory_equal(&scratch, &clean, sizeof(clean));
	assert_ok(kg_gost3410_public(g, a.pub, a.priv, &scratch));
	assert_memory_equal(&scratch, &clean, sizeof(clean));
	assert_ok(kg_keg(g, keys, a.priv, a.pub, a.digest, &scratch));
	assert_memory_equal(&scratch, &clean, sizeof(clean));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(standard_signatures),
		cmocka_unit_test(standard_agreements),
		cmocka_unit_test(groups_are_found),
		cmocka_unit_test(tampering_is_refused),
		cmocka_unit_test(nonce_depends_on_every_input),
		cmocka_unit_test(agreement_needs_the_right_group),
		cmocka_unit_test(old_agreement_refuses_the_generator),
		cmocka_unit_test(scratch_is_wiped),
	};

	return run_on_every_path(tests);
}
