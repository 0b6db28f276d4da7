// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Adding, listing and removing the kernel's keys. */
#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "userspace/lib/backend/keyring.h"
#include "userspace/lib/integrity/keyring.h"
#include "userspace/lib/key/key.h"

#define TRIAL_NAME "kgost trial"

static const struct {
	const char *name;
	s32 id;
} special_rings[] = {
	{ "@u", KEY_SPEC_USER_KEYRING },
	{ "@us", KEY_SPEC_USER_SESSION_KEYRING },
	{ "@s", KEY_SPEC_SESSION_KEYRING },
};

/* Returns the serial number of the keyring @name, or -1. */
static s32 look_up_ring(const struct kg_proc_keys *keys, const char *name)
{
	const struct kg_proc_key *ring = strcmp(name, "ima") ?
						 kg_proc_ring(keys, name) :
						 kg_ima_ring(keys);
	s32 serial;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(special_rings); i++)
		if (!strcmp(name, special_rings[i].name))
			return keyctl_get_keyring_ID(special_rings[i].id, 0);
	if (ring)
		return ring->serial;
	return kg_keyring_parse_serial(name, &serial) ? serial : -1;
}

static int no_ring(const char *name, struct kgost_error *err)
{
	return kg_fail(err, KGOST_KERNEL, "there is no keyring '%s'", name);
}

/* Fails unless @serial is a keyring that no other user can change. */
static int check_ring(s32 serial, const char *name, struct kgost_error *err)
{
	struct kg_key_facts facts;

	if (serial <= 0 || !kg_key_describe(serial, &facts, NULL) ||
	    !facts.is_ring)
		return no_ring(name, err);
	if (!kg_ring_is_private(&facts, geteuid()))
		return kg_fail(
			err, KGOST_KERNEL,
			"the keyring '%s' is another user's, or another user can change it",
			name);
	return 0;
}

/* Reads @keys, and finds @ring among them. If @name is NULL, so is @ring. */
static int find_ring(const struct kg_proc_key **ring, struct kg_proc_keys *keys,
		     const char *name, struct kgost_error *err)
{
	int ret = kg_proc_keys_read(keys, err);
	s32 serial;

	*ring = NULL;
	if (ret || !name)
		return ret;
	serial = look_up_ring(keys, name);
	ret = check_ring(serial, name, err);
	if (ret)
		return ret;
	*ring = kg_proc_key(keys, serial);
	return *ring ? 0 : no_ring(name, err);
}

/* A keyring to add to. */
struct target {
	const char *name; /* as the caller gave it */
	s32 serial; /* -1 until the keyring is made */
	bool appraises; /* IMA or EVM verifies files with its keys */
};

static const char *kernel_name(const char *name)
{
	return strcmp(name, "ima") ? name : "_ima";
}

static bool is_for_appraisal(const char *name)
{
	return (*name == '_' || *name == '.') &&
	       (!strcmp(name + 1, "ima") || !strcmp(name + 1, "evm"));
}

static int find_target(struct target *ring, const char *name,
		       struct kgost_error *err)
{
	struct kg_proc_keys keys = { 0 };
	const int ret = kg_proc_keys_read(&keys, err);
	const struct kg_proc_key *found;

	if (ret)
		return ret;
	ring->name = name;
	ring->serial = look_up_ring(&keys, name);
	found = kg_proc_key(&keys, ring->serial);
	ring->appraises =
		is_for_appraisal(found ? found->name : kernel_name(name));
	kg_proc_keys_free(&keys);

	if (ring->appraises && geteuid())
		return kg_fail(err, KGOST_KERNEL,
			       "only root can add to the keyring '%s'", name);
	if (ring->serial > 0)
		return check_ring(ring->serial, name, err);
	/* Only the kernel makes keyrings whose names start with a dot. */
	if (!*name || *name == '.' || *name == '@')
		return no_ring(name, err);
	return check_ring(keyctl_get_keyring_ID(KEY_SPEC_USER_KEYRING, 0), "@u",
			  err);
}

/*
 * A process that keeps its session after it changes user still possesses the
 * first user's keyrings. So only the owner may change a new keyring.
 */
static int make_target(struct target *ring, struct kgost_error *err)
{
	const key_perm_t permissions = KEY_POS_VIEW | KEY_POS_READ |
				       KEY_POS_SEARCH | KEY_USR_ALL;

	if (ring->serial > 0)
		return 0;
	ring->serial = add_key("keyring", kernel_name(ring->name), NULL, 0,
			       KEY_SPEC_USER_KEYRING);
	if (ring->serial < 0 || keyctl_setperm(ring->serial, permissions))
		return kg_fail(err, KGOST_KERNEL,
			       "cannot make the keyring '%s': %s", ring->name,
			       kg_errno_text());
	return 0;
}

