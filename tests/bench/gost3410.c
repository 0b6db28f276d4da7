// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Signatures and VKO, beside the gost engine, and for 34.10-94 beside GMP. */
#include "tests/unit/lib/gost3410_engine.h"

#include "kmod/core/sig/domain.h"
#include "tests/bench/bench.h"

#include <gmp.h>
#include <sys/random.h>

/* Verification branches on the signature, so the CPU must not learn just one. */
#define MESSAGES 32

static struct {
	const struct kg_group *group;
	enum kg_vko vko;
	u8 priv[KG_PRIVATE_MAX], pub[KG_PUBLIC_MAX];
	u8 digests[MESSAGES][KG_PRIVATE_MAX], sigs[MESSAGES][KG_SIGNATURE_MAX];
	unsigned int turn;
	EVP_PKEY_CTX *engine;
	mpz_t p, base, exponent, power;
} job;

static struct kg_scratch scratch;
static u8 ukm[8] = { 1, 2, 3, 4, 5, 6, 7, 8 }, kek[32];

static unsigned int next_message(void)
{
	return job.turn++ % MESSAGES;
}

static void fill(void *out, size_t len)
{
	bench_require(getrandom(out, len, 0) == (ssize_t)len);
}

/* The engine draws its own randomness, so ours is timed too. */
static void sign_kgost(void *arg __maybe_unused)
{
	const unsigned int i = next_message();
	u8 random[KG_SIGN_RANDOM];

	fill(random, sizeof(random));
	bench_require(!kg_gost3410_sign(job.group, job.sigs[i], job.priv,
					job.digests[i], random, &scratch));
}

static void verify_kgost(void *arg __maybe_unused)
{
	const unsigned int i = next_message();

	bench_require(!kg_gost3410_verify(job.group, job.pub, job.digests[i],
					  job.sigs[i], &scratch));
}

static void vko_kgost(void *arg __maybe_unused)
{
	bench_require(!kg_vko(job.group, job.vko, kek, job.priv, job.pub, ukm,
			      sizeof(ukm), &scratch));
}

static void sign_engine(void *arg __maybe_unused)
{
	const unsigned int i = next_message();
	size_t len = sizeof(job.sigs[i]);

	bench_require(EVP_PKEY_sign(job.engine, job.sigs[i], &len,
				    job.digests[i], job.group->size) == 1);
}

static void verify_engine(void *arg __maybe_unused)
{
	const unsigned int i = next_message();

	bench_require(EVP_PKEY_verify(job.engine, job.sigs[i],
				      2 * job.group->size, job.digests[i],
				      job.group->size) == 1);
}

static void vko_engine(void *arg __maybe_unused)
{
	size_t len = sizeof(kek);

	bench_require(EVP_PKEY_derive(job.engine, kek, &len) == 1);
}

/* No C library has 34.10-94. These are the powers that one would have to take. */
static void sign_gmp(void *arg __maybe_unused)
{
	mpz_powm_sec(job.power, job.base, job.exponent, job.p);
}

static void check_gmp(void)
{
	mpz_powm(job.power, job.base, job.exponent, job.p);
}

static void verify_gmp(void *arg __maybe_unused)
{
	for (int i = 0; i < 3; i++)
		check_gmp();
}

static void vko_gmp(void *arg)
{
	check_gmp();
	sign_gmp(arg);
}

static void row(const char *verb, const char *standard, void (*ours)(void *),
		void (*peer)(void *), double target)
{
	char work[80];

	snprintf(work, sizeof(work), "%s, %s, %s", verb, standard,
		 job.group->name);
	bench(&(struct bench_row){
		.work = work,
		.ours.run = ours,
		.peers = { { job.engine ? "gost engine" : "GMP's powers alone",
			     peer, NULL } },
		.targets = { [KG_PORTABLE] = target / 2,
			     [KG_AVX2] = target,
			     [KG_AVX512] = target },
		.bound = "Ports: 64-bit multiplications and their carry chains",
	});
}

static void sign_every_message(void)
{
	for (int i = 0; i < MESSAGES; i++) {
		fill(job.digests[i], sizeof(job.digests[i]));
		sign_kgost(NULL);
	}
}

static void curve_rows(const char *name, enum kg_vko vko, bool with_vko)
{
	const bool old = vko == KG_VKO_2001;
	const char *standard = old ? "34.10-2001" : "34.10-2012";
	EVP_PKEY *key;

	job.group = kg_group_by_name(name);
	job.vko = vko;
	key = engine_key(bench_gost_engine(), job.group, old, job.priv,
			 job.pub);
	bench_require(key);
	job.engine = EVP_PKEY_CTX_new(key, bench_gost_engine());
	sign_every_message();

	bench_require(EVP_PKEY_sign_init(job.engine) == 1);
	row("Sign", standard, sign_kgost, sign_engine, old ? 0 : 2);
	bench_require(EVP_PKEY_verify_init(job.engine) == 1);
	row("Verify", standard, verify_kgost, verify_engine, old ? 0 : 2);
	if (with_vko) {
		bench_require(
			engine_derive_init(job.engine, key, ukm, sizeof(ukm)));
		row("VKO", standard, vko_kgost, vko_engine, 0);
	}
	EVP_PKEY_CTX_free(job.engine);
	job.engine = NULL;
	EVP_PKEY_free(key);
}

static void gost94_rows(void)
{
	const struct kg_group *g = kg_group_by_name("gost94-cryptopro-a");
	u8 random[KG_KEYGEN_RANDOM];

	job.group = g;
	job.vko = KG_VKO_94;
	fill(random, sizeof(random));
	kg_gost3410_generate(g, job.priv, random);
	bench_require(!kg_gost3410_public(g, job.pub, job.priv, &scratch));
	sign_every_message();

	mpz_inits(job.p, job.base, job.exponent, job.power, NULL);
	mpz_import(job.p, g->domain->p.limbs, -1, 8, 0, 0, g->domain->p.p);
	mpz_import(job.base, g->public_size, -1, 1, 0, 0, job.pub);
	mpz_import(job.exponent, g->size, -1, 1, 0, 0, job.priv);
	row("Sign", "34.10-94", sign_kgost, sign_gmp, 0);
	row("Verify", "34.10-94", verify_kgost, verify_gmp, 0);
	row("VKO", "34.10-94", vko_kgost, vko_gmp, 0);
	mpz_clears(job.p, job.base, job.exponent, job.power, NULL);
}

int main(void)
{
	curve_rows("cryptopro-a", KG_VKO_2012_256, true);
	curve_rows("cryptopro-b", KG_VKO_2012_256, false);
	curve_rows("cryptopro-c", KG_VKO_2012_256, false);
	curve_rows("tc26-256-a", KG_VKO_2012_256, true);
	curve_rows("tc26-512-a", KG_VKO_2012_256, true);
	curve_rows("tc26-512-b", KG_VKO_2012_256, false);
	curve_rows("tc26-512-c", KG_VKO_2012_256, true);
	curve_rows("cryptopro-xcha", KG_VKO_2001, true);
	gost94_rows();
	return 0;
}
