// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/integrity/manifest_set.h"

#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <kgost/text.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/integrity/ima.h"
#include "userspace/lib/integrity/keyring.h"
#include "userspace/lib/x509/trust.h"

static int list_keys(struct kgost_manifests *set, struct kgost_error *err)
{
	const struct kgost_certs *certs = kgost_trust_certs(set->trust);

	for (size_t i = 0; i < certs->count; i++) {
		const u8 *id = kg_ima_key_id(certs->cert[i]);
		struct kg_known_key *key;

		if (!id)
			continue;
		key = kg_array_push(set->key, set->keys);
		if (!key)
			return kg_no_memory(err);
		key->id = id;
		key->loaded = kg_ima_ring_has_key(id);
	}
	return 0;
}

int kgost_manifests_new(struct kgost_manifests **set,
			const struct kgost_trust *trust, unsigned int flags,
			struct kgost_error *err)
{
	const struct kgost_trust view = kg_kernel_view(trust);
	struct kgost_manifests *s = calloc(1, sizeof(*s));
	struct utsname system;
	int ret;

	*set = NULL;
	if (!s)
		return kg_no_memory(err);
	s->flags = flags;
	s->kernel_has_v3 = !uname(&system) &&
			   kg_ima_kernel_has(system.release, 3);
	ret = kg_trust_copy(&s->trust, &view, err);
	if (!ret)
		ret = list_keys(s, err);
	if (ret)
		kgost_manifests_free(s);
	else
		*set = s;
	return ret;
}

void kgost_manifests_free(struct kgost_manifests *set)
{
	if (!set)
		return;
	for (size_t i = 0; i < set->count; i++) {
		kg_manifest_close(&set->manifest[i].file);
		free(set->manifest[i].path);
	}
	free(set->manifest);
	free(set->key);
	kgost_trust_free(set->trust);
	free(set);
}

size_t kgost_manifests_count(const struct kgost_manifests *set)
{
	return set->count;
}

const struct kg_known_key *kg_manifests_key(const struct kgost_manifests *set,
					    const u8 *id)
{
	for (size_t i = 0; i < set->keys; i++)
		if (!memcmp(set->key[i].id, id, KGOST_IMA_KEY_ID_SIZE))
			return &set->key[i];
	return NULL;
}

static int add_file(struct kgost_manifests *set, const char *path,
		    struct kgost_error *err)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	struct kg_loaded_manifest loaded, *slot;
	int ret;

	if (fd < 0)
		return kg_fail_errno(err, "%s: cannot open", path);
	ret = kg_manifest_open(&loaded.file, fd, err);
	if (ret) {
		close(fd);
		return kgost_fail_in(err, ret, "%s", path);
	}
	loaded.key = kg_manifests_key(set, loaded.file.ima_header +
						   KG_IMA_KEY_ID_OFFSET);
	loaded.path = strdup(path);
	slot = loaded.path ? kg_array_push(set->manifest, set->count) : NULL;
	if (!slot) {
		kg_manifest_close(&loaded.file);
		free(loaded.path);
		return kg_no_memory(err);
	}
	*slot = loaded;
	return 0;
}

static int check_room(const struct kgost_manifests *set, size_t more,
		      const char *path, struct kgost_error *err)
{
	if (set->count + more <= KGOST_MANIFESTS_MAX)
		return 0;
	return kg_fail(
		err, KGOST_LIMIT,
		"%s: there are more than %d manifests, which is the limit; remove those of packages that are no longer installed",
		path, KGOST_MANIFESTS_MAX);
}

/* A hidden name is that of a copy in progress, as rsync makes. */
static int is_manifest_name(const struct dirent *entry)
{
	return !fnmatch("*" KGOST_MANIFEST_SUFFIX, entry->d_name, FNM_PERIOD);
}

static int add_directory(struct kgost_manifests *set, const char *directory,
			 struct kgost_error *err)
{
	const char *slash = directory[strlen(directory) - 1] == '/' ? "" : "/";
	struct dirent **entries;
	const int count =
		scandir(directory, &entries, is_manifest_name, versionsort);
	struct kgost_buf path = { 0 };
	int ret;

	if (count < 0)
		return kg_fail_errno(err, "cannot read %s", directory);
	ret = check_room(set, count, directory, err);
	for (int i = 0; i < count; i++) {
		path.len = 0;
		if (!ret)
			ret = kg_buf_printf(&path, err, "%s%s%s", directory,
					    slash, entries[i]->d_name);
		if (!ret)
			ret = add_file(set, (const char *)path.data, err);
		free(entries[i]);
	}
	free(entries);
	kgost_buf_free(&path);
	return ret;
}

