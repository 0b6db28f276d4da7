// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "kmod/core/port.h"
#include "userspace/lib/base/settings.h"

#define MAX_THREADS 256

struct job {
	atomic_size_t next;
	size_t count;
	enum kgost_backend backend;
	void (*work)(size_t index, void *context);
	void *context;
};

static void *worker(void *arg)
{
	struct job *job = arg;
	const int previous = kg_swap_thread_backend(job->backend);

	for (size_t i; (i = atomic_fetch_add(&job->next, 1)) < job->count;)
		job->work(i, job->context);
	kg_swap_thread_backend(previous);
	return NULL;
}

unsigned int kg_thread_count(unsigned int threads, size_t count)
{
	cpu_set_t cpus;

	if (!threads && !sched_getaffinity(0, sizeof(cpus), &cpus))
		threads = CPU_COUNT(&cpus);
	if (!threads)
		threads = 1;
	return min_t(size_t, count, min_t(unsigned int, threads, MAX_THREADS));
}

void kgost_parallel(size_t count, unsigned int threads,
		    void (*work)(size_t index, void *context), void *context)
{
	struct job job = { .count = count,
			   .backend = kgost_get_backend(),
			   .work = work,
			   .context = context };
	pthread_t others[MAX_THREADS];
	unsigned int started = 0;

	/*
	 * This thread also works, so all items are done even if no other
	 * starts.
	 */
	threads = kg_thread_count(threads, count);
	while (started + 1 < threads &&
	       !pthread_create(&others[started], NULL, worker, &job))
		started++;
	worker(&job);
	while (started)
		pthread_join(others[--started], NULL);
}