/*
 * Checks and unlinks @trial, a copy of the key in the thread's keyring. Trying
 * a copy keeps a useless key from displacing a good one of the same name.
 */
static int end_trial(s32 trial, struct kgost_error *err)
{
	const int ret = kg_ima_key_check(trial, err);

	keyctl_unlink(trial, KEY_SPEC_THREAD_KEYRING);
	return ret;
}

static int add_failed(const char *ring, struct kgost_error *err)
{
	if (errno == ENOKEY || errno == EOPNOTSUPP)
		return kg_fail(
			err, KGOST_KERNEL,
			"the keyring '%s' is missing, or takes only certificates issued by a key that the kernel already trusts",
			ring);
	if (errno == EACCES || errno == EPERM)
		return kg_fail(
			err, KGOST_KERNEL,
			"the keyring '%s' is sealed, or is another user's",
			ring);
	return kg_keyring_add_failed(err);
}

int kgost_keyring_add_key(const char *ring, const char *name,
			  const struct kgost_key *key,
			  const struct kgost_cert *cert, int32_t *serial,
			  struct kgost_error *err)
{
	struct kg_keyblob blob = kg_key_blob(key, key->has_priv);
	struct kgost_bytes id = { 0 };
	u8 computed[KG_KEY_ID_SIZE];
	struct target target;
	int ret;

	if (key->serial)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the kernel already holds this key");
	if (!key->group)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the key names no parameter set");
	if (cert)
		id = kgost_cert_key_id(cert);
	if (!id.len) {
		kg_key_identifier(key, computed);
		id = (struct kgost_bytes){ computed, sizeof(computed) };
	}
	/*
	 * The kernel matches the end of an identifier, so a long one keeps its
	 * end.
	 */
	blob.id_len = min_t(size_t, id.len, KG_KEYBLOB_ID_MAX);
	blob.id = id.data + id.len - blob.id_len;

	ret = find_target(&target, ring, err);
	if (!ret && target.appraises) {
		const s32 trial = kg_keyring_add_blob(KEY_SPEC_THREAD_KEYRING,
						      TRIAL_NAME, &blob);

		ret = trial < 0 ? kg_keyring_add_failed(err) :
				  end_trial(trial, err);
	}
	if (!ret)
		ret = make_target(&target, err);
	if (ret)
		return ret;
	*serial = kg_keyring_add_blob(target.serial, name, &blob);
	return *serial < 0 ? add_failed(ring, err) : 0;
}

/*
 * Adds only the public key, as the kernel's X.509 parser supports neither GOST
 * R 34.10-94 nor -2001.
 */
static int add_bare_key(const char *ring, const char *name,
			const struct kgost_cert *cert, int32_t *serial,
			struct kgost_error *err)
{
	struct kgost_key *key;
	int ret = kgost_cert_key(&key, cert, NULL, NULL, err);

	if (ret == KGOST_INVALID)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the kernel cannot take a key that inherits its parameters");
	if (ret)
		return ret;
	ret = kgost_keyring_add_key(ring, *name ? name : kgost_cert_label(cert),
				    key, cert, serial, err);
	kgost_key_free(key);
	return ret;
}

/*
 * A certificate that the kernel cannot parse passes here, and is tried later as
 * a bare key.
 */
static int try_cert(const struct kgost_cert *cert, struct kgost_error *err)
{
	const struct kgost_bytes der = kgost_cert_der(cert);
	const s32 trial = add_key(KG_KEY_TYPE, TRIAL_NAME, der.data, der.len,
				  KEY_SPEC_THREAD_KEYRING);
	int ret;

	if (trial < 0)
		return 0;
	ret = end_trial(trial, err);
	if (ret || kgost_cert_key_id(cert).len >= KGOST_IMA_KEY_ID_SIZE)
		return ret;
	kgost_fail(
		err, KGOST_KERNEL,
		"the certificate has no subject key identifier, by which the kernel finds a file's signer");
	return kg_advise(err, KGOST_REMEDY_MAKE_IMA_CERTIFICATE, KGOST_KERNEL);
}

int kgost_keyring_add_cert(const char *ring, const char *name,
			   const struct kgost_cert *cert, int32_t *serial,
			   struct kgost_error *err)
{
	const struct kgost_bytes der = kgost_cert_der(cert);
	struct target target;
	int ret = find_target(&target, ring, err);

