// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Key agreement, VKO and KEG, with the library's keys and errors. */
#include "userspace/lib/base/steps.h"
#include "userspace/lib/key/private.h"

static int check_parties(const struct kgost_key *key,
			 const struct kgost_key *peer, struct kgost_error *err)
{
	const int ret = kg_key_need_private(key, "used for key agreement", err);

	if (ret)
		return ret;
	if (!peer->group)
		return kg_key_no_parameters(err);
	if (key->group->domain != peer->group->domain)
		return kg_invalid(err, KGOST_FAILURE_UNTRUSTED,
				  "one key is on %s, and the other on %s",
				  key->group->name, peer->group->name);
	return 0;
}

/* The core returns -EINVAL for several causes, so this finds out which. */
static int agreement_failed(const struct kgost_key *peer,
			    struct kgost_error *err)
{
	struct kg_scratch scratch;

	if (kg_gost3410_check_public(peer->group, peer->pub, &scratch))
		return kg_key_not_in_group(err);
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
	kg_note_step(KG_STEP_AGREEMENT);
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
	kg_note_step(KG_STEP_AGREEMENT);
	if (kg_keg(key->group, keys, key->priv, peer->pub, h, &scratch))
		return agreement_failed(peer, err);
	return 0;
}
