// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Writing and loading IMA policies. The kernel's
 * Documentation/ABI/testing/ima_policy gives their syntax.
 */
#include <fcntl.h>
#include <kgost/ima.h>
#include <linux/magic.h>
#include <unistd.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/integrity/procfs.h"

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
		"unknown filesystem '%.*s'; give tmpfs, ramfs, overlay, squashfs, nfs, vfat, or a magic number such as 0xef53",
		(int)len, name);
}

static int write_hook(const char *name, size_t len, const char *scope,
		      bool measure, struct kgost_buf *rules,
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
		"appraise %s%s appraise_type=imasig appraise_algos=streebog256,streebog512\n",
		hook, scope);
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

int kgost_ima_policy_write(const struct kgost_ima_policy *policy,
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
				 policy->measure, rules, err);
	kgost_buf_free(&scope);
	return ret;
}

/*
 * The drivers and a key must be there first. Once the policy is in force, the
 * program that loads a driver on demand cannot be verified without that driver.
 */
static int check_ready(struct kgost_error *err)
{
	struct kg_proc_keys keys = { 0 };
	const struct kg_proc_key *ring;
	char driver[KG_DRIVER_SIZE];
	int ret;

	if (access(KG_IMA_DIRECTORY, F_OK)) {
		kgost_fail(err, KGOST_KERNEL, "there is no " KG_IMA_DIRECTORY);
		return kg_advise(err, KGOST_REMEDY_CHECK_SYSTEM, KGOST_KERNEL);
	}
	if (!kg_crypto_driver("streebog256", driver) ||
	    !kg_crypto_driver("ecrdsa", driver)) {
		kgost_fail(
			err, KGOST_KERNEL,
			"the kernel has no GOST drivers loaded, so no program could run");
		return kg_advise(err, KGOST_REMEDY_LOAD_DRIVERS, KGOST_KERNEL);
	}
	ret = kg_proc_keys_read(&keys, err);
	ring = kg_proc_ima_ring(&keys);
	if (!ret && !(ring && ring->members)) {
		ret = kg_fail(err, KGOST_KERNEL,
			      "IMA has no key, so no program could run");
		kg_advise(err, KGOST_REMEDY_ADD_IMA_KEY, ret);
	}
	kg_proc_keys_free(&keys);
	return ret;
}

static int policy_refused(struct kgost_error *err)
{
	if (errno == ENOENT)
		return kg_fail(
			err, KGOST_KERNEL,
			"a policy is already loaded, and this kernel takes only one per boot");
	kgost_fail(err, KGOST_KERNEL, "the kernel refused the policy: %s",
		   kg_errno_text());
	if (geteuid())
		return kg_fail_append(err, KGOST_KERNEL, "; run as root");
	return kg_advise(err, KGOST_REMEDY_READ_KERNEL_LOG, KGOST_KERNEL);
}

int kgost_ima_policy_load(const struct kgost_buf *rules,
			  struct kgost_error *err)
{
	int ret = check_ready(err);
	size_t done = 0;
	int fd;

	if (ret)
		return ret;
	fd = open(KG_IMA_POLICY, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return policy_refused(err);
	/*
	 * The kernel consumes one rule per write, and applies them all on
	 * close.
	 */
	while (!ret && done < rules->len) {
		const ssize_t n =
			write(fd, rules->data + done, rules->len - done);

		if (n > 0)
			done += n;
		else
			ret = policy_refused(err);
	}
	close(fd);
	return ret;
}
