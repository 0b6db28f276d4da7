// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Signing and verifying a digest, in the process or in the kernel. */
#include "userspace/lib/backend/keyring.h"
#include "userspace/lib/base/steps.h"
#include "userspace/lib/key/private.h"

int kgost_key_set_deterministic(struct kgost_key *key, bool deterministic,
				struct kgost_error *err)
{
	if (deterministic && key->kernel_signs)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"a key that the kernel holds cannot sign deterministically; give the key's file");
	key->deterministic = deterministic;
	return 0;
}

int kgost_sign(const struct kgost_key *key, const uint8_t *digest,
	       uint8_t *signature, struct kgost_error *err)
{
	/* The nonce is a hash of the private key and the digest as well. */
	u8 random[KG_SIGN_RANDOM] = { 0 };
	struct kg_scratch scratch;
	int ret;

	if (key->kernel_signs)
		return kg_keyring_sign(key->serial,
				       kgost_hash_name(kgost_key_hash(key)),
				       key->group, digest, signature, err);

	kg_note_step(KG_STEP_SIGNING);
	ret = kg_key_need_private(key, "read", err);
	if (!ret && !key->deterministic)
		ret = kgost_random(random, sizeof(random), err);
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
		return kg_key_no_parameters(err);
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
		return kg_key_not_in_group(err);
	if (verdict)
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the signature does not match");
	return 0;
}
