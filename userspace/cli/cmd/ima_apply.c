// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdatomic.h>
#include <unistd.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/summary.h"
#include "userspace/cli/options/manifests.h"

struct applying {
	struct cli_batch batch;
	const struct kgost_manifests *set;
	atomic_size_t count[KGOST_APPLIED_REPLACED + 1];
};

/* On a running system, files come and go after they have been listed. */
static bool has_vanished(const char *path)
{
	return access(path, F_OK) && errno == ENOENT;
}

static void apply_one(size_t index, void *context)
{
	struct applying *a = context;
	const char *path = a->batch.files.path[index];
	enum kgost_applied applied;
	struct kgost_error err;

	if (kgost_manifests_apply(a->set, path,
				  cli_manifest_flags(a->batch.args), &applied,
				  &err) &&
	    !has_vanished(path)) {
		cli_batch_report(index, &err, &a->batch);
		return;
	}
	a->count[applied]++;
	if (applied == KGOST_APPLIED_ATTACHED ||
	    applied == KGOST_APPLIED_REPLACED)
		cli_batch_report(index, NULL, &a->batch);
	else
		cli_batch_keep(index, &a->batch);
}

static void print_summary(const struct applying *a)
{
	const struct cli_count counts[] = {
		{ a->count[KGOST_APPLIED_ATTACHED], "signed" },
		{ a->count[KGOST_APPLIED_REPLACED],
		  "with a replaced signature" },
		{ a->count[KGOST_APPLIED_ALREADY_GOOD], "already good" },
		{ a->count[KGOST_APPLIED_NOTHING], "skipped as data" },
		{ a->batch.failed_count, "failed" },
	};

	cli_print_counts(counts, sizeof(counts) / sizeof(*counts),
			 a->batch.incomplete);
}

static int run(const struct cli_args *args)
{
	struct kgost_manifests *set = cli_manifests(args);
	struct applying a = {
		.batch = { .done = "signed", .kept = "left as it is" },
		.set = set,
	};

	if (!set)
		return EXIT_TROUBLE;
	for (size_t i = 0; i < args->operands; i++)
		cli_add_ima_path(&a.batch, args, args->operand[i], false);
	if (!cli_batch_start(&a.batch, args)) {
		kgost_parallel(a.batch.files.count, a.batch.threads, apply_one,
			       &a);
		if (!cli_flag(args, "quiet"))
			print_summary(&a);
	}
	cli_manifests_free(set);
	return cli_batch_finish(&a.batch);
}

COMMAND(ima_apply) = {
	.name = "ima apply",
	.summary = "attach IMA signatures from manifests or from FILE.sig",
	.operands = "PATH...",
	.details =
		"A signature is attached only if it verifies, and a good one is left alone.\n"
		"The exit status is 1 if a program is left without a good signature.\n"
		"\n"
		"To change keys, trust only the new certificate. A signature whose key the\n"
		"running kernel has is never replaced with one whose key it lacks.",
	.options = OPTIONS(
		OPT_MANIFESTS, OPT_MANIFEST_FILES,
		{ "xattr-user",
		  .help = "keep signatures in user.ima, which needs no privilege" },
		{ "quiet", .help = "print only failures", .letter = 'q' }),
	.example =
		"kgost ima apply -r --one-file-system /\n"
		"kgost ima apply --trust new.crt --manifest new.manifest -r /usr",
	.run = run,
};
