/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* IMA policies: reading one as a kernel would, and applying it to a file. */
#ifndef KG_BOOT_POLICY_H
#define KG_BOOT_POLICY_H

#include "userspace/lib/boot/kconfig.h"

#define KG_POLICY_MAX_SIZE ((size_t)1 << 20)
#define KG_UUID_LEN 36
#define KG_FSNAME_SIZE 32

enum kg_action {
	KG_NO_ACTION,
	KG_MEASURE,
	KG_DONT_MEASURE,
	KG_APPRAISE,
	KG_DONT_APPRAISE,
	KG_AUDIT,
	KG_HASH,
	KG_DONT_HASH,
	KG_DONT_AUDIT,
};

/* The values of func= that starting a program involves. */
enum kg_hook {
	KG_ANY_HOOK,
	KG_FILE_CHECK,
	KG_MMAP_CHECK,
	KG_MMAP_CHECK_REQPROT,
	KG_BPRM_CHECK,
	KG_CREDS_CHECK,
	KG_OTHER_HOOK,
};

enum kg_mask {
	KG_ANY_MASK,
	KG_MAY_EXEC,
	KG_MAY_WRITE,
	KG_MAY_READ,
	KG_MAY_APPEND
};

/* uid and euid share a condition, as do gid and egid. */
enum kg_id {
	KG_UID,
	KG_GID,
	KG_FOWNER,
	KG_FGROUP,
	KG_IDS
};

/* What a rule demands of security.ima. */
struct kg_demand {
	bool signature; /* a bare digest is not enough */
	bool version3;
	bool verity; /* the signature must be of the file's fs-verity digest */
	u32 hashes; /* a bit for each enum hash_algo; 0 allows all */
};

struct kg_rule {
	enum kg_action action;
	enum kg_hook hook;
	enum kg_mask mask;
	struct {
		char relation; /* '=', '<', '>', or 0 if there is no condition */
		u32 value;
	} id[KG_IDS];
	bool has_fsmagic;
	u64 fsmagic;
	char fsname[KG_FSNAME_SIZE]; /* empty if there is no condition */
	char fsuuid[KG_UUID_LEN + 1]; /* likewise */
	bool may_not_apply; /* it tests a security label or a FUSE subtype */
	struct kg_demand demand;
};

/* Start with all zeros. */
struct kg_policy {
	struct kg_rule *rule;
	size_t count;
};

/*
 * Fails, naming the line and the word, if @kernel would refuse @text as its first
 * policy. Whatever is not known about @kernel is taken to allow a keyword.
 */
int kg_policy_parse(struct kg_policy *policy, const char *text, size_t len,
		    const struct kg_kconfig *kernel, struct kgost_error *err);
void kg_policy_free(struct kg_policy *policy);

/* Returns the kernel's name for an enum hash_algo, or NULL. */
const char *kg_policy_hash_name(unsigned int algorithm);

/* A member that is zero or empty is not known. */
struct kg_filesystem {
	u64 magic;
	char name[KG_FSNAME_SIZE];
	char uuid[KG_UUID_LEN + 1];
};

/* One use of a file by a process of root's. */
struct kg_access {
	enum kg_hook hook;
	enum kg_mask mask;
	u32 owner;
	u32 group;
	const struct kg_filesystem *filesystem;
};

/*
 * Returns whether @access may be appraised, and if so tightens @demand. A rule
 * that depends on something unknown may appraise a file, but never exempts one.
 */
bool kg_policy_appraises(const struct kg_policy *policy,
			 const struct kg_access *access,
			 struct kg_demand *demand);

#endif
