// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Times the rows, and prints each as a line of JSON for harness.py. */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "tests/bench/bench.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <jansson.h>
#include <openssl/engine.h>

/* Samples are short, so that some of each escape a busy neighbour. */
#define SAMPLE_SECONDS 0.0005
#define MAX_SAMPLES 160
#define MIN_SAMPLES 16
#define ROW_SECONDS 2

struct entry {
	const struct bench_contender *contender;
	const char *path; /* NULL for a peer */
	unsigned long runs; /* in one sample */
	double samples[MAX_SAMPLES]; /* seconds a run */
};

void bench_fail(const char *file, int line, const char *what)
{
	fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
	exit(2);
}

static double cpu_seconds(void)
{
	struct timespec t;

	bench_require(!clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t));
	return (double)t.tv_sec + (double)t.tv_nsec / 1e9;
}

/* Return: the seconds that one run took. */
static double sample(const struct entry *e)
{
	double start;

	bench_require(!kg_simd_select(e->path));
	start = cpu_seconds();
	for (unsigned long i = 0; i < e->runs; i++)
		e->contender->run(e->contender->arg);
	return (cpu_seconds() - start) / (double)e->runs;
}

static int ascending(const void *a, const void *b)
{
	const double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

/* Return: the number of samples taken of each, which are left sorted. */
static size_t measure(struct entry *entries, size_t n)
{
	size_t taken;
	double end;

	for (struct entry *e = entries; e < entries + n; e++) {
		/* The first run may set things up. */
		e->runs = 1;
		sample(e);
		while (sample(e) * (double)e->runs < SAMPLE_SECONDS)
			e->runs *= 2;
	}
	end = cpu_seconds() + ROW_SECONDS;
	for (taken = 0; taken < MAX_SAMPLES; taken++) {
		if (taken >= MIN_SAMPLES && cpu_seconds() > end)
			break;
		for (struct entry *e = entries; e < entries + n; e++) {
			/* Intel's vector unit wakes at half speed. */
			sample(e);
			e->samples[taken] = sample(e);
		}
	}
	for (struct entry *e = entries; e < entries + n; e++)
		qsort(e->samples, taken, sizeof(*e->samples), ascending);
	return taken;
}

static void emit(json_t *record)
{
	bench_require(record && !json_dumpf(record, stdout, 0));
	putchar('\n');
	fflush(stdout);
	json_decref(record);
}

void bench(const struct bench_row *row)
{
	json_t *ours = json_object(), *peers = json_object();
	json_t *targets = json_object();
	struct entry entries[BENCH_PATHS + BENCH_MAX_PEERS];
	size_t n = 0, best;

	for (int path = 0; path < BENCH_PATHS; path++) {
		const char *name = kg_simd_name(path);

		if (kg_simd_select(name))
			continue;
		entries[n++] =
			(struct entry){ .contender = &row->ours, .path = name };
		if (row->targets[path] > 0)
			json_object_set_new(targets, name,
					    json_real(row->targets[path]));
	}
	bench_require(row->peers[0].run);
	for (int i = 0; i < BENCH_MAX_PEERS && row->peers[i].run; i++)
		entries[n++] = (struct entry){ .contender = &row->peers[i] };

	/* Not the very best: a virtual machine's clock sometimes runs short. */
	best = measure(entries, n) / MIN_SAMPLES;
	for (const struct entry *e = entries; e < entries + n; e++)
		json_object_set_new(e->path ? ours : peers,
				    e->path ? e->path : e->contender->name,
				    json_real(e->samples[best]));
	emit(json_pack("{ss sI so so so ss}", "work", row->work, "size",
		       (json_int_t)row->bytes, "ours", ours, "peers", peers,
		       "targets", targets, "bound",
		       row->bound ? row->bound : ""));
}

void bench_check(const char *what, bool ok, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	emit(json_pack("{ss sb so}", "what", what, "ok", ok, "finding",
		       json_vsprintf(format, args)));
	va_end(args);
}

ENGINE *bench_gost_engine(void)
{
	static ENGINE *engine;

	if (!engine) {
		engine = ENGINE_by_id("gost");
		bench_require(engine && ENGINE_init(engine));
		bench_require(ENGINE_set_default(engine, ENGINE_METHOD_ALL));
	}
	return engine;
}
