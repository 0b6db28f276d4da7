// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Looks for timing leaks on the AVX-512 path, which valgrind cannot run, by the
 * method of dudect (Reparaz, Balasch and Verbauwhede, 2017). Each operation is
 * timed on a fixed secret and on random ones, in random order, and Welch's
 * t-test asks whether the two sets of times differ.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <time.h>

#include "kmod/core/block/cipher.h"
#include "kmod/core/sig/gost3410.h"
#include "kmod/core/hash/hmac.h"
#include "kmod/core/block/keywrap.h"
#include "tests/bench/bench.h"

/* dudect's threshold for "definitely not constant time". */
#define LEAK_T 10
#define SECRET_SIZE KG_KEYGEN_RANDOM
#define ROUND 256
#define MOST_SAMPLES (1000 * ROUND)
#define SECONDS 0.6

static u8 text[1056], out[sizeof(text)];
static u8 public_key[KG_PUBLIC_MAX];
static struct kg_scratch scratch;

static struct sample {
	float time;
	bool fixed;
} samples[MOST_SAMPLES];

static void one_message(const char *name, const u8 *secret,
			enum kg_direction way)
{
	const struct kg_cipher_alg *alg = kg_cipher_find(name);
	struct kg_cipher c;

	memcpy(text, secret + KG_CIPHER_MAX_KEY_SIZE, 64);
	bench_require(!kg_cipher_init(&c, alg, secret, alg->key_size, text + 64,
				      alg->iv_size, way) &&
		      !kg_cipher_crypt(&c, out, text, sizeof(text)));
}

static void encryption(const char *name, const u8 *secret)
{
	one_message(name, secret, KG_ENCRYPT);
}

static void decryption(const char *name, const u8 *secret)
{
	one_message(name, secret, KG_DECRYPT);
}

static void mac(const char *name, const u8 *secret)
{
	struct kg_mac m;

	bench_require(!kg_mac_init(&m, kg_mac_find(name), secret, KG_KEY_SIZE));
	kg_mac_update(&m, secret + KG_KEY_SIZE, SECRET_SIZE - KG_KEY_SIZE);
	kg_mac_final(&m, out);
}

static void hmac(const char *name, const u8 *secret)
{
	kg_hmac_digest(kg_hash_by_name(name), secret, 32, secret + 32, 64, out);
}

static void key_wrap(const char *name, const u8 *secret)
{
	kg_key_wrap(KG_WRAP_CRYPTOPRO, kg_gost28147_with(kg_sbox_find(name)),
		    out, secret, secret + KG_KEY_SIZE, text);
}

static void key_generation(const char *name, const u8 *secret)
{
	const struct kg_group *group = kg_group_by_name(name);

	kg_gost3410_generate(group, out, secret);
	bench_require(!kg_gost3410_public(group, public_key, out, &scratch));
}

static void signing(const char *name, const u8 *secret)
{
	const struct kg_group *group = kg_group_by_name(name);
	u8 priv[KG_PRIVATE_MAX];

	kg_gost3410_generate(group, priv, secret);
	bench_require(
		!kg_gost3410_sign(group, out, priv, text, secret, &scratch));
}

/* The peer is the last key that key_generation() made. */
static void key_agreement(const char *name, const u8 *secret)
{
	const struct kg_group *group = kg_group_by_name(name);
	u8 priv[KG_PRIVATE_MAX];

	kg_gost3410_generate(group, priv, secret);
	bench_require(!kg_vko(group, KG_VKO_2012_256, out, priv, public_key,
			      text, 8, &scratch));
}

/* The control: a real MAC, and a careless look at eight bits of its key. */
static void leaky_mac(const char *name, const u8 *secret)
{
	mac(name, secret);
	for (int bit = 0; bit < 8; bit++)
		if (secret[0] >> bit & 1)
			__asm__ volatile("nop");
}

static double nanoseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

/* Both kinds of secret are made beforehand, in the same memory. */
static void time_round(void (*run)(const char *, const u8 *), const char *name,
		       struct sample *round)
{
	static u8 secrets[ROUND][SECRET_SIZE + 1];

	bench_require(getrandom(secrets, sizeof(secrets), 0) ==
		      sizeof(secrets));
	for (int i = 0; i < ROUND; i++) {
		round[i].fixed = secrets[i][SECRET_SIZE] & 1;
		for (int at = 0; at < SECRET_SIZE; at++)
			secrets[i][at] &= round[i].fixed - 1;
	}
	for (int i = 0; i < ROUND; i++) {
		const double start = nanoseconds();

		run(name, secrets[i]);
		round[i].time = nanoseconds() - start;
	}
}

static int by_time(const void *a, const void *b)
{
	const float x = ((const struct sample *)a)->time;
	const float y = ((const struct sample *)b)->time;

	return (x > y) - (x < y);
}

static double welch_t(size_t count)
{
	double n[2] = { 0 }, mean[2] = { 0 }, squares[2] = { 0 }, error = 0;

	for (size_t i = 0; i < count; i++) {
		const int kind = samples[i].fixed;
		const double off = samples[i].time - mean[kind];

		mean[kind] += off / ++n[kind];
		squares[kind] += off * (samples[i].time - mean[kind]);
	}
	for (int kind = 0; kind < 2; kind++)
		error += squares[kind] / (n[kind] - 1) / n[kind];
	return fabs(mean[0] - mean[1]) / sqrt(error);
}

static void check(const char *work, void (*run)(const char *, const u8 *),
		  const char *name)
{
	const double end = nanoseconds() + SECONDS * 1e9;
	const bool control = run == leaky_mac;
	size_t count = 0;
	double t = 0;
	char what[100];

	do {
		time_round(run, name, samples + count);
		count += ROUND;
	} while (count < MOST_SAMPLES &&
		 (count < 8 * ROUND || nanoseconds() < end));

	/* Interrupts make a long tail, which would hide a small difference. */
	qsort(samples, count, sizeof(*samples), by_time);
	for (size_t percent = 35; percent < 100; percent += 20)
		t = fmax(t, welch_t(count * percent / 100));

	snprintf(what, sizeof(what), "Timing of %s, %s", work, name);
	bench_check(what, control ? t > LEAK_T : t < LEAK_T,
		    "t is %.1f in %zu runs; must be %s %d", t, count,
		    control ? "above" : "below", LEAK_T);
}

int main(void)
{
	static const char *const curves[] = { "cryptopro-a", "tc26-256-a",
					      "tc26-512-a", "tc26-512-c" };

	if (kg_simd_select("avx512")) {
		fputs("skipped: this CPU lacks AVX-512 with GFNI\n", stderr);
		return 0;
	}
	check("a leaky control", leaky_mac, "cmac(kuznyechik)");
	check("encryption", encryption, "cnt(gost28147-tc26z)");
	check("encryption", encryption, "cfb(gost28147-tc26z)");
	check("decryption", decryption, "cbc(magma)");
	check("encryption", encryption, "ctr(kuznyechik)");
	check("decryption", decryption, "xts(kuznyechik)");
	check("a MAC", mac, "gost28147imit-tc26z");
	check("a MAC", mac, "cmac(kuznyechik)");
	check("HMAC", hmac, "streebog512");
	check("HMAC", hmac, "gost94");
	check("key wrap", key_wrap, "tc26z");
	for (size_t i = 0; i < ARRAY_SIZE(curves); i++) {
		check("key generation", key_generation, curves[i]);
		check("signing", signing, curves[i]);
		check("VKO", key_agreement, curves[i]);
	}
	return 0;
}