	if (!ret && target.appraises)
		ret = try_cert(cert, err);
	if (!ret)
		ret = make_target(&target, err);
	if (ret)
		return ret;
	*serial = add_key(KG_KEY_TYPE, name, der.data, der.len, target.serial);
	if (*serial >= 0)
		return 0;
	if (errno == ENOPKG || errno == EBADMSG)
		return add_bare_key(ring, name, cert, serial, err);
	if (errno == ENOENT) {
		kgost_fail(
			err, KGOST_KERNEL,
			"the kernel has no driver to check the certificate with");
		return kg_advise(err, KGOST_REMEDY_LOAD_DRIVERS, KGOST_KERNEL);
	}
	return add_failed(ring, err);
}

int kgost_keyring_seal(const char *ring, struct kgost_error *err)
{
	const key_perm_t read_only = KEY_POS_VIEW | KEY_POS_READ |
				     KEY_POS_SEARCH | KEY_USR_VIEW |
				     KEY_USR_READ | KEY_USR_SEARCH;
	const struct kg_proc_key *found;
	struct kg_proc_keys keys = { 0 };
	int ret;

	if (!ring)
		return kg_fail(err, KGOST_ARGUMENT, "name the keyring to seal");
	ret = find_ring(&found, &keys, ring, err);
	if (!ret && found->name[0] != '.' &&
	    (keyctl_restrict_keyring(found->serial, NULL, NULL) ||
	     keyctl_setperm(found->serial, read_only)))
		ret = kg_fail(err, KGOST_KERNEL,
			      "cannot seal the keyring '%s': %s", ring,
			      kg_errno_text());
	kg_proc_keys_free(&keys);
	return ret;
}

static int visit_key(const struct kg_proc_key *key,
		     const struct kg_proc_key *ring,
		     const struct kg_ring_visitor *visitor,
		     struct kgost_error *err)
{
	struct kgost_keyring_entry entry = { .serial = key->serial,
					     .ring_serial = ring->serial,
					     .name = key->name,
					     .ring = ring->name,
					     .kind = "unknown",
					     .algorithm = "unknown" };
	struct kg_keyring_key kernel_key;
	char algorithm[32];

	if (sscanf(key->summary, "X509.%31s", algorithm) == 1) {
		entry.kind = "certificate";
		entry.algorithm = algorithm;
	} else if (kg_keyring_inspect(&kernel_key, key->serial)) {
		entry.kind = kernel_key.signs ? "private" : "public";
		entry.algorithm = kernel_key.blob.group->name;
	}
	return visitor->each(&entry, visitor->context, err);
}

int kg_ring_visit(const struct kg_proc_keys *keys,
		  const struct kg_proc_key *ring,
		  const struct kg_ring_visitor *visitor,
		  struct kgost_error *err)
{
	s32 *members;
	const size_t count = kg_ring_members(ring->serial, &members);
	int ret = 0;
	size_t i;

	for (i = 0; !ret && i < count; i++) {
		const struct kg_proc_key *key = kg_proc_key(keys, members[i]);

		if (key && !key->facts.is_ring)
			ret = visit_key(key, ring, visitor, err);
	}
	free(members);
	return ret;
}

int kgost_keyring_list(const char *ring,
		       int (*each)(const struct kgost_keyring_entry *entry,
				   void *context, struct kgost_error *err),
		       void *context, struct kgost_error *err)
{
	const struct kg_ring_visitor visitor = { each, context };
	struct kg_proc_keys keys = { 0 };
	const struct kg_proc_key *only;
	int ret = find_ring(&only, &keys, ring, err);
	size_t i;

	for (i = 0; !ret && i < keys.count; i++)
		if (only ? only == &keys.key[i] :
			   kg_proc_is_own_ring(&keys.key[i]))
			ret = kg_ring_visit(&keys, &keys.key[i], &visitor, err);
	kg_proc_keys_free(&keys);
	return ret;
}

struct removal {
	const char *name;
	s32 serial;
	bool found;
};

static int remove_if_named(const struct kgost_keyring_entry *entry,
			   void *context, struct kgost_error *err)
{
	struct removal *r = context;

	if (entry->serial != r->serial && strcmp(entry->name, r->name))
		return 0;
	r->found = true;
	if (keyctl_unlink(entry->serial, entry->ring_serial) < 0)
		return kg_fail(err, KGOST_KERNEL,
			       "cannot remove it from the keyring '%s': %s",
			       entry->ring, kg_errno_text());
	return 0;
}

int kgost_keyring_remove(const char *ring, const char *name,
			 struct kgost_error *err)
{
	struct removal r = { .name = name };
	int ret;

	kg_keyring_parse_serial(name, &r.serial);
	ret = kgost_keyring_list(ring, remove_if_named, &r, err);
	if (!ret && !r.found)
		return kg_keyring_no_key(err);
	return ret;
}
