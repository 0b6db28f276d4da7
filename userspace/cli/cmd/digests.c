// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/cmd/digests.h"

#include <kgost/text.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"

struct result {
	bool ready;
	bool has_digest;
	char *message; /* why there is no digest */
	uint8_t digest[KGOST_MAX_DIGEST];
};

struct queue {
	pthread_mutex_t lock;
	char *const *paths;
	struct result *results;
	size_t digest_size, count, reported;
	int (*report)(size_t index, const uint8_t *digest, void *context);
	void *context;
	int status;
};

static int report_next(struct queue *q)
{
	const size_t index = q->reported++;
	const struct result *result = &q->results[index];
	const char *path = q->paths[index];
	const char *hint = "";

	if (result->has_digest)
		return q->report(index, result->digest, q->context);
	if (!kgost_is_utf8(path, strlen(path)))
		hint = "; the name is not UTF-8, and may be in windows-1251";
	cli_note("%s: %s%s", path, result->message ?: "out of memory", hint);
	free(result->message);
	return EXIT_TROUBLE;
}

static void record_result(size_t index, const uint8_t *digest,
			  const struct kgost_error *why, void *context)
{
	struct queue *q = context;
	struct result *result = &q->results[index];
	struct cli_sentence sentence;

	pthread_mutex_lock(&q->lock);
	result->ready = true;
	result->has_digest = digest;
	if (digest)
		memcpy(result->digest, digest, q->digest_size);
	else
		result->message = strdup(cli_explain(why, &sentence));
	while (q->reported < q->count && q->results[q->reported].ready)
		q->status = cli_worst(q->status, report_next(q));
	cli_progress(q->reported, q->count);
	pthread_mutex_unlock(&q->lock);
}

/* With only one file, progress is counted in bytes rather than in files. */
static void digest_one(struct queue *q, enum kgost_hash_id id)
{
	uint8_t digest[KGOST_MAX_DIGEST];
	struct kgost_source *input;
	struct kgost_error why;
	int ret = cli_input_open(&input, q->paths[0], &why);

	if (!ret)
		ret = kgost_digest_source(id, input, digest, &why);
	cli_input_close(input);
	record_result(0, ret ? NULL : digest, &why, q);
}

int cli_digest_files(const struct cli_args *args, enum kgost_hash_id id,
		     char *const *paths, size_t count,
		     int (*report)(size_t index, const uint8_t *digest,
				   void *context),
		     void *context)
{
	struct queue q = {
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.paths = paths,
		.digest_size = kgost_hash_size(id),
		.count = count,
		.report = report,
		.context = context,
	};
	struct kgost_error err;
	struct kgost_hash *probe;
	unsigned int threads;

	if (cli_jobs(args, &threads))
		return EXIT_TROUBLE;
	/* If the kernel lacks the hash, report that once, and not for each file. */
	if (kgost_hash_new(&probe, id, &err))
		return cli_fail(NULL, &err);
	if (cli_flag(args, "verbose"))
		cli_note("%s: %s", kgost_hash_name(id),
			 kgost_hash_driver(probe));
	kgost_hash_free(probe);

	q.results = calloc(count + 1, sizeof(*q.results));
	if (!q.results)
		return cli_out_of_memory();
	if (count == 1)
		digest_one(&q, id);
	else
		kgost_digest_files(id, paths, count, threads, record_result,
				   &q);
	free(q.results);
	return q.status;
}
