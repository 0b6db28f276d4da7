// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Known-answer tests, which run before any driver is registered.
 *
 * The standards' examples are too short to reach the vector loops or a change
 * of key. So each algorithm is given a long pattern, and a checksum of its
 * output is compared with the one in answers.h. The script that makes that
 * file, tests/guest/known_answers.py, must use the same inputs as this one.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include "kmod/selftest/selftest.h"

#include <linux/sched.h>
#include <linux/slab.h>

#include "kmod/core/block/cipher.h"
#include "kmod/core/block/mac.h"
#include "kmod/core/hash/hmac.h"
#include "kmod/core/sig/gost3410.h"
#include "kmod/selftest/answers.h"

/* This exceeds the longest section, and ends within a vector and a block. */
#define PATTERN_SIZE (4096 + 3 * 16 + 5)
#define HMAC_MESSAGE_SIZE 200

struct workspace {
	u8 pattern[PATTERN_SIZE];
	u8 out[PATTERN_SIZE];
	union {
		struct kg_cipher cipher;
		struct kg_mac mac;
		struct kg_scratch scratch;
	};
};

/* Each run_*() fills w->out, and returns its length or a negative errno. */

static int __init run_hash(struct workspace *w, const char *name)
{
	const int id = kg_hash_by_name(name);
	size_t size;

	if (id < 0)
		return id;
	size = kg_hashes[id].digest_size;
	kg_hash_digest(id, w->pattern, PATTERN_SIZE, w->out);
	kg_hmac_digest(id, w->pattern, KG_KEY_SIZE, w->pattern,
		       HMAC_MESSAGE_SIZE, w->out + size);
	return 2 * size;
}

static int __init run_mac(struct workspace *w, const char *name)
{
	const struct kg_mac_alg *alg = kg_mac_find(name);

	if (!alg || kg_mac_init(&w->mac, alg, w->pattern, KG_KEY_SIZE))
		return -EINVAL;
	kg_mac_update(&w->mac, w->pattern, PATTERN_SIZE);
	kg_mac_final(&w->mac, w->out);
	return alg->size;
}

static int __init crypt(struct workspace *w, const struct kg_cipher_alg *alg,
			const u8 *in, size_t len, enum kg_direction direction)
{
	const u8 *key = w->pattern, *iv = key + alg->key_size;
	int ret;

	ret = kg_cipher_init(&w->cipher, alg, key, alg->key_size, iv,
			     alg->iv_size, direction);
	if (ret)
		return ret;
	return kg_cipher_crypt(&w->cipher, w->out, in, len);
}

/* The output is the ciphertext. Decrypting it must give the pattern back. */
static int __init run_cipher(struct workspace *w, const char *name)
{
	const struct kg_cipher_alg *alg = kg_cipher_find(name);
	size_t len;

	if (!alg)
		return -ENOENT;
	len = round_down(PATTERN_SIZE, alg->block_size);
	if (crypt(w, alg, w->pattern, len, KG_ENCRYPT) ||
	    crypt(w, alg, w->out, len, KG_DECRYPT) ||
	    memcmp(w->out, w->pattern, len) ||
	    crypt(w, alg, w->pattern, len, KG_ENCRYPT))
		return -EINVAL;
	return len;
}

/*
 * The output is the public key and a signature. The signature must verify for
 * its own digest, and fail for another.
 */
static int __init run_signature(struct workspace *w, const char *name)
{
	const struct kg_group *group = kg_group_by_name(name);
	u8 priv[KG_PRIVATE_MAX], nonce[KG_PRIVATE_MAX];
	const u8 *digest = w->pattern;
	u8 *pub = w->out, *sig;

	if (!group)
		return -ENOENT;
	sig = pub + group->public_size;
	kg_gost3410_scalar_reduce(group, priv, w->pattern + 64, 64);
	kg_gost3410_scalar_reduce(group, nonce, w->pattern + 128, 64);
	if (kg_gost3410_public(group, pub, priv, &w->scratch) ||
	    kg_gost3410_sign_with_nonce(group, sig, priv, digest, nonce,
					&w->scratch) ||
	    kg_gost3410_verify(group, pub, digest, sig, &w->scratch) ||
	    !kg_gost3410_verify(group, pub, digest + 1, sig, &w->scratch))
		return -EINVAL;
	return group->public_size + 2 * group->size;
}

/* 64-bit FNV-1a. A GOST hash would tie the ciphers' tests to the hashes. */
static u64 __init checksum(const u8 *data, size_t len)
{
	u64 sum = 0xcbf29ce484222325ULL;

	while (len--)
		sum = (sum ^ *data++) * 0x100000001b3ULL;
	return sum;
}

/* Return: the number of @answers that @run does not reproduce. */
static unsigned int __init
count_failures(struct workspace *w, const struct answer *answers, size_t count,
	       int (*run)(struct workspace *w, const char *name))
{
	unsigned int failures = 0;
	size_t i;

	for (i = 0; i < count; i++) {
		const int len = run(w, answers[i].name);

		if (len < 0 || checksum(w->out, len) != answers[i].checksum) {
			pr_err("self-test of %s failed\n", answers[i].name);
			failures++;
		}
		cond_resched();
	}
	return failures;
}

int __init kg_selftest(void)
{
	struct workspace *w = kmalloc(sizeof(*w), GFP_KERNEL);
	unsigned int failures = 0;
	size_t i;

	if (!w)
		return -ENOMEM;
	for (i = 0; i < PATTERN_SIZE; i++)
		w->pattern[i] = i * i % 251;

	if (IS_ENABLED(CONFIG_KGOST_HASH))
		failures += count_failures(w, hash_answers,
					   ARRAY_SIZE(hash_answers), run_hash);
	if (IS_ENABLED(CONFIG_KGOST_CIPHER)) {
		failures += count_failures(w, mac_answers,
					   ARRAY_SIZE(mac_answers), run_mac);
		failures += count_failures(
			w, mode_answers, ARRAY_SIZE(mode_answers), run_cipher);
	}
	if (IS_ENABLED(CONFIG_KGOST_SIG))
		failures += count_failures(w, signature_answers,
					   ARRAY_SIZE(signature_answers),
					   run_signature);
	kfree(w);
	return failures ? -ELIBBAD : 0;
}
