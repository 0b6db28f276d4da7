// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Creating, copying and describing keys. */
#include <stdlib.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/steps.h"
#include "userspace/lib/key/private.h"

const char *kgost_curve_at(size_t index)
{
	const struct kg_group *group = kg_group_at(index);

	return group ? group->name : NULL;
}

static int init_by_name(struct kgost_key *key, enum kgost_generation generation,
			const char *curve, struct kgost_error *err)
{
	const struct kg_group *group = kg_group_by_name(curve);

	if (!group)
		group = kg_group_by_oid(curve);
	if (group)
		return kg_key_init(key, generation, group, err);
	kgost_fail(err, KGOST_UNSUPPORTED, "unknown curve '%s'", curve);
	return kg_advise(err, KGOST_REMEDY_LIST_CURVES, KGOST_UNSUPPORTED);
}

int kg_key_set_private(struct kgost_key *key, const u8 *parts, size_t count,
		       struct kgost_error *err)
{
	const struct kg_group *group = key->group;
	struct kg_scratch scratch;
	u8 product[KG_PRIVATE_MAX];

	/* Some programs store random bytes without reducing them. */
	kg_gost3410_scalar_reduce(group, key->priv, parts, group->size);
	while (--count) {
		parts += group->size;
		kg_gost3410_scalar_mul(group, product, key->priv, parts);
		memcpy(key->priv, product, group->size);
	}
	memzero_explicit(product, sizeof(product));

	if (kg_gost3410_public(group, key->pub, key->priv, &scratch))
		return kg_fail(err, KGOST_MALFORMED, "the private key is zero");
	key->has_priv = true;
	return 0;
}

int kg_key_generate_like(struct kgost_key *key, const struct kgost_key *like,
			 struct kgost_error *err)
{
	u8 random[KG_KEYGEN_RANDOM], priv[KG_PRIVATE_MAX];
	const struct kgost_key blank = { .algorithm = like->algorithm,
					 .group = like->group,
					 .sbox = like->sbox };
	int ret;

	if (!blank.group)
		return kg_invalid(err, KGOST_FAILURE_UNTRUSTED,
				  "the key has no parameters");
	ret = kgost_random(random, sizeof(random), err);
	if (ret)
		return ret;
	*key = blank;
	kg_note_step(KG_STEP_GENERATION);
	kg_gost3410_generate(key->group, priv, random);
	ret = kg_key_set_private(key, priv, 1, err);
	memzero_explicit(random, sizeof(random));
	memzero_explicit(priv, sizeof(priv));
	return ret;
}

int kgost_key_copy(struct kgost_key **copy, const struct kgost_key *key,
		   struct kgost_error *err)
{
	*copy = malloc(sizeof(**copy));
	if (!*copy)
		return kg_no_memory(err);
	**copy = *key;
	return 0;
}

int kg_key_move_to_heap(struct kgost_key **key, struct kgost_key *from,
			int code, struct kgost_error *err)
{
	*key = NULL;
	if (!code)
		code = kgost_key_copy(key, from, err);
	memzero_explicit(from, sizeof(*from));
	return code;
}

void kgost_key_free(struct kgost_key *key)
{
	kg_free_wiped(key, sizeof(*key));
}

int kgost_key_generate(struct kgost_key **key, enum kgost_generation generation,
		       const char *curve, struct kgost_error *err)
{
	struct kgost_key made;
	int ret = init_by_name(&made, generation, curve, err);

	if (!ret)
		ret = kg_key_generate_like(&made, &made, err);
	return kg_key_move_to_heap(key, &made, ret, err);
}

int kgost_key_from_public(struct kgost_key **key,
			  enum kgost_generation generation, const char *curve,
			  const void *bytes, size_t len,
			  struct kgost_error *err)
{
	struct kgost_key made;
	int ret = init_by_name(&made, generation, curve, err);

	if (!ret && len != made.group->public_size)
		ret = kg_fail(err, KGOST_MALFORMED,
			      "a public key on %s has %u bytes, not %zu",
			      made.group->name, made.group->public_size, len);
	if (!ret)
		memcpy(made.pub, bytes, len);
	return kg_key_move_to_heap(key, &made, ret, err);
}

int kg_key_need_private(const struct kgost_key *key, const char *use,
			struct kgost_error *err)
{
	if (key->has_priv)
		return 0;
	if (key->kernel_signs)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a key that the kernel holds only signs, and cannot be %s; give the key's file",
			use);
	return kg_fail(err, KGOST_ARGUMENT,
		       "this is a public key; give the private one");
}

int kg_key_no_parameters(struct kgost_error *err)
{
	return kg_invalid(
		err, KGOST_FAILURE_UNTRUSTED,
		"the public key has no parameters, and inherited none");
}

int kg_key_not_in_group(struct kgost_error *err)
{
	return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
			  "the public key is not an element of its group");
}

struct kg_keyblob kg_key_blob(const struct kgost_key *key, bool is_private)
{
	return (struct kg_keyblob){
		.group = key->group,
		.generation = (enum kg_generation)key->algorithm->generation,
		.is_private = is_private,
		.key = is_private ? key->priv : key->pub,
	};
}

bool kgost_key_is_private(const struct kgost_key *key)
{
	return key->has_priv || key->kernel_signs;
}

bool kgost_key_is_legacy(const struct kgost_key *key)
{
	return key->algorithm->generation != KGOST_GENERATION_2012 ||
	       (key->group && key->group->test);
}

bool kgost_key_equal(const struct kgost_key *a, const struct kgost_key *b)
{
	if (a->algorithm != b->algorithm)
		return false;
	/* A key that has yet to inherit its parameters matches any. */
	if (a->group && b->group && a->group->domain != b->group->domain)
		return false;
	return !memcmp(a->pub, b->pub, sizeof(a->pub));
}

enum kgost_generation kgost_key_generation(const struct kgost_key *key)
{
	return key->algorithm->generation;
}

const char *kgost_key_algorithm(const struct kgost_key *key)
{
	return kg_oids[key->algorithm->key_oid].label;
}

const char *kgost_key_curve(const struct kgost_key *key)
{
	return key->group ? key->group->name : NULL;
}

const char *kgost_key_curve_oid(const struct kgost_key *key)
{
	return key->group ? key->group->oid : NULL;
}

enum kgost_hash_id kgost_key_hash(const struct kgost_key *key)
{
	return key->algorithm->hash;
}

size_t kgost_key_signature_size(const struct kgost_key *key)
{
	return 2 * (size_t)key->algorithm->size;
}

const uint8_t *kgost_key_public(const struct kgost_key *key, size_t *len)
{
	*len = kg_key_public_size(key);
	return key->pub;
}
