// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What is done with a key: signatures and key agreement. */
#include "userspace/lib/backend/keyring.h"
#include "userspace/lib/key/private.h"

static int no_parameters(struct kgost_error *err)
{
	return kg_invalid(
		err, KGOST_FAILURE_UNTRUSTED,
		"the public key has no parameters, and inherited none");
}

static int bad_public_key(struct kgost_error *err)
{
	return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
			  "the public key is not an element of its group");
}

int kgost_sign(const struct kgost_key *key, const uint8_t *digest,
	       uint8_t *signature, struct kgost_error *err)
{
	u8 random[KG_SIGN_RANDOM];
	struct kg_scratch scratch;
	int ret;

	if (key->kernel_signs)
		return kg_keyring_sign(key->serial,
				       kgost_hash_name(kgost_key_hash(key)),
				       key->group, digest, signature, err);

	ret = kg_key_need_private(key, "read", err) ?:
		      kgost_random(random, sizeof(random), err);
	if (!ret && kg_gost3410_sign(key->group, signature, key->priv, digest,
				     random, &scratch))
		ret = kg_fail(err, KGOST_MALFORMED,
			      "the private key is out of range");
	memzero_explicit(random, sizeof(random));
	return ret;
}

int kgost_verify(const struct kgost_key *key, const uint8_t *digest,
		 const void *signature, size_t len, struct kgost_error *err)
{
	struct kg_scratch scratch;
	int verdict;

	if (!key->group)
		return no_parameters(err);
	if (len != kgost_key_signature_size(key))
		return kg_invalid(
			err, KGOST_FAILURE_BAD_SIGNATURE,
			"the signature has %zu bytes, but this key's have %zu",
			len, kgost_key_signature_size(key));

	if (kgost_get_backend() == KGOST_BACKEND_KERNEL) {
		const struct kg_keyblob blob = kg_key_blob(key, false);
		const int ret = kg_keyring_verify(
			&blob, kgost_hash_name(kgost_key_hash(key)), digest,
			signature, &verdict, err);

		if (ret)
			return ret;
	} else {
		verdict = kg_gost3410_verify(key->group, key->pub, digest,
					     signature, &scratch);
	}
	if (verdict == -EINVAL)
		return bad_public_key(err);
	if (verdict)
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the signature does not match");
	return 0;
}

static int check_parties(const struct kgost_key *key,
			 const struct kgost_key *peer, struct kgost_error *err)
{
	const int ret = kg_key_need_private(key, "used for key agreement", err);

	if (ret)
		return ret;
	if (!peer->group)
		return no_parameters(err);
	if (key->group->domain != peer->group->domain)
		return kg_invalid(err, KGOST_FAILURE_UNTRUSTED,
				  "one key is on %s, and the other on %s",
				  key->group->name, peer->group->name);
	return 0;
}

/* The core gives one error for several causes. */
static int agreement_failed(const struct kgost_key *peer,
			    struct kgost_error *err)
{
	struct kg_scratch scratch;

	if (kg_gost3410_check_public(peer->group, peer->pub, &scratch))
		return bad_public_key(err);
	return kg_fail(err, KGOST_ARGUMENT,
		       "that key agreement, or its UKM, is not defined on %s",
		       peer->group->name);
}

int kgost_vko(const struct kgost_key *key, const struct kgost_key *peer,
	      enum kgost_vko vko, const void *ukm, size_t ukm_len, uint8_t *kek,
	      struct kgost_error *err)
{
	const int ret = check_parties(key, peer, err);
	struct kg_scratch scratch;

	if (ret)
		return ret;
	if (kg_vko(key->group, (enum kg_vko)vko, kek, key->priv, peer->pub, ukm,
		   ukm_len, &scratch))
		return agreement_failed(peer, err);
	return 0;
}

int kgost_keg(const struct kgost_key *key, const struct kgost_key *peer,
	      const uint8_t h[32], uint8_t keys[64], struct kgost_error *err)
{
	const int ret = check_parties(key, peer, err);
	struct kg_scratch scratch;

	if (ret)
		return ret;
	if (kg_keg(key->group, keys, key->priv, peer->pub, h, &scratch))
		return agreement_failed(peer, err);
	return 0;
}
