// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding the key in a file, or in the kernel. */
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "userspace/lib/backend/keyring.h"
#include "userspace/lib/base/memory.h"
#include "userspace/lib/key/container.h"

#define KEYRING_PREFIX "keyring:"

static int read_public(struct kgost_key *key, const struct kgost_buf *ber,
		       struct kgost_error *err)
{
	struct ber_doc doc;
	struct ber top = kg_ber_open(&doc, ber->data, ber->len);
	const struct ber spki =
		kg_ber_get(&top, BER_SEQUENCE, "SubjectPublicKeyInfo");

	return kg_spki_read(key, &spki, err);
}

/* Prefers the first private key, then the first public key, then any object. */
static const struct kgost_object *
choose_object(const struct kgost_objects *objects)
{
	const struct kgost_object *best = objects->object;
	size_t i;

	for (i = 0; i < objects->count; i++) {
		const struct kgost_object *object = &objects->object[i];

		if (object->kind == KGOST_KIND_PRIVATE_KEY ||
		    object->kind == KGOST_KIND_ENCRYPTED_KEY ||
		    object->kind == KGOST_KIND_PKCS12)
			return object;
		if (object->kind == KGOST_KIND_PUBLIC_KEY &&
		    best->kind != KGOST_KIND_PUBLIC_KEY)
			best = object;
	}
	return best;
}

static int read_protected(struct kgost_key *key,
			  const struct kgost_object *object,
			  const struct kgost_password *source,
			  struct kgost_objects *certs, struct kgost_error *err)
{
	struct kg_password password = { .source = source };
	int ret;

	if (object->kind == KGOST_KIND_PKCS12)
		ret = kg_pkcs12_read(key, certs, &object->ber, &password, err);
	else
		ret = kg_encrypted_key_read(key, object->ber.data,
					    object->ber.len, &password, err);
	return kg_password_finish(&password, ret, err);
}

static int read_object(struct kgost_key *key, const struct kgost_object *object,
		       const struct kgost_password *password,
		       struct kgost_objects *certs, struct kgost_error *err)
{
	switch (object->kind) {
	case KGOST_KIND_PUBLIC_KEY:
		return read_public(key, &object->ber, err);
	case KGOST_KIND_PRIVATE_KEY:
		return kg_pkcs8_read(key, object->ber.data, object->ber.len,
				     err);
	case KGOST_KIND_ENCRYPTED_KEY:
	case KGOST_KIND_PKCS12:
		return read_protected(key, object, password, certs, err);
	case KGOST_KIND_CERTIFICATE:
		return 0;
	default:
		return kgost_wrong_kind(object->kind, "a key", err);
	}
}

int kgost_protection_inspect(struct kgost_protection_info *info,
			     const struct kgost_object *object,
			     struct kgost_error *err)
{
	*info = (struct kgost_protection_info){ 0 };
	if (object->kind == KGOST_KIND_PKCS12)
		return kg_pkcs12_inspect(info, &object->ber, err);
	return kg_encrypted_key_inspect(info, &object->ber, err);
}

static int copy_certs(struct kgost_objects *to,
		      const struct kgost_objects *from, struct kgost_error *err)
{
	int ret = 0;
	size_t i;

	for (i = 0; !ret && i < from->count; i++) {
		const struct kgost_object *object = &from->object[i];
		struct kgost_object *copy;

		if (object->kind != KGOST_KIND_CERTIFICATE)
			continue;
		copy = kg_array_push(to->object, to->count);
		if (!copy)
			return kg_no_memory(err);
		copy->kind = object->kind;
		ret = kgost_buf_append(&copy->ber, object->ber.data,
				       object->ber.len, err);
	}
	return ret;
}

int kgost_credentials_parse(struct kgost_key **key,
			    const struct kgost_objects *objects,
			    const struct kgost_password *password,
			    struct kgost_objects *certs,
			    struct kgost_error *err)
{
	struct kgost_key found = { 0 };
	int ret = read_object(&found, choose_object(objects), password, certs,
			      err);

