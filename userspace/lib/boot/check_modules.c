// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Checking that a kernel can load kgost's modules. The kernel hashes a module
 * for its signature even when it enforces none. So a GOST signature on a module
 * that provides GOST needs mainline's drivers, or modprobe waits for itself.
 */
#include <stdio.h>
#include <stdlib.h>

#include "gen/module_names.h"
#include "userspace/lib/boot/check.h"
#include "userspace/lib/boot/module_signer.h"

#define CHECK "modules"
#define MAINLINE_CHECK "mainline_drivers"
#define ADVICE_SIZE 1024

#define REBUILD "build or install kgost's modules again for this kernel"
#define SIGN_AGAIN \
	"sign kgost's modules with RSA, or with a GOST key on cryptopro-a, -b or -c or tc26-512-a or -b"

static const char *const names[] = { KG_MODULE_NAMES };
static const char *const mainline[] = { "streebog_generic", "ecrdsa_generic" };

struct survey {
	struct kg_boot *boot;
	struct kg_kmodules index;
	char *vermagic; /* that of one of the kernel's own modules, or NULL */
	bool needs_mainline;
	bool unknown_signer;
	size_t built_in, loadable;
	/* The first reason why a module would not load. */
	struct kgost_error why;
	char next[ADVICE_SIZE];
};

/* These give the kernel Streebog and ecrdsa. */
static bool is_verifier(const char *name)
{
	return !strcmp(name, "kgost_core") || !strcmp(name, "kgost_hash") ||
	       !strcmp(name, "kgost_sig");
}

static int advise(struct survey *s, const char *format, int code)
{
	if (code && !*s->next)
		snprintf(s->next, sizeof(s->next), format, s->boot->release);
	return code;
}

static void read_kernel_vermagic(struct survey *s)
{
	const char *dep = s->index.dep;
	const char *entry = kg_kmodule_line(dep, mainline[0]);
	struct kg_kmodule module;
	struct kgost_error ignored;

	if (!entry && dep && !strncmp(dep, "kernel/", 7))
		entry = dep;
	if (!entry)
		return;
	if (!kg_kmodule_read(&module, &s->index, entry, &ignored))
		s->vermagic = strdup(module.vermagic);
	kg_kmodule_free(&module);
}

static int check_vermagic(const struct survey *s, const char *vermagic,
			  struct kgost_error *err)
{
	const char *release = s->boot->release;
	const size_t len = strcspn(vermagic, " ");

	if (len != strlen(release) || strncmp(vermagic, release, len))
		return kg_fail(err, KGOST_INVALID, "it was built for %.*s",
			       (int)min_t(size_t, len, NAME_MAX), vermagic);
	if (s->vermagic && strcmp(s->vermagic, vermagic))
		return kg_fail(
			err, KGOST_INVALID,
			"its vermagic is '%.200s', and the kernel's is '%.200s'",
			vermagic, s->vermagic);
	return 0;
}

/* Each module in @depends must be on the @line of modules.dep, and exist. */
static int check_depends(const struct survey *s, const char *line,
			 const char *depends, struct kgost_error *err)
{
	struct kg_tree_file file;
	const char *entry;

	while (depends && *depends) {
		const size_t len = strcspn(depends, ",");

		entry = kg_kmodule_next(line);
		while (entry && !kg_kmodule_is(entry, depends, len))
			entry = kg_kmodule_next(entry);
		if (!entry)
			return kg_fail(
				err, KGOST_INVALID,
				"modules.dep does not give it %.*s, which it needs",
				(int)min_t(size_t, len, NAME_MAX), depends);
		depends += len + !!depends[len];
	}
	for (entry = line; entry; entry = kg_kmodule_next(entry))
		if (!kg_tree_find(s->index.tree, &file, "/lib/modules/%s/%.*s",
				  s->index.release, kg_kmodule_entry_len(entry),
				  entry))
			return kg_fail_errno(err, "it needs %.*s",
					     kg_kmodule_entry_len(entry),
					     entry);
	return 0;
}

static int check_signature(struct survey *s, const char *name,
			   const struct kg_kmodule *module,
			   struct kgost_error *err)
{
	const struct kg_kconfig *kernel = &s->boot->kernel;
	struct kg_module_signer signer;
	int ret;

	if (kg_kconfig_unset(kernel, "MODULE_SIG"))
		return 0;
	if (!module->signature.len &&
	    kg_kconfig_set(kernel, "MODULE_SIG_FORCE"))
		return kg_fail(
			err, KGOST_INVALID,
			"it is not signed, and the kernel demands a signature");
	ret = kg_module_signer_find(&signer, module, s->index.tree, err);
	if (!signer.gost || !is_verifier(name))
		return ret;
	s->needs_mainline = true;
	s->unknown_signer |= signer.unknown;
	if (!ret && signer.rare_curve)
		return kg_fail(
			err, KGOST_INVALID,
			"it is signed on the curve %s, which only kgost's own drivers can check",
			signer.rare_curve);
	return ret;
}

