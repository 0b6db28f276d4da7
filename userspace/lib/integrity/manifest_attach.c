// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Giving a file a good signature, from manifests or from the file beside it. */
#include <kgost/text.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "userspace/lib/base/settings.h"
#include "userspace/lib/integrity/ima.h"
#include "userspace/lib/integrity/keyring.h"
#include "userspace/lib/integrity/manifest.h"
#include "userspace/lib/integrity/manifest_set.h"

struct target {
	const struct kgost_manifests *set;
	struct kg_open_file file;
	const char *sigfile; /* NULL unless there is one */
	bool may_open_files;
	struct kg_ima_attribute old; /* empty if the file has no signature */
	struct kgost_error old_fault;
};

static bool uses_user_xattr(const struct kgost_manifests *set)
{
	return set->flags & KGOST_MANIFESTS_USER_XATTR;
}

static const char *xattr_name(const struct kgost_manifests *set)
{
	return uses_user_xattr(set) ? "user.ima" : "security.ima";
}

static int set_signature(const struct kgost_manifests *set, int fd,
			 const struct kg_ima_attribute *signature,
			 struct kgost_error *err)
{
	if (!fsetxattr(fd, xattr_name(set), signature->data, signature->len, 0))
		return 0;
	if (errno == ENOTSUP)
		return kg_fail(err, KGOST_IO,
			       "the filesystem has no extended attributes");
	if (errno == EPERM && !uses_user_xattr(set) && geteuid())
		return kg_fail(err, KGOST_IO, "only root may set security.ima");
	/* The kernel's validate_hash_algo() answers so. */
	if (errno == EACCES && !uses_user_xattr(set))
		return kg_advise(
			err, KGOST_REMEDY_LOAD_DRIVERS,
			kg_fail(err, KGOST_KERNEL,
				"the kernel refuses to set security.ima, as it does if it lacks Streebog or its policy forbids that hash"));
	return kg_fail_errno(err, "cannot set %s", xattr_name(set));
}

/* Whether @code is a verdict on a signature, and not a failure to reach one. */
static bool is_bad_signature(int code)
{
	return code == KGOST_INVALID || code == KGOST_MALFORMED ||
	       code == KGOST_UNSUPPORTED || code == KGOST_LIMIT;
}

static int judge(struct target *t, const struct kg_ima_attribute *attribute,
		 struct kgost_error *err)
{
	struct kgost_ima_digsig signature;
	int ret = kgost_ima_digsig_parse(&signature, attribute->data,
					 attribute->len, err);

	/* The signature of an unknown key is refused whatever the digest. */
	if (!ret && kg_manifests_key(t->set, signature.key_id))
		ret = kg_file_hash(&t->file, KG_HASH_BIT(signature.hash), err);
	if (ret)
		return ret;
	return kg_manifests_verify(t->set, &signature, &t->file.content, err);
}

static int judge_old(struct target *t)
{
	const ssize_t len = fgetxattr(t->file.fd, xattr_name(t->set),
				      t->old.data, sizeof(t->old.data));

	if (len < 0 && errno != ENODATA && errno != ENOTSUP && errno != ERANGE)
		return kg_fail_errno(&t->old_fault, "cannot read %s",
				     xattr_name(t->set));
	t->old.len = len < 0 ? 0 : len;
	if (!t->old.len)
		return kg_invalid(&t->old_fault, KGOST_FAILURE_UNSIGNED,
				  "not signed");
	return judge(t, &t->old, &t->old_fault);
}

static int find_in_sigfile(struct target *t, struct kg_ima_attribute *found,
			   struct kgost_error *err)
{
	struct kgost_buf data = { 0 };
	int ret = kgost_read_file(t->sigfile, sizeof(found->data), &data, err);

	if (!ret) {
		found->len = data.len;
		if (data.len)
			memcpy(found->data, data.data, data.len);
		ret = judge(t, found, err);
	}
	kgost_buf_free(&data);
	return kgost_fail_in(err, ret, "in %s", t->sigfile);
}

