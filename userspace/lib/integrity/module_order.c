// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Which modules can have a GOST signature. The kernel hashes a signed module even
 * when it enforces nothing, and asks modprobe for the driver. If the module is that
 * driver, modprobe waits for itself. So the order of loading is: mainline's GOST
 * drivers, under a signature of another kind; kgost's, which those can check on
 * some curves; and then the rest.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "userspace/lib/integrity/module_edit.h"

/* Mainline's two drivers, and the modules that they may need. */
static const char *const mainline_modules[] = {
	"streebog_generic", "ecrdsa_generic", "ecc", "rng", NULL,
};

/* Mainline knows five curves, but not by their OIDs for key exchange. */
static const char *const mainline_curves[] = {
	"cryptopro-a", "cryptopro-b", "cryptopro-c", "tc26-256-b", "tc26-256-c",
	"tc26-256-d",  "tc26-512-a",  "tc26-512-b",  NULL,
};

static bool is_among(const char *name, const char *const *names)
{
	while (*names && strcmp(name, *names))
		names++;
	return *names;
}

/* What the lists in /lib/modules/RELEASE say of the kernel. */
struct kernel {
	bool has_kgost_built_in;
	bool lacks_mainline;
};

/* Whether the file @list in the folder @tree has a line that contains @text. */
static bool lists(const char *tree, const char *list, const char *text)
{
	char path[PATH_MAX + NAME_MAX], line[PATH_MAX];
	bool found = false;
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", tree, list);
	file = fopen(path, "re");
	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file))
		found = strstr(line, text);
	fclose(file);
	return found;
}

static bool has_driver(const char *tree, const char *text)
{
	return lists(tree, "modules.order", text) ||
	       lists(tree, "modules.builtin", text);
}

/* Nothing is known about the kernel of a module that is outside its tree. */
static struct kernel kernel_of(const char *path)
{
	char tree[PATH_MAX], *slash;

	if (!strcmp(path, "-") || !realpath(path, tree))
		return (struct kernel){ 0 };
	while ((slash = strrchr(tree, '/'))) {
		*slash = 0;
		if (!lists(tree, "modules.builtin", ""))
			continue;
		return (struct kernel){
			lists(tree, "modules.builtin", "/kgost_sig.ko"),
			lists(tree, "modules.order", "") &&
				!(has_driver(tree, "/streebog") &&
				  has_driver(tree, "/ecrdsa")),
		};
	}
	return (struct kernel){ 0 };
}

static int check_curve(const struct kgost_cert *cert, struct kgost_error *err)
{
	struct kgost_key *key;
	int ret;

	if (!cert)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"this is one of kgost's own modules, so the signer's certificate must be given, to show that the kernel's own driver knows its curve");
	ret = kgost_cert_key(&key, cert, NULL, NULL, err);
	if (ret)
		return ret;
	if (!is_among(kgost_key_curve(key), mainline_curves))
		ret = kg_fail(
			err, KGOST_ARGUMENT,
			"this is one of kgost's own modules, and only they can check a signature on %s; they need an RSA key, or a curve such as cryptopro-a or tc26-512-a",
			kgost_key_curve(key));
	kgost_key_free(key);
	return ret;
}

static int check_name(const struct kgost_module_editor *editor,
		      const char *name, const char *path,
		      struct kgost_error *err)
{
	const bool ours = !strncmp(name, "kgost_", strlen("kgost_"));
	struct kernel kernel;

	if (!ours && !is_among(name, mainline_modules))
		return 0;
	kernel = kernel_of(path);
	if (kernel.has_kgost_built_in)
		return 0;
	if (!ours)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"the kernel needs %s to check a GOST signature, so that module cannot have one unless kgost is built in",
			name);
	if (kernel.lacks_mainline)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"this is one of kgost's own modules, and its kernel has no other driver to check a GOST signature; they need an RSA key");
	return check_curve(editor->cert, err);
}

static bool has_other_signature(struct kgost_source *file)
{
	struct kgost_module_info info;
	bool other;

	if (file->rewind(file, NULL))
		return false;
	other = !kgost_module_inspect(&info, file, NULL) &&
		kg_module_signature_is_foreign(&info.signature);
	kgost_buf_free(&info.signature);
	return other;
}

int kg_module_check_order(const struct kgost_module_editor *editor,
			  struct kgost_source *file, const char *path,
			  bool *harmless, struct kgost_error *err)
{
	char name[KG_MODULE_NAME_SIZE];
	int ret;

	if (editor->built_in ||
	    (editor->signature &&
	     kg_module_signature_is_foreign(editor->signature)))
		return 0;
	ret = kg_module_name(name, file, err);
	if (ret)
		return ret;
	ret = check_name(editor, name, path, err);
	*harmless = ret && has_other_signature(file);
	return ret;
}