static int check_listed(struct survey *s, const char *name, const char *line,
			struct kgost_error *err)
{
	struct kg_kmodule module;
	int ret = advise(s, REBUILD ", and run `depmod %s`",
			 kg_kmodule_read(&module, &s->index, line, err));

	/* The signature comes first, as it counts even without a policy. */
	if (!ret)
		ret = advise(s, SIGN_AGAIN,
			     check_signature(s, name, &module, err));
	if (!ret)
		ret = advise(s, REBUILD,
			     check_vermagic(s, module.vermagic, err));
	if (!ret)
		ret = advise(s, "install what is missing, and run `depmod %s`",
			     check_depends(s, line, module.depends, err));
	kg_kmodule_free(&module);
	s->loadable += !ret;
	return kgost_fail_in(err, ret, "%.*s", kg_kmodule_entry_len(line),
			     line);
}

static int check_module(struct survey *s, const char *name,
			struct kgost_error *err)
{
	const char *line = kg_kmodule_line(s->index.dep, name);

	if (kg_kmodule_line(s->index.builtin, name)) {
		s->built_in++;
		return 0;
	}
	if (line)
		return check_listed(s, name, line, err);
	if (kg_kmodule_on_disk(&s->index, name))
		return advise(s, "run `depmod %s`",
			      kg_fail(err, KGOST_INVALID,
				      "%s is not in modules.dep", name));
	/* A kernel that has kgost built in may leave the ciphers out. */
	if (!is_verifier(name) &&
	    kg_kmodule_line(s->index.builtin, "kgost_core"))
		return 0;
	return advise(
		s,
		"install kgost-modules-%1$s, or kgost-dkms with linux-headers-%1$s",
		kg_fail(err, KGOST_INVALID, "%s is not installed for %s", name,
			s->boot->release));
}

/* Neither the driver nor a module that it needs may have a GOST signature. */
static int check_mainline_driver(const struct survey *s, const char *name,
				 struct kgost_error *err)
{
	const char *entry = kg_kmodule_line(s->index.dep, name);
	int ret = 0;

	if (!entry && !kg_kmodule_line(s->index.builtin, name))
		return kg_fail(err, KGOST_INVALID, "the kernel has no %s",
			       name);
	for (; !ret && entry; entry = kg_kmodule_next(entry)) {
		struct kg_module_signer signer;
		struct kg_kmodule module;

		ret = kg_kmodule_read(&module, &s->index, entry, err);
		if (!ret)
			ret = kg_module_signer_find(&signer, &module,
						    s->index.tree, err);
		if (!ret && signer.gost)
			ret = kg_fail(err, KGOST_INVALID,
				      "it has a GOST signature itself");
		kg_kmodule_free(&module);
		ret = kgost_fail_in(err, ret, "%.*s",
				    kg_kmodule_entry_len(entry), entry);
	}
	return ret;
}

static void check_mainline(const struct survey *s)
{
	struct kgost_error why;

	for (size_t i = 0; i < ARRAY_SIZE(mainline); i++) {
		if (!check_mainline_driver(s, mainline[i], &why))
			continue;
		kg_boot_report(
			s->boot, MAINLINE_CHECK,
			"install the kernel's own modules again, or sign kgost's with RSA",
			"nothing can check the GOST signatures of kgost's modules: %s",
			why.message);
		return;
	}
	kg_boot_report(
		s->boot, MAINLINE_CHECK, NULL,
		"%s and %s load first, to check the GOST signatures of kgost's modules%s",
		mainline[0], mainline[1],
		s->unknown_signer ?
			"; the signer's curve is not checked, as its certificate is not /etc/kgost/module.crt" :
			"");
}

void kg_boot_check_modules(struct kg_boot *boot)
{
	struct survey s = { .boot = boot };
	struct kgost_error why;

	kg_kmodules_open(&s.index, &boot->tree, boot->release);
	read_kernel_vermagic(&s);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (check_module(&s, names[i], &why) && !s.why.code)
			s.why = why;
	if (!s.why.code)
		kg_boot_report(boot, CHECK, NULL,
			       "%zu can load, and %zu are built in", s.loadable,
			       s.built_in);
	else if (boot->has_policy)
		kg_boot_report(boot, CHECK, s.next, "%s", s.why.message);
	else
		kg_boot_report(boot, CHECK, NULL,
			       "not needed without a policy; %s",
			       s.why.message);
	if (s.needs_mainline)
		check_mainline(&s);
	free(s.vermagic);
	kg_kmodules_close(&s.index);
}
