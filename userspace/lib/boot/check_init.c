// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checking that the kernel would start init once the policy is in force. */
#include <kgost/ima.h>
#include <linux/hash_info.h>
#include <nettle/nettle-meta.h>
#include <stdlib.h>
#include <sys/xattr.h>

#include "userspace/lib/boot/check.h"
#include "userspace/lib/boot/filesystem.h"
#include "userspace/lib/boot/loader.h"
#include "userspace/lib/integrity/ima.h"

#define CHECK "init"
#define MAX_NAMED 3
#define MAX_FILE_SIZE ((size_t)1 << 30)
/* security.ima of this type has an enum hash_algo, and then a digest. */
#define TYPE_DIGEST_NG 4

#define ROLE(role) (1U << (role))
#define EXECUTED (ROLE(KG_SCRIPT) | ROLE(KG_PROGRAM))
#define MAPPED (ROLE(KG_PROGRAM) | ROLE(KG_ELF_INTERPRETER) | ROLE(KG_LIBRARY))

/* The hooks that a file passes as a program starts. */
static const struct {
	unsigned int roles;
	enum kg_hook hook;
	enum kg_mask mask;
} uses[] = {
	{ EXECUTED | ROLE(KG_ELF_INTERPRETER), KG_FILE_CHECK, KG_MAY_EXEC },
	{ ROLE(KG_SCRIPT) | ROLE(KG_LIBRARY), KG_FILE_CHECK, KG_MAY_READ },
	{ EXECUTED, KG_BPRM_CHECK, KG_MAY_EXEC },
	{ EXECUTED, KG_CREDS_CHECK, KG_MAY_EXEC },
	{ MAPPED, KG_MMAP_CHECK, KG_MAY_EXEC },
	{ MAPPED, KG_MMAP_CHECK_REQPROT, KG_MAY_EXEC },
};

/* The files that are appraised, each with its verdict. */
struct appraisal {
	const char *release;
	struct kgost_paths files; /* the paths belong to the load list */
	struct kg_demand *demand;
	struct kgost_error *why; /* the code is 0 for a file that passes */
};

static bool is_appraised(const struct kg_boot *boot,
			 const struct kg_loaded *item, struct kg_demand *demand)
{
	struct kg_filesystem filesystem;
	struct kg_access access = { .owner = item->file.st.st_uid,
				    .group = item->file.st.st_gid,
				    .filesystem = &filesystem };
	bool appraised = false;

	kg_filesystem_of(&filesystem, &boot->tree, &item->file);
	for (size_t i = 0; i < ARRAY_SIZE(uses); i++) {
		access.hook = uses[i].hook;
		access.mask = uses[i].mask;
		if (uses[i].roles & ROLE(item->role))
			appraised |= kg_policy_appraises(&boot->policy, &access,
							 demand);
	}
	return appraised;
}

static int check_allowed(const struct kg_demand *demand, unsigned int hash,
			 struct kgost_error *err)
{
	if (demand->hashes && !(demand->hashes >> hash & 1))
		return kg_fail(err, KGOST_INVALID,
			       "the policy does not allow its hash, %s",
			       kg_policy_hash_name(hash));
	return 0;
}

static int check_signature(const char *release, const char *path,
			   const struct kg_demand *demand,
			   struct kgost_error *err)
{
	struct kgost_ima_digsig signature;
	const int ret =
		kgost_ima_digsig_load(&signature, path, KGOST_IMA_XATTR, err);

	if (ret)
		return ret;
	if (demand->verity)
		return kg_fail(err, KGOST_INVALID,
			       "the policy demands an fs-verity signature");
	if (release && !kg_ima_kernel_has(release, signature.version))
		return kg_fail(
			err, KGOST_INVALID,
			"a signature of version 3 needs Linux " KG_IMA_V3_LINUX
			" or later");
	if (demand->version3 && signature.version != 3)
		return kg_fail(err, KGOST_INVALID,
			       "the policy demands a signature of version 3");
	return check_allowed(demand,
			     signature.hash == KGOST_STREEBOG256 ?
				     HASH_ALGO_STREEBOG_256 :
				     HASH_ALGO_STREEBOG_512,
			     err);
}

static int compare_digest(const char *path, const struct nettle_hash *hash,
			  const u8 *expected, struct kgost_error *err)
{
	void *state = malloc(hash->context_size);
	struct kgost_buf data = { 0 };
	u8 digest[KGOST_MAX_DIGEST];
	int ret;

	if (!state)
		return kg_no_memory(err);
	ret = kgost_read_file(path, MAX_FILE_SIZE, &data, err);
	if (!ret) {
		hash->init(state);
		hash->update(state, data.len, data.data);
		hash->digest(state, hash->digest_size, digest);
		if (memcmp(digest, expected, hash->digest_size))
			ret = kg_fail(err, KGOST_INVALID,
				      "it does not match its digest");
	}
	kgost_buf_free(&data);
	free(state);
	return ret;
}

