// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GOST R 34.10-2012, -2001 and VKO against the gost engine and nettle. */
#include "kmod/core/hash/hash.h"
#include "tests/unit/lib/gost3410_engine.h"
#include "tests/unit/lib/gost3410_model.h"

#include <nettle/ecc-curve.h>
#include <nettle/gostdsa.h>

#define ROUNDS 3

static ENGINE *engine;

/* The engine makes a key, and we must derive the same public half. */
static EVP_PKEY *shared_key(const struct kg_group *g, bool old, struct party *a)
{
	EVP_PKEY *key = engine_key(engine, g, old, a->priv, a->pub);
	u8 pub[KG_PUBLIC_MAX];

	assert_non_null(key);
	assert_ok(kg_gost3410_public(g, pub, a->priv, &scratch));
	assert_memory_equal(pub, a->pub, g->public_size);
	return key;
}

static void engine_signatures(const struct kg_group *g, EVP_PKEY *key,
			      struct party *a)
{
	EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new(key, engine);
	size_t len = sizeof(a->sig);

	assert_int_equal(EVP_PKEY_sign_init(ctx), 1);
	assert_int_equal(EVP_PKEY_sign(ctx, a->sig, &len, a->digest, g->size),
			 1);
	assert_ok(verify(g, a));

	assert_ok(sign(g, a));
	assert_int_equal(EVP_PKEY_verify_init(ctx), 1);
	assert_int_equal(EVP_PKEY_verify(ctx, a->sig, len, a->digest, g->size),
			 1);
	a->digest[0] ^= 1;
	assert_int_not_equal(
		EVP_PKEY_verify(ctx, a->sig, len, a->digest, g->size), 1);
	EVP_PKEY_CTX_free(ctx);
}

static void assert_engine_derives(EVP_PKEY *key, EVP_PKEY *peer, u8 *ukm,
				  int ukm_len, const u8 *want)
{
	EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new(key, engine);
	u8 got[64];
	size_t len = ukm_len == 8 ? 32 : 64;

	assert_true(engine_derive_init(ctx, peer, ukm, ukm_len));
	assert_int_equal(EVP_PKEY_derive(ctx, got, &len), 1);
	assert_memory_equal(got, want, ukm_len == 8 ? 32 : 64);
	EVP_PKEY_CTX_free(ctx);
}

static void against_engine(const struct kg_group *g, bool old, u64 *seed)
{
	EVP_PKEY *key, *peer;
	u8 ukm[32], shared[64];
	struct party a, b;

	seeded_fill(seed, &a, sizeof(a));
	seeded_fill(seed, ukm, sizeof(ukm));
	key = shared_key(g, old, &a);
	peer = shared_key(g, old, &b);
	engine_signatures(g, key, &a);

	assert_ok(kg_vko(g, old ? KG_VKO_2001 : KG_VKO_2012_256, shared, b.priv,
			 a.pub, ukm, 8, &scratch));
	assert_engine_derives(key, peer, ukm, 8, shared);
	if (!old) {
		assert_ok(kg_keg(g, shared, b.priv, a.pub, ukm, &scratch));
		assert_engine_derives(key, peer, ukm, 32, shared);
	}
	EVP_PKEY_free(key);
	EVP_PKEY_free(peer);
}

static void engine_agrees_on_every_curve(void **state)
{
	const struct kg_group *g;
	u64 seed = kg_simd_level();

	(void)state;
	if (!engine)
		skip_without("OpenSSL's gost engine");
	for (size_t i = 0; (g = kg_group_at(i))->kind == KG_GROUP_CURVE; i++) {
		against_engine(g, false, &seed);
		if (g->digest_param == KG_DIGEST_PARAM_REQUIRED)
			against_engine(g, true, &seed);
	}
}

static void nettle_random(void *seed, size_t len, u8 *out)
{
	seeded_fill(seed, out, len);
}

static void against_nettle(const struct kg_group *g,
			   const struct ecc_curve *curve, u64 *seed)
{
	const bool wide = g->size == 64;
	u8 point[KG_PUBLIC_MAX], want[64], got[64];
	struct dsa_signature sig;
	struct ecc_scalar priv;
	struct ecc_point pub;
	struct party a;
	NUMBER(x);
	NUMBER(y);

	dsa_signature_init(&sig);
	ecc_scalar_init(&priv, curve);
	ecc_point_init(&pub, curve);
	make_party(g, &a, seed);
	from_le(x, a.priv, g->size);
	assert_true(ecc_scalar_set(&priv, x));
	from_le(x, a.pub, g->size);
	from_le(y, a.pub + g->size, g->size);
	assert_true(ecc_point_set(&pub, x, y));

	mpz_import(sig.s, g->size, 1, 1, 0, 0, a.sig);
	mpz_import(sig.r, g->size, 1, 1, 0, 0, a.sig + g->size);
	assert_true(gostdsa_verify(&pub, g->size, a.digest, &sig));
	gostdsa_sign(&priv, seed, nettle_random, g->size, a.digest, &sig);
	to_be(a.sig, sig.s, g->size);
	to_be(a.sig + g->size, sig.r, g->size);
	assert_ok(verify(g, &a));

	gostdsa_vko(&priv, &pub, 16, a.random, point);
	kg_hash_digest(wide ? KG_STREEBOG512 : KG_STREEBOG256, point,
		       g->public_size, want);
	assert_ok(kg_vko(g, wide ? KG_VKO_2012_512 : KG_VKO_2012_256, got,
			 a.priv, a.pub, a.random, 16, &scratch));
	assert_memory_equal(got, want, g->size);

	ecc_point_clear(&pub);
	ecc_scalar_clear(&priv);
	dsa_signature_clear(&sig);
}

static void nettle_agrees_on_its_two_curves(void **state)
{
	u64 seed = kg_simd_level();

	(void)state;
	for (int i = 0; i < ROUNDS; i++) {
		against_nettle(kg_group_by_name("tc26-256-b"),
			       nettle_get_gost_gc256b(), &seed);
		against_nettle(kg_group_by_name("tc26-512-a"),
			       nettle_get_gost_gc512a(), &seed);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(engine_agrees_on_every_curve),
		cmocka_unit_test(nettle_agrees_on_its_two_curves),
	};
	int failed;

	engine = ENGINE_by_id("gost");
	if (engine && ENGINE_init(engine))
		ENGINE_set_default(engine, ENGINE_METHOD_ALL);
	failed = run_on_every_path(tests);
	ENGINE_finish(engine);
	ENGINE_free(engine);
	return failed;
}
