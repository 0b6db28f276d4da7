// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Writing IMA policies. The kernel's
 * Documentation/ABI/testing/ima_policy gives their syntax.
 */
#include <kgost/ima.h>
#include <linux/magic.h>

#include "userspace/lib/base/error.h"
#include "userspace/lib/base/memory.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define TEXT(x) #x
#define MAGIC(x) "fsmagic=" TEXT(x)

struct keyword {
	const char *name;
	const char *condition;
};

static const struct keyword hooks[] = {
	{ "programs", "func=BPRM_CHECK" },
	{ "libraries", "func=MMAP_CHECK mask=MAY_EXEC" },
	{ "modules", "func=MODULE_CHECK" },
	{ "firmware", "func=FIRMWARE_CHECK" },
	{ "kexec", "func=KEXEC_KERNEL_CHECK" },
	{ "policy", "func=POLICY_CHECK" },
	{ 0 },
};

static const struct keyword filesystems[] = {
	{ "tmpfs", MAGIC(TMPFS_MAGIC) },
	{ "ramfs", MAGIC(RAMFS_MAGIC) },
	{ "overlay", MAGIC(OVERLAYFS_SUPER_MAGIC) },
	{ "squashfs", MAGIC(SQUASHFS_MAGIC) },
	{ "nfs", MAGIC(NFS_SUPER_MAGIC) },
	{ "vfat", MAGIC(MSDOS_SUPER_MAGIC) },
	{ "erofs", MAGIC(EROFS_SUPER_MAGIC_V1) },
	{ "fuse", MAGIC(FUSE_SUPER_MAGIC) },
	{ "iso9660", MAGIC(ISOFS_SUPER_MAGIC) },
	{ 0 },
};

static const char *look_up(const struct keyword *keyword, const char *name,
			   size_t len)
{
	for (; keyword->name; keyword++)
		if (strlen(keyword->name) == len &&
		    !memcmp(keyword->name, name, len))
			break;
	return keyword->condition;
}

static int write_exception(const char *name, size_t len,
			   struct kgost_buf *rules, struct kgost_error *err)
{
	const char *condition = look_up(filesystems, name, len);

	if (condition)
		return kg_buf_printf(rules, err, "dont_appraise %s\n",
				     condition);
	if (len > 2 && len <= 10 && !strncmp(name, "0x", 2) &&
	    strspn(name + 2, HEX_DIGITS) == len - 2)
		return kg_buf_printf(rules, err, "dont_appraise fsmagic=%.*s\n",
				     (int)len, name);
	return kg_fail(
		err, KGOST_ARGUMENT,
		"unknown filesystem '%.*s'; give tmpfs, ramfs, overlay, squashfs, nfs, vfat, erofs, fuse, iso9660, or a magic number such as 0xef53",
		(int)len, name);
}

static int write_hook(const char *name, size_t len, const char *scope,
		      const char *type, bool measure, struct kgost_buf *rules,
		      struct kgost_error *err)
{
	const char *hook = look_up(hooks, name, len);
	int ret;

	if (!hook)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"cannot appraise '%.*s'; give programs, libraries, modules, firmware, kexec or policy",
			(int)len, name);
	ret = kg_buf_printf(
		rules, err,
		"appraise %s%s appraise_type=%s appraise_algos=streebog256,streebog512\n",
		hook, scope, type);
	if (!ret && measure)
		ret = kg_buf_printf(rules, err,
				    "measure %s%s template=ima-sig\n", hook,
				    scope);
	return ret;
}

static bool is_uuid(const char *text)
{
	const char *form = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";

	for (; *form && *text; form++, text++)
		if (!strchr(*form == '-' ? "-" : HEX_DIGITS, *text))
			return false;
	return *form == *text;
}

/*
 * Writes the conditions that every rule shares. The values are validated, so
 * that they cannot add other text to a rule.
 */
static int write_scope(const struct kgost_ima_policy *policy,
		       struct kgost_buf *scope, struct kgost_error *err)
{
	const char *uuid = policy->fsuuid, *owner = policy->owner;

	if (uuid && !is_uuid(uuid)) {
		kgost_fail(err, KGOST_ARGUMENT, "'%s' is not a UUID", uuid);
		return kg_advise(err, KGOST_REMEDY_FIND_UUID, KGOST_ARGUMENT);
	}
	if (owner && (!*owner || owner[strspn(owner, DIGITS)]))
		return kg_fail(err, KGOST_ARGUMENT,
			       "'%s' is not a user's number", owner);
	return kg_buf_printf(scope, err, "%s%s%s%s", uuid ? " fsuuid=" : "",
			     uuid ?: "", owner ? " fowner=" : "", owner ?: "");
}

/* Returns the item after @item in a comma-separated list, or NULL. */
static const char *next_item(const char *item)
{
	const char *comma = strchr(item, ',');

	return comma ? comma + 1 : NULL;
}

static int write_rules(const struct kgost_ima_policy *policy, const char *type,
		       struct kgost_buf *rules, struct kgost_error *err)
{
	struct kgost_buf scope = { 0 };
	int ret = write_scope(policy, &scope, err);
	const char *item;

	for (item = policy->except; !ret && item; item = next_item(item))
		ret = write_exception(item, strcspn(item, ","), rules, err);
	item = policy->appraise ?: "programs,libraries";
	for (; !ret && item; item = next_item(item))
		ret = write_hook(item, strcspn(item, ","),
				 scope.len ? (const char *)scope.data : "",
				 type, policy->measure, rules, err);
	kgost_buf_free(&scope);
	return ret;
}

int kgost_ima_policy_write(const struct kgost_ima_policy *policy,
			   struct kgost_buf *rules, struct kgost_error *err)
{
	return write_rules(policy, "imasig", rules, err);
}

int kgost_ima_policy_write_v3(const struct kgost_ima_policy *policy,
			      struct kgost_buf *rules, struct kgost_error *err)
{
	return write_rules(policy, "sigv3", rules, err);
}
