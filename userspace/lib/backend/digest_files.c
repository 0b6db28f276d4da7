// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Hashing many files. Each step of Streebog depends on the one before, so one
 * message cannot keep the vector unit busy. Each thread therefore hashes
 * several files at once, one in each lane.
 */
#include <kgost/hash.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "kmod/core/hash/streebog.h"
#include "userspace/lib/backend/afalg.h"
#include "userspace/lib/base/parallel.h"

#define LANE_BUFFER (64 << 10)
/* This is well below the usual limit of 1,024 file descriptors. */
#define MAX_OPEN_FILES 256

struct job {
	enum kgost_hash_id id;
	char *const *paths;
	size_t count;
	atomic_size_t next;
	unsigned int lanes;
	void (*done)(size_t index, const uint8_t *digest,
		     const struct kgost_error *why, void *context);
	void *context;
};

struct lane {
	struct kgost_source *input; /* NULL between files */
	size_t index;
	size_t pos, len; /* in @data */
	struct kg_streebog state;
	u8 data[LANE_BUFFER];
};

/* Opens the next file, reporting any that fail. Returns NULL after the last. */
static struct kgost_source *open_next_file(struct job *job, size_t *index)
{
	struct kgost_source *input;
	struct kgost_error why;

	while ((*index = atomic_fetch_add(&job->next, 1)) < job->count) {
		if (!kgost_input_open(&input, job->paths[*index], &why))
			return input;
		job->done(*index, NULL, &why, job->context);
	}
	return NULL;
}

static void hash_one_by_one(struct job *job)
{
	u8 digest[KGOST_MAX_DIGEST];
	struct kgost_source *input;
	struct kgost_error why;
	size_t index;

	while ((input = open_next_file(job, &index))) {
		const int ret =
			kgost_digest_source(job->id, input, digest, &why);

		kgost_input_close(input);
		job->done(index, ret ? NULL : digest, &why, job->context);
	}
}

/*
 * Makes sure that @lane has data to hash. At the end of a file, it reports the
 * digest and opens the next. Returns false if no file is left.
 */
static bool refill_lane(struct job *job, struct lane *lane)
{
	u8 digest[KGOST_MAX_DIGEST];
	struct kgost_error why;
	int ret;

	while (!lane->input || lane->pos == lane->len) {
		if (!lane->input) {
			lane->input = open_next_file(job, &lane->index);
			if (!lane->input)
				return false;
			kg_streebog_init(&lane->state,
					 kgost_hash_size(job->id));
		}
		lane->pos = 0;
		ret = lane->input->read(lane->input, lane->data, LANE_BUFFER,
					&lane->len, &why);
		if (!ret && lane->len)
			break;
		kgost_input_close(lane->input);
		lane->input = NULL;
		kg_streebog_final(&lane->state, digest);
		job->done(lane->index, ret ? NULL : digest, &why, job->context);
	}
	return true;
}

static void hash_interleaved(struct job *job, struct lane *lanes)
{
	struct kg_streebog *states[KG_STREEBOG_LANES];
	const u8 *data[KG_STREEBOG_LANES];

	for (;;) {
		size_t len = LANE_BUFFER;
		unsigned int n = 0;

		for (struct lane *l = lanes; l < lanes + job->lanes; l++) {
			if (!refill_lane(job, l))
				continue;
			states[n] = &l->state;
			data[n++] = l->data + l->pos;
			len = min_t(size_t, len, l->len - l->pos);
		}
		if (!n)
			return;
		kg_streebog_update_many(states, data, len, n);
		for (struct lane *l = lanes; l < lanes + job->lanes; l++)
			l->pos += len;
	}
}

static void work(size_t thread __maybe_unused, void *context)
{
	struct job *job = context;
	struct lane *lanes =
		job->lanes > 1 ? calloc(job->lanes, sizeof(*lanes)) : NULL;

	if (lanes)
		hash_interleaved(job, lanes);
	else
		hash_one_by_one(job);
	free(lanes);
}

void kgost_digest_files(enum kgost_hash_id id, char *const *paths, size_t count,
			unsigned int threads,
			void (*done)(size_t index, const uint8_t *digest,
				     const struct kgost_error *why,
				     void *context),
			void *context)
{
	struct job job = { .id = id,
			   .paths = paths,
			   .count = count,
			   .done = done,
			   .context = context };

	threads = kg_thread_count(threads, count);
	/* Limit the lanes so that every thread gets at least one file. */
	if (threads && !kg_use_afalg() &&
	    (id == KGOST_STREEBOG256 || id == KGOST_STREEBOG512))
		job.lanes =
			min_t(size_t, KG_STREEBOG_LANES,
			      min_t(size_t, count, MAX_OPEN_FILES) / threads);
	kgost_parallel(threads, threads, work, &job);
}
