// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Adding, listing and removing the kernel's keys. */
#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>

#include "userspace/lib/backend/keyring.h"
#include "userspace/lib/integrity/keyring.h"
#include "userspace/lib/key/key.h"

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
						 kg_proc_ima_ring(keys);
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

/* Reads @keys, and finds @ring among them. If @name is NULL, so is @ring. */
static int find_ring(const struct kg_proc_key **ring, struct kg_proc_keys *keys,
		     const char *name, struct kgost_error *err)
{
	int ret;

	*ring = NULL;
	kg_keyring_possess();
	ret = kg_proc_keys_read(keys, err);
	if (ret || !name)
		return ret;
	*ring = kg_proc_key(keys, look_up_ring(keys, name));
	return *ring && (*ring)->is_ring ? 0 : no_ring(name, err);
}

static int open_ring(const char *name, s32 *ring, struct kgost_error *err)
{
	struct kg_proc_keys keys = { 0 };
	const int ret = kg_proc_keys_read(&keys, err);

	if (ret)
		return ret;
	kg_keyring_possess();
	*ring = look_up_ring(&keys, name);
	kg_proc_keys_free(&keys);
	if (*ring > 0)
		return 0;

	/* Only the kernel makes keyrings whose names start with a dot. */
	if (!*name || *name == '.' || *name == '@')
		return no_ring(name, err);
	*ring = add_key("keyring", strcmp(name, "ima") ? name : "_ima", NULL, 0,
			KEY_SPEC_USER_KEYRING);
	if (*ring < 0)
		return kg_fail(err, KGOST_KERNEL,
			       "cannot make the keyring '%s': %s", name,
			       kg_errno_text());
	return 0;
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
	s32 ring_serial;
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

	ret = open_ring(ring, &ring_serial, err);
	if (ret)
		return ret;
	*serial = kg_keyring_add_blob(ring_serial, name, &blob);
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

int kgost_keyring_add_cert(const char *ring, const char *name,
			   const struct kgost_cert *cert, int32_t *serial,
			   struct kgost_error *err)
{
	const struct kgost_bytes der = kgost_cert_der(cert);
	s32 ring_serial;
	const int ret = open_ring(ring, &ring_serial, err);

	if (ret)
		return ret;
	*serial = add_key(KG_KEY_TYPE, name, der.data, der.len, ring_serial);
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
	if (!ret && found->description[0] != '.' &&
	    (keyctl_restrict_keyring(found->serial, NULL, NULL) ||
	     keyctl_setperm(found->serial, read_only)))
		ret = kg_fail(err, KGOST_KERNEL,
			      "cannot seal the keyring '%s': %s", ring,
			      kg_errno_text());
	kg_proc_keys_free(&keys);
	return ret;
}

/* keyctl_describe() gives "type;uid;gid;permissions;name". */
static const char *name_in(const char *description)
{
	int at = 0;

	sscanf(description, "%*[^;];%*[^;];%*[^;];%*[^;];%n", &at);
	return description + at;
}

static int visit_key(const struct kg_proc_key *key,
		     const struct kg_proc_key *ring,
		     const struct kg_ring_visitor *visitor,
		     struct kgost_error *err)
{
	struct kgost_keyring_entry entry = { .serial = key->serial,
					     .ring_serial = ring->serial,
					     .ring = ring->description,
					     .kind = "unknown",
					     .algorithm = "unknown" };
	struct kg_keyring_key kernel_key;
	char *description, algorithm[32];
	int ret;

	/* The key may have been removed since it was listed. */
	if (keyctl_describe_alloc(key->serial, &description) < 0)
		return 0;
	entry.name = name_in(description);
	if (strlen(entry.name) < strlen(key->description) &&
	    sscanf(key->description + strlen(entry.name), ": X509.%31s",
		   algorithm) == 1) {
		entry.kind = "certificate";
		entry.algorithm = algorithm;
	} else if (kg_keyring_inspect(&kernel_key, key->serial)) {
		entry.kind = kernel_key.signs ? "private" : "public";
		entry.algorithm = kernel_key.blob.group->name;
	}
	ret = visitor->each(&entry, visitor->context, err);
	free(description);
	return ret;
}

int kg_ring_visit(const struct kg_proc_keys *keys,
		  const struct kg_proc_key *ring,
		  const struct kg_ring_visitor *visitor,
		  struct kgost_error *err)
{
	void *members;
	const int size = keyctl_read_alloc(ring->serial, &members);
	int ret = 0;
	size_t i;

	if (size < 0)
		return 0;
	for (i = 0; !ret && i < size / sizeof(key_serial_t); i++) {
		const struct kg_proc_key *key =
			kg_proc_key(keys, ((key_serial_t *)members)[i]);

		if (key && !key->is_ring)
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
		if (only ? only == &keys.key[i] : keys.key[i].is_ring)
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