static int find_new(struct target *t, struct kg_ima_attribute *found,
		    struct kgost_error *err)
{
	int ret = kg_file_hash(
		&t->file, kg_manifests_hashes(t->set, t->file.content.size),
		err);

	if (!ret)
		ret = kg_manifests_find(t->set, &t->file.content, found, err);
	if (is_bad_signature(ret) && t->sigfile)
		ret = find_in_sigfile(t, found, err);
	if (!is_bad_signature(ret))
		return ret;
	if (t->old.len)
		kg_fail_append(err, ret, "; its own signature fails too: %s",
			       t->old_fault.message);
	err->code = KGOST_INVALID;
	return KGOST_INVALID;
}

/*
 * Without its certificate, the old signature cannot be checked. So it counts as
 * accepted if the kernel has its key, of whatever algorithm that is.
 */
static bool kernel_may_accept_old(const struct target *t)
{
	const u8 *id = t->old.data + KG_IMA_KEY_ID_OFFSET;
	const enum kgost_failure fault = kgost_error_failure(&t->old_fault);
	const struct kg_known_key *key;

	if (uses_user_xattr(t->set) || t->old.len <= KG_IMA_HEADER_SIZE ||
	    fault == KGOST_FAILURE_UNSIGNED ||
	    fault == KGOST_FAILURE_MALFORMED ||
	    fault == KGOST_FAILURE_BAD_SIGNATURE)
		return false;
	key = kg_manifests_key(t->set, id);
	if (key)
		return key->loaded;
	/* Finding the keyring takes a file in /proc. In doubt, keep the old one. */
	return !t->may_open_files || kg_ima_ring_has_key(id);
}

static int check_replacement(const struct target *t,
			     const struct kg_ima_attribute *new,
			     struct kgost_error *err)
{
	const u8 *id = new->data + KG_IMA_KEY_ID_OFFSET;
	const u8 version = new->data[KG_IMA_VERSION_OFFSET];
	const struct kg_known_key *key = kg_manifests_key(t->set, id);
	char old_hex[2 * KGOST_IMA_KEY_ID_SIZE + 1], new_hex[sizeof(old_hex)];

	if (!kernel_may_accept_old(t))
		return 0;
	if (!key || !key->loaded)
		return kg_invalid(
			err, KGOST_FAILURE_KERNEL_REFUSES,
			"its signature by the key %s is kept, as the running kernel lacks the new key %s; reboot with the new certificate first",
			kgost_hex(old_hex, t->old.data + KG_IMA_KEY_ID_OFFSET,
				  KGOST_IMA_KEY_ID_SIZE),
			kgost_hex(new_hex, id, KGOST_IMA_KEY_ID_SIZE));
	if (version < t->old.data[KG_IMA_VERSION_OFFSET] &&
	    !(t->set->flags & KGOST_MANIFESTS_ONLY_V2))
		return kg_invalid(
			err, KGOST_FAILURE_KERNEL_REFUSES,
			"its signature of version 3 is kept, as the policy may refuse the new one, which is of version 2");
	return kgost_fail_in(
		err, kg_manifests_check_kernel(t->set, id, version, err),
		"its signature is kept");
}

/* KGOST_INVALID means that the file is left as it was. @err is not NULL. */
static int attach(struct target *t, enum kgost_applied *applied,
		  struct kgost_error *err)
{
	struct kg_ima_attribute new = { 0 };
	int ret = judge_old(t);

	if (!ret) {
		*applied = KGOST_APPLIED_ALREADY_GOOD;
		return 0;
	}
	if (!is_bad_signature(ret))
		return kg_fail_with(err, &t->old_fault);
	ret = find_new(t, &new, err);
	if (!ret)
		ret = check_replacement(t, &new, err);
	if (!ret)
		ret = set_signature(t->set, t->file.fd, &new, err);
	if (!ret)
		*applied = t->old.len ? KGOST_APPLIED_REPLACED :
					KGOST_APPLIED_ATTACHED;
	return ret;
}

