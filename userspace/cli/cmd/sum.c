// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/sum.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/cmd/digests.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"

struct listing {
	struct kgost_paths files;
	enum kgost_hash_id id;
	bool tag;
};

static int print_sum(size_t index, const uint8_t *digest, void *context)
{
	const struct listing *listing = context;
	struct kgost_sum sum = {
		.path = listing->files.path[index],
		.id = listing->id,
	};
	struct kgost_buf line = { 0 };
	struct kgost_error err;

	memcpy(sum.digest, digest, kgost_hash_size(sum.id));
	if (kgost_sum_format(&sum, listing->tag, &line, &err))
		return cli_fail(sum.path, &err);
	cli_progress(0, 0);
	fwrite(line.data, 1, line.len, stdout);
	kgost_buf_free(&line);
	return EXIT_DONE;
}

static int make_list(const struct cli_args *args, enum kgost_hash_id id,
		     char *const *names, size_t count)
{
	struct listing listing = {
		.files = { (char **)names, count },
		.id = id,
		.tag = cli_flag(args, "tag"),
	};
	struct kgost_paths found = { 0 };
	struct kgost_error err;
	int status = EXIT_DONE, hashed;

	if (cli_flag(args, "recursive")) {
		for (size_t i = 0; i < count; i++)
			if (kgost_paths_add(&found, names[i], &err))
				status = cli_fail(NULL, &err);
		listing.files = found;
	}
	hashed = cli_digest_files(args, id, listing.files.path,
				  listing.files.count, print_sum, &listing);
	kgost_paths_free(&found);
	return cli_worst(status, hashed);
}

static int check_sum(size_t index, const uint8_t *digest, void *context)
{
	const struct kgost_sum *sum = (const struct kgost_sum *)context + index;
	struct kgost_error err;

	return cli_verdict(sum->path, kgost_sum_check(sum, digest, &err), NULL,
			   &err);
}

/* Consecutive lines that use the same hash are checked together. */
static int check_sums(const struct cli_args *args,
		      const struct kgost_sum_list *list)
{
	char **paths = calloc(list->count, sizeof(*paths));
	struct kgost_sum *sum = list->sum, *end = sum + list->count;
	int status = EXIT_DONE;

	if (!paths)
		return cli_out_of_memory();
	for (size_t n; sum < end; sum += n) {
		int checked;

		for (n = 0; sum + n < end && sum[n].id == sum->id; n++)
			paths[n] = sum[n].path;
		checked = cli_digest_files(args, sum->id, paths, n, check_sum,
					   sum);
		status = cli_worst(status, checked);
	}
	free(paths);
	return status;
}

static int check_list(const struct cli_args *args, enum kgost_hash_id id,
		      const char *name)
{
	struct kgost_sum_list list = { 0 };
	struct kgost_source *input;
	struct kgost_error err;
	int status, ret = kgost_input_open(&input, name, &err);

	if (!ret)
		ret = kgost_sum_list_read(&list, input, id, &err);
	kgost_input_close(input);
	status = ret ? cli_fail(name, &err) : check_sums(args, &list);
	if (!ret && list.bad_lines) {
		cli_note(
			"%s: line %zu is not a GOST checksum (%zu such in all); mend it, or start it with #",
			name, list.first_bad_line, list.bad_lines);
		status = EXIT_TROUBLE;
	}
	kgost_sum_list_free(&list);
	return status;
}

static int run(const struct cli_args *args)
{
	static char *const standard_input[] = { "-" };
	char *const *names = args->operands ? args->operand : standard_input;
	const size_t count = args->operands ?: 1;
	const char *algorithm = cli_value(args, "algorithm");
	enum kgost_hash_id id = KGOST_STREEBOG256;
	struct kgost_error err;
	int status = EXIT_DONE;

	if (algorithm && kgost_hash_find(algorithm, &id, &err))
		return cli_fail(NULL, &err);
	if (!cli_flag(args, "check"))
		return make_list(args, id, names, count);
	if (cli_flag(args, "recursive") || cli_flag(args, "tag"))
		return cli_usage(args, "-c goes with neither -r nor --tag");
	for (size_t i = 0; i < count; i++)
		status = cli_worst(status, check_list(args, id, names[i]));
	return status;
}

COMMAND(sum) = {
	.name = "sum",
	.summary = "print or check the digests of files",
	.operands = "[FILE...]",
	.details =
		"Lines are as sha256sum prints them. With -c, each FILE is such a list, or\n"
		"one with BSD tags; a digest's length tells Streebog-256 from Streebog-512.",
	.options = OPTIONS(
		{ "algorithm", "NAME",
		  "streebog256 (the default), streebog512, gost94 or gost94-test",
		  .letter = 'a' },
		{ "check", .help = "check the files that each list names",
		  .letter = 'c' },
		{ "recursive", .help = "take the files below each directory",
		  .letter = 'r' },
		{ "tag", .help = "name the hash on each line, as BSD does" },
		OPT_JOBS),
	.example = "kgost sum -r release > release.sums\n"
		   "kgost sum -c release.sums",
	.run = run,
};