/*
 * A rule without appraise_type takes a bare digest too. Leaves @why as it is
 * unless the file has one.
 */
static void try_digest(const char *path, const struct kg_demand *demand,
		       struct kgost_error *why)
{
	u8 value[2 + KGOST_MAX_DIGEST];
	const ssize_t len =
		getxattr(path, "security.ima", value, sizeof(value));
	const struct nettle_hash *hash;

	if (len < 2 || value[0] != TYPE_DIGEST_NG ||
	    !kg_policy_hash_name(value[1]))
		return;
	hash = nettle_lookup_hash(kg_policy_hash_name(value[1]));
	if (hash && (size_t)len - 2 == hash->digest_size &&
	    !check_allowed(demand, value[1], why) &&
	    !compare_digest(path, hash, value + 2, why))
		why->code = 0;
}

static void judge(size_t index, const struct kgost_error *fault, void *context)
{
	const struct appraisal *a = context;
	const struct kg_demand *demand = &a->demand[index];
	const char *path = a->files.path[index];
	struct kgost_error *why = &a->why[index];

	if (!fault) {
		why->code = check_signature(a->release, path, demand, why);
		return;
	}
	*why = *fault;
	if (!demand->signature)
		try_digest(path, demand, why);
}

/* The kernel looks at no date, chain or key usage. */
static int appraise(const struct kg_boot *boot, struct appraisal *a,
		    struct kgost_error *err)
{
	const struct kgost_ima_batch batch = { .files = &a->files,
					       .done = judge,
					       .context = a };
	struct kgost_trust *trust;
	int ret = kgost_trust_new(&trust, err);

	if (ret)
		return ret;
	kgost_trust_set_no_chain(trust, true);
	ret = kgost_trust_add_anchors(trust, &boot->certs, err);
	if (!ret)
		ret = kgost_ima_verify_files(&batch, trust, err);
	kgost_trust_free(trust);
	return ret;
}

static void report(struct kg_boot *boot, const char *init, size_t loaded,
		   const struct appraisal *a)
{
	const char *const next =
		"sign the programs with `kgost ima sign --key KEY --cert CERT --programs --one-file-system -r /`, or attach their signatures with `kgost ima apply`";
	struct kgost_buf text = { 0 };
	size_t refused = 0;

	for (size_t i = 0; i < a->files.count; i++)
		if (a->why[i].code && refused++ < MAX_NAMED)
			kg_buf_printf(&text, NULL, "; %s: %.200s",
				      a->files.path[i] + boot->tree.len,
				      a->why[i].message);
	if (refused)
		kg_boot_report(
			boot, CHECK, next,
			"the kernel would refuse %zu of the %zu files that start %s%s",
			refused, loaded, init,
			text.len ? (const char *)text.data : "");
	else
		kg_boot_report(
			boot, CHECK, NULL,
			"the policy appraises %zu of the %zu files that start %s%s",
			a->files.count, loaded, init,
			a->files.count ? ", and they verify" : "");
	kgost_buf_free(&text);
}

static int check_files(struct kg_boot *boot, const char *init,
		       const struct kg_load_list *list, struct kgost_error *err)
{
	struct appraisal a = {
		.release = boot->release,
		.files.path = calloc(list->count, sizeof(*a.files.path)),
		.demand = calloc(list->count, sizeof(*a.demand)),
		.why = calloc(list->count, sizeof(*a.why)),
	};
	int ret = a.files.path && a.demand && a.why ? 0 : kg_no_memory(err);

	for (size_t i = 0; !ret && i < list->count; i++)
		if (is_appraised(boot, &list->item[i],
				 &a.demand[a.files.count]))
			a.files.path[a.files.count++] = list->item[i].file.path;
	if (!ret)
		ret = appraise(boot, &a, err);
	if (!ret)
		report(boot, init, list->count, &a);
	free(a.files.path);
	free(a.demand);
	free(a.why);
	return ret;
}

void kg_boot_check_init(struct kg_boot *boot, const char *init)
{
	struct kg_load_list list = { 0 };
	struct kgost_error why;

	if (kg_load_list(&list, &boot->tree, init, &why) ||
	    check_files(boot, init, &list, &why))
		kg_boot_report(boot, CHECK,
			       "install the package that has the file",
			       "%s cannot start: %s", init, why.message);
	free(list.item);
}
