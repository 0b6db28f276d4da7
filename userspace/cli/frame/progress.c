// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY_MS 1000 /* a shorter job shows no progress */
#define REFRESH_MS 200

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	return now.tv_sec * INT64_C(1000) + now.tv_nsec / 1000000;
}

void cli_progress(uint64_t done, uint64_t total)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static int64_t next_update;
	static bool shown;

	pthread_mutex_lock(&lock);
	if (done >= total) {
		if (shown)
			fputs("\r\033[K", stderr);
		shown = false;
	} else if (!next_update) {
		if (isatty(STDERR_FILENO))
			next_update = now_ms() + FIRST_DELAY_MS;
		else
			next_update = INT64_MAX;
	} else if (now_ms() >= next_update) {
		if (total == KGOST_SIZE_UNKNOWN)
			fprintf(stderr, "\rkgost: %" PRIu64 " MiB", done >> 20);
		else
			fprintf(stderr, "\rkgost: %3d%%",
				(int)(100.0 * done / total));
		shown = true;
		next_update = now_ms() + REFRESH_MS;
	}
	pthread_mutex_unlock(&lock);
}

/* A source that reads a file and shows its progress. */
struct progress_input {
	/* This must be first, for the casts below. */
	struct kgost_source source;
	struct kgost_source *file;
	uint64_t done;
};

static int read_with_progress(struct kgost_source *source, void *data,
			      size_t len, size_t *got, struct kgost_error *err)
{
	struct progress_input *in = (struct progress_input *)source;
	const int ret = in->file->read(in->file, data, len, got, err);

	in->done += *got;
	cli_progress(in->done, *got ? source->size : 0);
	return ret;
}

static int rewind_with_progress(struct kgost_source *source,
				struct kgost_error *err)
{
	struct progress_input *in = (struct progress_input *)source;

	in->done = 0;
	return in->file->rewind(in->file, err);
}

int cli_input_open(struct kgost_source **input, const char *path,
		   struct kgost_error *err)
{
	struct progress_input *in = calloc(1, sizeof(*in));
	int ret;

	*input = NULL;
	if (!in)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	ret = kgost_input_open(&in->file, path, err);
	if (ret) {
		free(in);
		return ret;
	}
	in->source.read = read_with_progress;
	in->source.rewind = in->file->rewind ? rewind_with_progress : NULL;
	in->source.size = in->file->size;
	*input = &in->source;
	return 0;
}

void cli_input_close(struct kgost_source *input)
{
	if (!input)
		return;
	cli_progress(0, 0);
	kgost_input_close(((struct progress_input *)input)->file);
	free(input);
}
