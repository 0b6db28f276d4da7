// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/batch.h"

#include <kgost/tree.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"
#include "userspace/cli/frame/summary.h"

struct cli_outcome {
	bool finished;
	bool kept;
	enum kgost_code code;
	char *message; /* this includes the advice of cli_explain() */
};

struct listing {
	struct cli_batch *batch;
	bool (*wanted)(const char *path);
	bool failed;
};

static bool is_wanted(const char *path, void *context)
{
	const struct listing *listing = context;

	return !listing->wanted || listing->wanted(path);
}

static void listing_failed(const struct kgost_error *why, void *context)
{
	struct listing *listing = context;

	listing->failed = true;
	listing->batch->status = cli_trouble(NULL, why);
}

void cli_batch_add(struct cli_batch *batch, const char *operand,
		   bool (*wanted)(const char *path))
{
	const unsigned int flags =
		batch->one_file_system ? KGOST_TREE_ONE_FILE_SYSTEM : 0;
	struct listing listing = { batch, wanted, false };
	const size_t before = batch->files.count;
	struct kgost_error err;
	int ret = kgost_paths_add_tree(&batch->files, operand, flags, is_wanted,
				       listing_failed, &listing, &err);

	if (!ret && batch->files.count == before && !listing.failed &&
	    !batch->allow_empty)
		ret = kgost_fail(
			&err, KGOST_ARGUMENT,
			"%s: nothing in this directory is for this command",
			operand);
	batch->status = cli_worst(batch->status, cli_result(NULL, ret, &err));
}

int cli_batch_start(struct cli_batch *batch, const struct cli_args *args)
{
	int status = cli_jobs(args, &batch->threads);

	if (!status) {
		batch->args = args;
		batch->incomplete = batch->status != EXIT_DONE;
		batch->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
		/* The extra outcome never finishes, and so ends the printing. */
		batch->outcome =
			calloc(batch->files.count + 1, sizeof(*batch->outcome));
		if (!batch->outcome)
			status = cli_out_of_memory();
	}
	batch->status = cli_worst(batch->status, status);
	return status;
}

static int print_outcome(const struct cli_batch *batch, const char *path,
			 const struct cli_outcome *outcome)
{
	struct kgost_error err;

	if (outcome->code)
		kgost_fail(&err, outcome->code, "%s",
			   outcome->message ?: "out of memory");
	if (!outcome->code && cli_flag(batch->args, "verbose"))
		cli_note("%s: %s", path,
			 outcome->kept ? batch->kept : batch->done);
	return cli_result(path, outcome->code, &err);
}

void cli_batch_report(size_t index, const struct kgost_error *why, void *batch)
{
	struct cli_batch *b = batch;

	pthread_mutex_lock(&b->lock);
	b->outcome[index].finished = true;
	if (why) {
		struct cli_sentence sentence;

		b->outcome[index].code = why->code;
		b->outcome[index].message = strdup(cli_explain(why, &sentence));
	}
	for (; b->outcome[b->printed].finished; b->printed++) {
		struct cli_outcome *next = &b->outcome[b->printed];
		const int status =
			print_outcome(b, b->files.path[b->printed], next);

		b->status = cli_worst(b->status, status);
		b->kept_count += next->kept;
		b->failed_count += status != EXIT_DONE;
		free(next->message);
	}
	cli_progress(++b->finished, b->files.count);
	pthread_mutex_unlock(&b->lock);
}

void cli_batch_keep(size_t index, void *batch)
{
	struct cli_batch *b = batch;

	/* No other thread reads an outcome until it is finished. */
	b->outcome[index].kept = true;
	cli_batch_report(index, NULL, batch);
}

static void print_summary(const struct cli_batch *batch)
{
	const struct cli_count counts[] = {
		{ batch->printed - batch->kept_count - batch->failed_count,
		  batch->done },
		{ batch->kept_count, batch->kept },
		{ batch->failed_count, "failed" },
	};

	cli_print_counts(counts, sizeof(counts) / sizeof(*counts),
			 batch->incomplete);
}

int cli_batch_finish(struct cli_batch *batch)
{
	if (batch->summarize)
		print_summary(batch);
	free(batch->outcome);
	kgost_paths_free(&batch->files);
	return batch->status;
}
