// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define QUIET_MS 1000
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
	static int64_t due;
	static bool shown;

	pthread_mutex_lock(&lock);
	if (done >= total) {
		if (shown)
			fputs("\r\033[K", stderr);
		shown = false;
	} else if (!due) {
		due = isatty(STDERR_FILENO) ? now_ms() + QUIET_MS : INT64_MAX;
	} else if (now_ms() >= due) {
		if (total == KGOST_SIZE_UNKNOWN)
			fprintf(stderr, "\rkgost: %" PRIu64 " MiB", done >> 20);
		else
			fprintf(stderr, "\rkgost: %3d%%",
				(int)(100.0 * done / total));
		shown = true;
		due = now_ms() + REFRESH_MS;
	}
	pthread_mutex_unlock(&lock);
}

struct watched {
	struct kgost_source source; /* first, so that the casts below hold */
	struct kgost_source *file;
	uint64_t done;
};

static int watched_read(struct kgost_source *source, void *data, size_t len,
			size_t *got, struct kgost_error *err)
{
	struct watched *w = (struct watched *)source;
	const int ret = w->file->read(w->file, data, len, got, err);

	w->done += *got;
	cli_progress(w->done, *got ? source->size : 0);
	return ret;
}

static int watched_rewind(struct kgost_source *source, struct kgost_error *err)
{
	struct watched *w = (struct watched *)source;

	w->done = 0;
	return w->file->rewind(w->file, err);
}

int cli_input_open(struct kgost_source **input, const char *path,
		   struct kgost_error *err)
{
	struct watched *w = calloc(1, sizeof(*w));
	int ret;

	*input = NULL;
	if (!w)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	ret = kgost_input_open(&w->file, path, err);
	if (ret) {
		free(w);
		return ret;
	}
	w->source.read = watched_read;
	w->source.rewind = w->file->rewind ? watched_rewind : NULL;
	w->source.size = w->file->size;
	*input = &w->source;
	return 0;
}

void cli_input_close(struct kgost_source *input)
{
	if (!input)
		return;
	cli_progress(0, 0);
	kgost_input_close(((struct watched *)input)->file);
	free(input);
}
