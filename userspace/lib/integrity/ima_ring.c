// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/integrity/ima_ring.h"

#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>

#include "userspace/lib/backend/keyring.h"

/*
 * No interface names the keyring that IMA uses. But IMA keeps a reference to
 * it, so it has more references than there are links to it.
 */
bool kg_ima_ring_is_bound(const struct kg_proc_keys *keys,
			  const struct kg_proc_key *ring)
{
	unsigned long links = 0;
	size_t i;

	if (ring->name[0] == '.')
		return true;
	for (i = 0; i < keys->count; i++)
		links += keys->key[i].facts.is_ring &&
			 kg_ring_links_to(keys->key[i].serial, ring->serial);
	return ring->references > links;
}

static bool is_roots(const struct kg_proc_key *key, const char *name)
{
	return key->facts.is_ring && !strcmp(key->name, name) &&
	       kg_ring_is_private(&key->facts, 0);
}

/*
 * Root may have several. The one that the kernel uses comes first, and then the
 * one in root's user keyring, which every session of root's shares.
 */
const struct kg_proc_key *kg_ima_ring(const struct kg_proc_keys *keys)
{
	const struct kg_proc_key *best = NULL;
	size_t i;

	for (i = 0; i < keys->count; i++)
		if (is_roots(&keys->key[i], ".ima"))
			return &keys->key[i];
	for (i = 0; i < keys->count; i++) {
		const struct kg_proc_key *ring = &keys->key[i];

		if (!is_roots(ring, "_ima"))
			continue;
		if (kg_ima_ring_is_bound(keys, ring))
			return ring;
		if (!best ||
		    kg_ring_links_to(KEY_SPEC_USER_KEYRING, ring->serial))
			best = ring;
	}
	return best;
}

struct walk {
	const struct kg_proc_keys *keys;
	int (*each)(const struct kg_proc_key *key, void *context,
		    struct kgost_error *err);
	void *context;
};

/* Visits the keys that IMA's search reaches, until a result is not 0. */
/* NOLINTNEXTLINE(misc-no-recursion): @depth bounds it. */
static int walk_ring(const struct walk *walk, const struct kg_proc_key *ring,
		     unsigned int depth, struct kgost_error *err)
{
	s32 *members;
	const size_t count = kg_ring_members(ring->serial, &members);
	int ret = 0;
	size_t i;

	for (i = 0; !ret && i < count; i++) {
		const struct kg_proc_key *key =
			kg_proc_key(walk->keys, members[i]);

		if (key && !key->facts.is_ring)
			ret = walk->each(key, walk->context, err);
		else if (key && !kg_ring_is_private(&key->facts, 0))
			ret = kg_fail(
				err, KGOST_KERNEL,
				"IMA's keyring holds the keyring '%s', which another user can change",
				key->name);
		else if (key && depth)
			ret = walk_ring(walk, key, depth - 1, err);
	}
	free(members);
	return ret;
}

#define FOUND (-1)

/* A key's summary ends with the end of its identifier, as " 0a1b2c3d []". */
static int match_summary(const struct kg_proc_key *key, void *ending,
			 struct kgost_error *err __maybe_unused)
{
	return strstr(key->summary, ending) ? FOUND : 0;
}

bool kg_ima_ring_has_key(const u8 key_id[KGOST_IMA_KEY_ID_SIZE])
{
	char query[sizeof("id:0a1b2c3d")], ending[sizeof(" 0a1b2c3d [")];
	struct kg_proc_keys keys = { 0 };
	const struct walk walk = { &keys, match_summary, ending };
	const struct kg_proc_key *ring;
	bool found;

	snprintf(query, sizeof(query), "id:%02x%02x%02x%02x", key_id[0],
		 key_id[1], key_id[2], key_id[3]);
	snprintf(ending, sizeof(ending), " %s [", query + strlen("id:"));
	if (kg_proc_keys_read(&keys, NULL))
		return false;
	ring = kg_ima_ring(&keys);
	/* Only a possessor may search, and nobody possesses ".ima". */
	found = ring && (kg_ring_search(ring->serial, query) ||
			 walk_ring(&walk, ring, KG_RING_DEPTH, NULL) == FOUND);
	kg_proc_keys_free(&keys);
	return found;
}

/* A query finds the driver and gives it the key, just as an appraisal does. */
static bool verifies(s32 serial, const char *scheme)
{
	struct keyctl_pkey_query query;

	return !keyctl_pkey_query(serial, scheme, &query) &&
	       (query.supported_ops & KEYCTL_SUPPORTS_VERIFY);
}

static int unusable(int error, struct kgost_error *err)
{
	char driver[KG_DRIVER_SIZE];

	if (error == ENOENT || !kg_crypto_driver("ecrdsa", driver)) {
		kgost_fail(err, KGOST_KERNEL,
			   "the kernel has no driver to verify with this key");
		return kg_advise(err, KGOST_REMEDY_LOAD_DRIVERS, KGOST_KERNEL);
	}
	if (error == ENOPKG && strcmp(driver, "ecrdsa" KG_DRIVER_SUFFIX)) {
		kgost_fail(err, KGOST_KERNEL,
			   "the kernel's driver %s lacks this key's curve",
			   driver);
		return kg_advise(err, KGOST_REMEDY_LOAD_DRIVERS, KGOST_KERNEL);
	}
	kgost_fail(
		err, KGOST_KERNEL,
		"the kernel can verify no file with this key, as IMA needs a GOST R 34.10-2012 key that names its curve");
	return kg_advise(err, KGOST_REMEDY_MAKE_IMA_CERTIFICATE, KGOST_KERNEL);
}

static int count_key(s32 serial, struct kg_ima_census *census,
		     struct kgost_error *err)
{
	int error;

	if (verifies(serial, "enc=raw hash=streebog256") ||
	    verifies(serial, "enc=raw hash=streebog512")) {
		census->gost++;
		return 0;
	}
	error = errno;
	if (error == EACCES)
		census->hidden++;
	else if (verifies(serial, "enc=pkcs1 hash=sha256") ||
		 verifies(serial, "enc=x962 hash=sha256"))
		census->other++;
	else
		return unusable(error, err);
	return 0;
}

int kg_ima_key_check(s32 serial, struct kgost_error *err)
{
	struct kg_ima_census census = { 0 };

	return count_key(serial, &census, err);
}

static int check_member(const struct kg_proc_key *key, void *census,
			struct kgost_error *err)
{
	return kgost_fail_in(err, count_key(key->serial, census, err),
			     "IMA's key '%.60s'", key->name);
}

int kg_ima_ring_check(const struct kg_proc_keys *keys,
		      const struct kg_proc_key *ring,
		      struct kg_ima_census *census, struct kgost_error *err)
{
	const struct walk walk = { keys, check_member, census };

	*census = (struct kg_ima_census){ 0 };
	return walk_ring(&walk, ring, KG_RING_DEPTH, err);
}