	*key = NULL;
	if (!ret && certs)
		ret = copy_certs(certs, objects, err);
	if (!found.algorithm)
		return ret;
	return kg_key_move_to_heap(key, &found, ret, err);
}

static int read_source(struct kgost_key **key, struct kgost_source *source,
		       const struct kgost_password *password,
		       struct kgost_objects *certs, struct kgost_error *err)
{
	struct kgost_objects objects = { 0 };
	struct kgost_memory_source memory;
	struct kgost_buf file = { 0 };
	int ret = kgost_read_all(source, KGOST_KEY_FILE_LIMIT, &file, err);

	*key = NULL;
	source = kgost_memory_source_init(&memory, file.data, file.len);
	if (!ret)
		ret = kgost_objects_read(&objects, source, err);
	if (!ret)
		ret = kgost_credentials_parse(key, &objects, password, certs,
					      err);
	kgost_objects_free(&objects);
	kgost_buf_free(&file);
	return ret;
}

static int no_key(struct kgost_error *err)
{
	kgost_fail(err, KGOST_MALFORMED,
		   "this holds a certificate, but no key");
	return kg_advise(err, KGOST_REMEDY_GIVE_AS_CERTIFICATE,
			 KGOST_MALFORMED);
}

int kgost_key_read(struct kgost_key **key, struct kgost_source *source,
		   const struct kgost_password *password,
		   struct kgost_objects *certs, struct kgost_error *err)
{
	const int ret = read_source(key, source, password, certs, err);

	if (!ret && !*key)
		return no_key(err);
	return ret;
}

static int find_in_kernel(struct kgost_key *key, const char *name,
			  struct kgost_error *err)
{
	enum kgost_generation generation;
	struct kg_keyring_key held;
	int ret;

	ret = kg_keyring_find(&held, name, err);
	if (ret)
		return ret;
	generation = (enum kgost_generation)held.blob.generation;
	ret = kg_key_init(key, generation, held.blob.group, err);
	if (ret)
		return ret;
	memcpy(key->pub, held.blob.key, key->group->public_size);
	key->serial = held.serial;
	key->kernel_signs = held.signs;
	return 0;
}

/* Detects the folder of a CryptoPro container, or one of its key files. */
static bool is_container(const char *path)
{
	const char *name = basename(path);
	const bool part = !strcmp(name, "primary.key") ||
			  !strcmp(name, "header.key") ||
			  !strcmp(name, "masks.key");
	char masks[PATH_MAX];

	if (part)
		snprintf(masks, sizeof(masks), "%.*smasks.key",
			 (int)(name - path), path);
	else
		snprintf(masks, sizeof(masks), "%s/masks.key", path);
	return !access(masks, F_OK);
}

int kgost_credentials_load(struct kgost_key **key, const char *name,
			   const struct kgost_password *password,
			   struct kgost_objects *certs, struct kgost_error *err)
{
	const size_t prefix = strlen(KEYRING_PREFIX);
	struct kgost_source *input;
	struct kgost_key found;
	int ret;

	if (!strncmp(name, KEYRING_PREFIX, prefix)) {
		ret = find_in_kernel(&found, name + prefix, err);
		return kg_key_move_to_heap(key, &found, ret, err);
	}
	*key = NULL;
	if (is_container(name))
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"this is a CryptoPro key container, which kgost does not read; export the key from CryptoPro CSP as a PFX file");
	ret = kgost_input_open(&input, name, err);
	if (ret)
		return ret;
	ret = read_source(key, input, password, certs, err);
	kgost_input_close(input);
	return ret;
}

int kgost_key_load(struct kgost_key **key, const char *name,
		   const struct kgost_password *password,
		   struct kgost_objects *certs, struct kgost_error *err)
{
	const int ret = kgost_credentials_load(key, name, password, certs, err);

	if (!ret && !*key)
		return no_key(err);
	return ret;
}
