// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Deciding whether a system that is not running would boot. */
#include <stdlib.h>

#include "userspace/lib/boot/check.h"

#define POLICY "ima-policy"

static char *read_kconfig(const struct kg_boot *boot)
{
	static const char *const places[] = { "/boot/config-%s",
					      "/lib/modules/%s/config",
					      "/lib/modules/%s/build/.config" };
	char *text = NULL;

	for (size_t i = 0; !text && i < ARRAY_SIZE(places); i++)
		text = kg_tree_text(&boot->tree, places[i], boot->release);
	return text;
}

static void check_kernel(struct kg_boot *boot)
{
	/* The last two are for the file that binds IMA to root's keyring. */
	static const char *const needed[] = { "IMA_APPRAISE",
					      "INTEGRITY_ASYMMETRIC_KEYS",
					      "TMPFS", "TMPFS_XATTR" };
	const struct kg_kconfig *kernel = &boot->kernel;
	const char *const next = "use another kernel, or remove the policy";
	const char *note = "";

	for (size_t i = 0; boot->has_policy && i < ARRAY_SIZE(needed); i++) {
		if (!kg_kconfig_unset(kernel, needed[i]))
			continue;
		kg_boot_report(boot, "kernel", next,
			       "%s lacks CONFIG_%s, which the policy needs",
			       boot->release, needed[i]);
		return;
	}
	if (boot->has_policy &&
	    kg_kconfig_set(kernel, "IMA_APPRAISE_REQUIRE_POLICY_SIGS")) {
		kg_boot_report(
			boot, "kernel", next,
			"%s takes only a signed policy, which an initramfs cannot hold",
			boot->release);
		return;
	}
	if (!kernel->text)
		note = "; its configuration is not in /boot, and is not checked";
	else if (boot->has_policy &&
		 kg_kconfig_set(kernel, "INTEGRITY_TRUSTED_KEYRING"))
		note = "; whether it trusts the certificates' issuer is not checked";
	kg_boot_report(boot, "kernel", NULL, "%s%s", boot->release, note);
}

/* A link that leads nowhere is a damaged policy, and not the lack of one. */
static bool has_policy(const struct kg_boot *boot)
{
	struct kgost_buf path = { 0 };
	struct kg_tree_file etc;
	struct stat st;
	bool found;

	if (!kg_tree_find(&boot->etc_tree, &etc, "%s", boot->etc))
		return errno != ENOENT;
	found = kg_buf_printf(&path, NULL, "%s/" POLICY, etc.path) ||
		!lstat((const char *)path.data, &st) || errno != ENOENT;
	kgost_buf_free(&path);
	return found;
}

static int read_policy(struct kg_boot *boot, struct kgost_error *err)
{
	struct kgost_buf text = { 0 };
	struct kg_tree_file file;
	int ret;

	if (!kg_tree_find(&boot->etc_tree, &file, "%s/" POLICY, boot->etc))
		return kg_fail_errno(err, "cannot open it");
	ret = kg_tree_read(&file, KG_POLICY_MAX_SIZE, &text, err);
	if (!ret && memchr(text.data, 0, text.len))
		ret = kg_fail(err, KGOST_MALFORMED, "it has a zero byte");
	if (!ret)
		ret = kg_policy_parse(&boot->policy, (const char *)text.data,
				      text.len, &boot->kernel, err);
	/* A file that was cut short must not turn enforcement off. */
	if (!ret && !boot->policy.count)
		ret = kg_fail(err, KGOST_MALFORMED, "it has no rule");
	kgost_buf_free(&text);
	return ret;
}

static void check_enforcement(struct kg_boot *boot, const char *init)
{
	const unsigned int before = boot->faults;
	struct kgost_error why;

	if (read_policy(boot, &why))
		kg_boot_report(
			boot, "ima_policy",
			"correct it, or write it again with `kgost ima policy -o FILE`",
			"%s/" POLICY ": %s", boot->etc, why.message);
	else
		kg_boot_report(boot, "ima_policy", NULL, "%zu rule%s",
			       boot->policy.count,
			       boot->policy.count == 1 ? "" : "s");
	kg_boot_check_certs(boot);
	if (boot->faults == before)
		kg_boot_check_init(boot, init);
	else
		kg_boot_report(
			boot, "init", "correct the policy or the certificates",
			"not checked, as it depends on what failed above");
}

static void check_all(struct kg_boot *boot, const char *init)
{
	char *kconfig = NULL;

	boot->has_policy = has_policy(boot);
	if (boot->release) {
		kconfig = read_kconfig(boot);
		boot->kernel.version = kg_kconfig_version(boot->release);
		boot->kernel.text = kconfig;
		check_kernel(boot);
		kg_boot_check_modules(boot);
	} else {
		kg_boot_report(boot, "kernel", NULL,
			       "not checked, nor are its modules");
	}
	if (boot->has_policy)
		check_enforcement(boot, init);
	else
		kg_boot_report(boot, "ima_policy", NULL,
			       "there is no %s/" POLICY
			       ", so nothing is enforced",
			       boot->etc);
	kg_policy_free(&boot->policy);
	kgost_certs_free(&boot->certs);
	free(kconfig);
}

int kgost_doctor_root(const char *root, const char *release, const char *init,
		      const char *etc,
		      void (*report)(const struct kgost_finding *finding,
				     void *context),
		      void *context, struct kgost_error *err)
{
	struct kg_boot boot = { .release = release,
				.etc = "/etc/kgost",
				.report = report,
				.context = context };
	struct kg_tree elsewhere;
	int ret;

	if (release && (!*release || *release == '.' || strchr(release, '/') ||
			strlen(release) > NAME_MAX))
		return kg_fail(err, KGOST_ARGUMENT,
			       "'%.80s' is not a kernel's release", release);
	ret = kg_tree_open(&boot.tree, root, err);
	if (!ret)
		ret = kg_tree_open(&boot.etc_tree, etc ? "/" : root, err);
	if (!ret && etc) {
		ret = kg_tree_open(&elsewhere, etc, err);
		boot.etc = elsewhere.top;
	}
	if (ret)
		return ret;
	check_all(&boot, init ? init : "/sbin/init");
	if (boot.faults)
		return kg_fail(err, KGOST_INVALID, "the system would not boot");
	return 0;
}
