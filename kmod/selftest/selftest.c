// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Known-answer tests, run before any driver is registered. The standards'
 * examples are too short to reach the wide loops or a change of key, so each
 * algorithm gets a long pattern, and a digest of its output is compared.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include "kmod/selftest/selftest.h"

#include <linux/sched.h>
#include <linux/slab.h>

#include "kmod/core/block/cipher.h"
#include "kmod/core/sig/gost3410.h"
#include "kmod/core/hash/hmac.h"
#include "kmod/core/block/mac.h"
#include "kmod/selftest/answers.h"

/* Past the longest section, ending in part of a vector and of a block. */
#define PATTERN_SIZE (4096 + 3 * 16 + 5)
#define SHORT_SIZE 200

struct workspace {
	u8 pattern[PATTERN_SIZE];
	u8 out[PATTERN_SIZE];
	union {
		struct kg_cipher cipher;
		struct kg_mac mac;
		struct kg_scratch scratch;
	};
};

/* Each of these fills b->out, and returns its length or a negative errno. */

static int __init run_hash(struct workspace *b, enum kg_hash_id id)
{
	const size_t size = kg_hashes[id].digest_size;

	kg_hash_digest(id, b->pattern, PATTERN_SIZE, b->out);
	kg_hmac_digest(id, b->pattern, KG_KEY_SIZE, b->pattern, SHORT_SIZE,
		       b->out + size);
	return 2 * size;
}

static int __init run_mac(struct workspace *b, const struct kg_mac_alg *alg)
{
	if (kg_mac_init(&b->mac, alg, b->pattern, KG_KEY_SIZE))
		return -EINVAL;
	kg_mac_update(&b->mac, b->pattern, PATTERN_SIZE);
	kg_mac_final(&b->mac, b->out);
	return alg->size;
}

static int __init crypt(struct workspace *b, const struct kg_cipher_alg *alg,
			const u8 *in, size_t len, enum kg_direction direction)
{
	return kg_cipher_init(&b->cipher, alg, b->pattern, alg->key_size, b->pattern + alg->key_size, alg->iv_size, direction) ?:
		       kg_cipher_crypt(&b->cipher, b->out, in, len);
}

/* Decryption is right if it undoes an encryption that is. */
static int __init run_cipher(struct workspace *b,
			     const struct kg_cipher_alg *alg)
{
	const size_t len = round_down(PATTERN_SIZE, alg->block_size);

	if (crypt(b, alg, b->pattern, len, KG_ENCRYPT) ||
	    crypt(b, alg, b->out, len, KG_DECRYPT) ||
	    memcmp(b->out, b->pattern, len) ||
	    crypt(b, alg, b->pattern, len, KG_ENCRYPT))
		return -EINVAL;
	return len;
}

static int __init run_signature(struct workspace *b,
				const struct kg_group *group)
{
	u8 *pub = b->out, *sig = pub + group->public_size;
	u8 priv[KG_PRIVATE_MAX], k[KG_PRIVATE_MAX];
	const u8 *digest = b->pattern;

	kg_gost3410_scalar_reduce(group, priv, b->pattern + 64, 64);
	kg_gost3410_scalar_reduce(group, k, b->pattern + 128, 64);
	if (kg_gost3410_public(group, pub, priv, &b->scratch) ||
	    kg_gost3410_sign_with_nonce(group, sig, priv, digest, k,
					&b->scratch) ||
	    kg_gost3410_verify(group, pub, digest, sig, &b->scratch) ||
	    !kg_gost3410_verify(group, pub, digest + 1, sig, &b->scratch))
		return -EINVAL;
	return group->public_size + 2 * group->size;
}

static int __init run(struct workspace *b, const char *name)
{
	const struct kg_cipher_alg *cipher = kg_cipher_find(name);
	const struct kg_group *group = kg_group_by_name(name);
	const struct kg_mac_alg *mac = kg_mac_find(name);
	const int hash = kg_hash_by_name(name);

	if (cipher)
		return run_cipher(b, cipher);
	if (group)
		return run_signature(b, group);
	if (mac)
		return run_mac(b, mac);
	return hash < 0 ? hash : run_hash(b, hash);
}

static bool __init passes(struct workspace *b, const struct answer *answer)
{
	const int len = run(b, answer->name);

	if (len < 0)
		return false;
	kg_hash_digest(KG_STREEBOG256, b->out, len, b->out);
	return get_unaligned_be64(b->out) == answer->digest;
}

int __init kg_selftest(void)
{
	struct workspace *b = kmalloc(sizeof(*b), GFP_KERNEL);
	int err = 0;
	size_t i;

	if (!b)
		return -ENOMEM;
	for (i = 0; i < PATTERN_SIZE; i++)
		b->pattern[i] = i * i % 251;

	for (i = 0; i < ARRAY_SIZE(answers); i++) {
		if (!passes(b, &answers[i])) {
			pr_err("self-test of %s failed\n", answers[i].name);
			err = -ELIBBAD;
		}
		cond_resched();
	}
	kfree(b);
	return err;
}