static const char *find_sigfile(char name[PATH_MAX], const char *path)
{
	struct stat st;

	if (snprintf(name, PATH_MAX, "%s" KGOST_IMA_SUFFIX, path) >= PATH_MAX ||
	    stat(name, &st) || !S_ISREG(st.st_mode))
		return NULL;
	return name;
}

/*
 * A data file that cannot be hashed, such as a growing log, is of no concern. Nor
 * is an empty one, which would match any empty program.
 */
static bool may_be_covered(struct target *t)
{
	const unsigned int hashes =
		kg_manifests_hashes(t->set, t->file.content.size);

	return t->file.content.size && hashes &&
	       !kg_file_hash(&t->file, hashes, NULL);
}

int kgost_manifests_apply(const struct kgost_manifests *set, const char *path,
			  unsigned int flags, enum kgost_applied *applied,
			  struct kgost_error *err)
{
	struct target t = { .set = set, .may_open_files = true };
	char sigfile[PATH_MAX];
	struct kgost_error why;
	bool needed;
	int ret;

	*applied = KGOST_APPLIED_NOTHING;
	ret = kg_file_open(&t.file, path, err);
	if (ret)
		return ret;
	needed = flags & KGOST_MANIFEST_ALL || kg_file_is_program(&t.file);
	t.sigfile = find_sigfile(sigfile, path);
	if (needed || t.sigfile || may_be_covered(&t))
		ret = attach(&t, applied, &why);
	close(t.file.fd);
	if (!ret || (ret == KGOST_INVALID && !needed))
		return 0;
	return kg_fail_with(err, &why);
}

bool kg_manifests_have_size(const struct kgost_manifests *set, u64 size)
{
	return kg_manifests_hashes(set, size);
}

int kg_manifests_attach(const struct kgost_manifests *set, int fd,
			enum kg_attach_result *result, struct kgost_error *err)
{
	const int backend = kg_swap_thread_backend(KGOST_BACKEND_BUILTIN);
	enum kgost_applied applied = KGOST_APPLIED_NOTHING;
	struct target t = { .set = set };
	struct kgost_error why;
	int ret = kg_file_from_fd(&t.file, fd, &why);

	if (!ret)
		ret = attach(&t, &applied, &why);
	kg_swap_thread_backend(backend);
	if (ret) {
		*result = KG_NOT_COVERED;
		kg_fail_with(err, &why);
		return ret == KGOST_INVALID ? 0 : ret;
	}
	*result = applied == KGOST_APPLIED_ALREADY_GOOD ? KG_ALREADY_GOOD :
							  KG_ATTACHED;
	return 0;
}

/* The signature has the right form, and is wrong for any file. */
static int probe_with(struct target *t, const struct kg_manifest *manifest,
		      struct kgost_error *err)
{
	struct kg_ima_attribute signature = {
		.len = KG_IMA_HEADER_SIZE + 2 * kgost_hash_size(manifest->hash)
	};
	int ret;

	memset(signature.data, 1, signature.len);
	memcpy(signature.data, manifest->ima_header, KG_IMA_HEADER_SIZE);
	ret = set_signature(t->set, t->file.fd, &signature, err);
	if (ret)
		return ret;
	ret = judge_old(t);
	if (ret && !is_bad_signature(ret))
		return kg_fail_with(err, &t->old_fault);
	return 0;
}

int kg_manifests_probe(const struct kgost_manifests *set, int fd,
		       struct kgost_error *err)
{
	const int backend = kg_swap_thread_backend(KGOST_BACKEND_BUILTIN);
	struct target t = { .set = set };
	unsigned int probed = 0;
	int ret = kg_file_from_fd(&t.file, fd, err);

	for (size_t i = 0; !ret && i < set->count; i++) {
		const struct kg_loaded_manifest *m = &set->manifest[i];

		/* A signature by an unknown key is never attached. */
		if (!m->key || probed & KG_HASH_BIT(m->file.hash))
			continue;
		probed |= KG_HASH_BIT(m->file.hash);
		ret = probe_with(&t, &m->file, err);
	}
	kg_swap_thread_backend(backend);
	return ret;
}