int kgost_manifests_load(struct kgost_manifests *set, const char *path,
			 struct kgost_error *err)
{
	struct stat st;
	int ret;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		return add_directory(set, path, err);
	ret = check_room(set, 1, path, err);
	if (ret)
		return ret;
	return add_file(set, path, err);
}

unsigned int kg_manifests_hashes(const struct kgost_manifests *set, u64 size)
{
	unsigned int hashes = 0;

	for (size_t i = set->count; i--;) {
		const struct kg_manifest *file = &set->manifest[i].file;

		if (!(hashes & KG_HASH_BIT(file->hash)) &&
		    kg_manifest_find(file, size, NULL, NULL))
			hashes |= KG_HASH_BIT(file->hash);
	}
	return hashes;
}

int kg_manifests_check_kernel(const struct kgost_manifests *set,
			      const u8 *key_id, unsigned int version,
			      struct kgost_error *err)
{
	const struct kg_known_key *key = kg_manifests_key(set, key_id);
	char hex[2 * KGOST_IMA_KEY_ID_SIZE + 1];

	if (!key || !key->loaded)
		return kg_invalid(
			err, KGOST_FAILURE_KERNEL_REFUSES,
			"signed by the key %s, which the running kernel's IMA keyring lacks",
			kgost_hex(hex, key_id, KGOST_IMA_KEY_ID_SIZE));
	if (version == 3 && !set->kernel_has_v3)
		return kg_invalid(
			err, KGOST_FAILURE_KERNEL_REFUSES,
			"a signature of version 3 needs Linux " KG_IMA_V3_LINUX
			" or later");
	return 0;
}

int kg_manifests_verify(const struct kgost_manifests *set,
			const struct kgost_ima_digsig *signature,
			const struct kg_content *content,
			struct kgost_error *err)
{
	const unsigned int excludes_it = signature->version == 2 ?
						 KGOST_MANIFESTS_ONLY_V3 :
						 KGOST_MANIFESTS_ONLY_V2;
	const int ret = kg_ima_verify_digest(signature,
					     content->digest[signature->hash],
					     set->trust, NULL, err);

	if (ret)
		return ret;
	if (set->flags & excludes_it)
		return kg_invalid(
			err, KGOST_FAILURE_KERNEL_REFUSES,
			"the signature is of version %u, and the other is demanded",
			signature->version);
	if (!(set->flags & KGOST_MANIFESTS_LOADED_KEYS))
		return 0;
	return kg_manifests_check_kernel(set, signature->key_id,
					 signature->version, err);
}

/* Manifests are tried in this order, and the newest first within each class. */
enum key_class {
	KEY_LOADED,
	KEY_TRUSTED,
	KEY_UNKNOWN,
	KEY_CLASSES
};

static enum key_class class_of(const struct kgost_manifests *set,
			       const struct kg_loaded_manifest *manifest)
{
	const u8 version = manifest->file.ima_header[KG_IMA_VERSION_OFFSET];

	if (!manifest->key)
		return KEY_UNKNOWN;
	return kg_manifests_check_kernel(set, manifest->key->id, version,
					 NULL) ?
		       KEY_TRUSTED :
		       KEY_LOADED;
}

static bool has_entry(const struct kg_manifest *file,
		      const struct kg_content *content,
		      struct kg_ima_attribute *found)
{
	return content->hashes & KG_HASH_BIT(file->hash) &&
	       kg_manifest_find(file, content->size,
				content->digest[file->hash], found);
}

int kg_manifests_find(const struct kgost_manifests *set,
		      const struct kg_content *content,
		      struct kg_ima_attribute *found, struct kgost_error *err)
{
	struct kgost_ima_digsig signature;
	struct kgost_error why;
	int first = 0, ret;

	for (enum key_class class = 0; class < KEY_CLASSES; class ++) {
		for (size_t i = set->count; i--;) {
			const struct kg_loaded_manifest *m = &set->manifest[i];

			if (class_of(set, m) != class ||
			    !has_entry(&m->file, content, found))
				continue;
			ret = kgost_ima_digsig_parse(&signature, found->data,
						     found->len, &why);
			if (!ret)
				ret = kg_manifests_verify(set, &signature,
							  content, &why);
			if (!ret)
				return 0;
			/* The first failure is that of the likeliest key. */
			if (!first)
				first = kgost_fail_in(err,
						      kg_fail_with(err, &why),
						      "in %s", m->path);
		}
	}
	if (first)
		return first;
	return kg_invalid(err, KGOST_FAILURE_NOT_COVERED,
			  "no manifest has its content");
}
