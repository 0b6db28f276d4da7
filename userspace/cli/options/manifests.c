// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/manifests.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "userspace/cli/frame/parts.h"
#include "userspace/cli/frame/print.h"

/* The descriptors that a command may need besides those of its manifests. */
#define SPARE_DESCRIPTORS 1024

static const struct {
	const char *option;
	int (*load)(struct kgost_verifier *verifier, const char *path,
		    struct kgost_error *err);
} lists[] = {
	{ "trust", kgost_verifier_load_anchors },
	{ "cert", kgost_verifier_load_certs },
	{ "crl", kgost_verifier_load_crls },
};

/*
 * The default anchors for documents are left out, as the kernel does not have them.
 * With --trust, IMA's directory is only looked among, and its faults do not matter.
 */
static int load_trust(const struct cli_args *args,
		      struct kgost_verifier *verifier)
{
	const bool is_default = !cli_flag(args, "trust");
	struct kgost_error err;

	if (kgost_verifier_load_ima_certs(verifier, NULL, is_default, &err) &&
	    is_default)
		return cli_trouble(KGOST_DEFAULT_IMA_CERTS, &err);
	for (size_t i = 0; i < sizeof(lists) / sizeof(*lists); i++) {
		const char *const *path = cli_values(args, lists[i].option);

		for (; *path; path++)
			if (lists[i].load(verifier, *path, &err))
				return cli_trouble(*path, &err);
	}
	return 0;
}

static struct kgost_manifests *new_set(const struct cli_args *args)
{
	struct kgost_manifests *set = NULL;
	struct kgost_verifier *verifier;
	struct kgost_trust *trust = NULL;
	struct kgost_error err;
	unsigned int flags = 0, version;

	if (cli_sig_version(args, &version))
		return NULL;
	if (version)
		flags |= version == 2 ? KGOST_MANIFESTS_ONLY_V2 :
					KGOST_MANIFESTS_ONLY_V3;
	if (cli_flag(args, "loaded-keys"))
		flags |= KGOST_MANIFESTS_LOADED_KEYS;
	if (cli_flag(args, "xattr-user"))
		flags |= KGOST_MANIFESTS_USER_XATTR;
	if (kgost_verifier_new(&verifier, &err)) {
		cli_fail(NULL, &err);
		return NULL;
	}
	if (!load_trust(args, verifier) &&
	    (kgost_verifier_copy_ima_trust(verifier, &trust, &err) ||
	     kgost_manifests_new(&set, trust, flags, &err)))
		cli_fail(NULL, &err);
	kgost_trust_free(trust);
	kgost_verifier_free(verifier);
	return set;
}

/* Each manifest stays open. If this fails, so does opening one too many. */
static void allow_descriptors(void)
{
	const rlim_t wanted = KGOST_MANIFESTS_MAX + SPARE_DESCRIPTORS;
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) || limit.rlim_cur >= wanted)
		return;
	limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
	setrlimit(RLIMIT_NOFILE, &limit);
}

struct kgost_manifests *cli_manifests(const struct cli_args *args)
{
	static const char *const defaults[] = { KGOST_DEFAULT_MANIFESTS, NULL };
	const char *const *path = cli_values(args, "manifest");
	struct kgost_manifests *set = new_set(args);
	struct kgost_error err;

	if (!set)
		return NULL;
	if (!*path && (!access(*defaults, F_OK) || errno != ENOENT))
		path = defaults;
	allow_descriptors();
	for (; *path; path++) {
		if (kgost_manifests_load(set, *path, &err)) {
			cli_fail(NULL, &err);
			cli_manifests_free(set);
			return NULL;
		}
	}
	return set;
}

void cli_manifests_free(struct kgost_manifests *set)
{
	kgost_manifests_free(set);
}

unsigned int cli_manifest_flags(const struct cli_args *args)
{
	return cli_flag(args, "all") ? KGOST_MANIFEST_ALL : 0;
}

int cli_inputs_list(const struct cli_args *args, struct cli_inputs *list)
{
	struct kgost_error err;
	struct stat st;

	*list = (struct cli_inputs){
		.inputs = { .named = &list->named,
			    .found = &list->found.files,
			    .flags = cli_manifest_flags(args) },
	};
	if (cli_jobs(args, &list->inputs.threads))
		return EXIT_TROUBLE;
	cli_locate_parts();
	for (size_t i = 0; i < args->operands; i++) {
		const char *path = args->operand[i];

		if (strcmp(path, "-") && !stat(path, &st) &&
		    S_ISDIR(st.st_mode))
			cli_add_ima_path(&list->found, args, path, false);
		else if (kgost_paths_add(&list->named, path, &err))
			return cli_trouble(NULL, &err);
	}
	return list->found.status;
}

void cli_inputs_free(struct cli_inputs *list)
{
	kgost_paths_free(&list->named);
	cli_batch_finish(&list->found);
}

const char *cli_inputs_path(const struct cli_inputs *list, size_t input)
{
	if (input < list->named.count)
		return list->named.path[input];
	return list->found.files.path[input - list->named.count];
}
