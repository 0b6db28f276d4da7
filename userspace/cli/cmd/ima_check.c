// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/failure.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/json.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/summary.h"
#include "userspace/cli/options/manifests.h"

struct checking {
	const struct cli_args *args;
	struct cli_inputs list;
	size_t covered, uncovered, unreadable;
	int status; /* of the printing */
};

static int print_json(const char *path, const char *member,
		      const struct kgost_error *why)
{
	json_t *tree = json_pack("{so sb}", "file", cli_json_text(path),
				 "valid", !why);
	struct cli_sentence sentence;

	cli_json_set_text(tree, "member", member);
	if (why) {
		cli_json_set_text(tree, "reason", cli_explain(why, &sentence));
		cli_json_set_text(tree, "failure",
				  kgost_failure_name(kgost_error_failure(why)));
	}
	return cli_json(tree);
}

static void print_text(const char *path, const char *member,
		       const struct kgost_error *why)
{
	struct cli_sentence sentence;

	cli_line("%s%s%s: %s%s", path, member ? ": " : "", member ?: "",
		 why ? "NOT COVERED: " : "OK",
		 why ? cli_explain(why, &sentence) : "");
}

static void report(size_t input, const char *member,
		   const struct kgost_error *why, void *context)
{
	struct checking *c = context;
	const char *path = cli_inputs_path(&c->list, input);
	const bool unreadable = why && why->code != KGOST_INVALID;

	c->covered += !why;
	c->uncovered += why && !unreadable;
	c->unreadable += unreadable;
	if (unreadable)
		cli_fail(path, why);
	if (!why && cli_flag(c->args, "quiet"))
		return;
	if (cli_flag(c->args, "json"))
		c->status = cli_worst(c->status, print_json(path, member, why));
	else if (!unreadable && (why || cli_flag(c->args, "verbose")))
		print_text(path, member, why);
}

static void print_summary(const struct checking *c, bool incomplete)
{
	const struct cli_count counts[] = {
		{ c->covered, "covered" },
		{ c->uncovered, "not covered" },
		{ c->unreadable, "could not be checked" },
	};

	cli_print_counts(counts, sizeof(counts) / sizeof(*counts), incomplete);
}

static int run(const struct cli_args *args)
{
	struct kgost_manifests *set = cli_manifests(args);
	struct checking c = { .args = args };
	int listing, verdict;

	if (!set)
		return EXIT_TROUBLE;
	listing = cli_inputs_list(args, &c.list);
	verdict = kgost_manifests_check(set, &c.list.inputs, report, &c, NULL);
	if (c.uncovered && !kgost_manifests_count(set))
		cli_note(
			"no manifest was found; put one in %s, or give --manifest",
			KGOST_DEFAULT_MANIFESTS);
	if (!cli_flag(args, "quiet"))
		print_summary(&c, listing);
	cli_inputs_free(&c.list);
	cli_manifests_free(set);
	return cli_worst(cli_worst(listing, c.status), cli_status(verdict));
}

COMMAND(ima_check) = {
	.name = "ima check",
	.summary = "check that manifests cover the programs in packages",
	.operands = "PACKAGE|PATH...",
	.details =
		"It lists each program for which no manifest has a signature that verifies,\n"
		"and the exit status is then 1. It changes nothing, and ignores signatures\n"
		"that files already have. The operands are those of `ima manifest`.",
	.options = OPTIONS(OPT_MANIFESTS, OPT_MANIFEST_FILES, OPT_JSON,
			   { "quiet", .help = "print only failures",
			     .letter = 'q' }),
	.example =
		"kgost ima check --loaded-keys /var/cache/apt/archives/*.deb",
	.run = run,
};
