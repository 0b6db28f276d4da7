// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Verifies many files on several threads, and delivers their reports in order. */
#include <pthread.h>
#include <stdlib.h>

#include "userspace/lib/base/settings.h"
#include "userspace/lib/integrity/ima.h"
#include "userspace/lib/verify/formats.h"
#include "userspace/lib/verify/verify.h"

/* Files are taken in rounds, which bounds the reports that wait for their turn. */
#define ROUND 4096

struct slot {
	bool ready;
	struct kgost_report *report;
};

struct batch {
	const struct kgost_verifier *verifier;
	void (*done)(size_t index, const struct kgost_report *report,
		     void *context);
	void *context;

	/* The present round. */
	struct kgost_paths files;
	size_t first; /* the caller's index of its first file */
	struct slot *slot;
	struct kgost_trust *ima_trust;

	pthread_mutex_t lock; /* guards the slots and what follows */
	size_t delivered; /* in this round */
	struct kgost_error worst;
};

static void deliver(struct batch *batch, size_t index,
		    struct kgost_report *report)
{
	pthread_mutex_lock(&batch->lock);
	batch->slot[index] = (struct slot){ true, report };
	while (batch->delivered < batch->files.count &&
	       batch->slot[batch->delivered].ready) {
		struct slot *next = &batch->slot[batch->delivered];
		const struct kgost_error *err =
			kgost_report_error(next->report);

		if (kg_is_worse(err, batch->worst.code ? &batch->worst : NULL))
			batch->worst = *err;
		if (batch->done)
			batch->done(batch->first + batch->delivered,
				    next->report, batch->context);
		kgost_report_free(next->report);
		*next = (struct slot){ 0 };
		batch->delivered++;
	}
	pthread_mutex_unlock(&batch->lock);
}

static void verify_one(size_t index, void *context)
{
	struct batch *batch = context;

	deliver(batch, index,
		kg_verify_path(batch->verifier, batch->files.path[index]));
}

static void ima_failed(size_t index, const struct kgost_error *why,
		       void *context)
{
	struct batch *batch = context;
	struct kg_check check;

	kg_check_init(&check, batch->verifier, batch->files.path[index]);
	kg_check_refuse(&check, KGOST_FORMAT_IMA, why->code, why);
	deliver(batch, index, check.report);
}

static void ima_hashed(size_t index, const struct kgost_ima_digsig *signature,
		       const u8 *digest, void *context)
{
	struct batch *batch = context;
	struct kg_check check;

	kg_check_init(&check, batch->verifier, batch->files.path[index]);
	kg_verify_ima_digest(&check, batch->ima_trust, signature, check.path,
			     digest);
	deliver(batch, index, check.report);
}

/* IMA's files are hashed side by side, which is much faster than one by one. */
static int verify_ima_round(struct batch *batch, unsigned int threads,
			    struct kgost_error *err)
{
	const struct kgost_ima_batch ima = {
		.files = &batch->files,
		.store = batch->verifier->ima_store,
		.threads = threads,
		.done = ima_failed,
		.context = batch,
	};
	int ret = kgost_verifier_copy_ima_trust(batch->verifier,
						&batch->ima_trust, err);

	if (!ret)
		ret = kg_ima_digest_files(&ima, ima_hashed, batch, err);
	kgost_trust_free(batch->ima_trust);
	return ret;
}

static bool names_stdin(char *const *paths, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!strcmp(paths[i], "-"))
			return true;
	return false;
}

/* Whether the files share a stream, or a demand that only verify_one() checks. */
static bool needs_one_by_one(const struct kgost_verifier *verifier,
			     char *const *paths, size_t count)
{
	return verifier->output || verifier->contents.count ||
	       names_stdin(paths, count) ||
	       (verifier->format == KGOST_FORMAT_IMA && verifier->ids.count);
}

static int verify_rounds(struct batch *batch, char *const *paths, size_t count,
			 unsigned int threads, struct kgost_error *err)
{
	const bool alone = needs_one_by_one(batch->verifier, paths, count);
	int ret = 0;

	for (; !ret && batch->first < count; batch->first += ROUND) {
		batch->files.path = (char **)paths + batch->first;
		batch->files.count = min_t(size_t, count - batch->first, ROUND);
		batch->delivered = 0;
		if (batch->verifier->format == KGOST_FORMAT_IMA && !alone)
			ret = verify_ima_round(batch, threads, err);
		else
			kgost_parallel(batch->files.count, alone ? 1 : threads,
				       verify_one, batch);
	}
	return ret;
}

int kgost_verify_files(const struct kgost_verifier *verifier,
		       char *const *paths, size_t count, unsigned int threads,
		       void (*done)(size_t index,
				    const struct kgost_report *report,
				    void *context),
		       void *context, struct kgost_error *err)
{
	struct batch batch = { .verifier = verifier,
			       .done = done,
			       .context = context,
			       .lock = PTHREAD_MUTEX_INITIALIZER };
	int previous, ret;

	if (!count)
		return kg_fail(err, KGOST_ARGUMENT,
			       "there is no file to verify");
	batch.slot = calloc(min_t(size_t, count, ROUND), sizeof(*batch.slot));
	if (!batch.slot)
		return kg_no_memory(err);
	previous = kg_use_verifier_backend(verifier);
	ret = verify_rounds(&batch, paths, count, threads, err);
	kg_swap_thread_backend(previous);
	free(batch.slot);
	if (ret || !batch.worst.code)
		return ret;
	return kg_fail_with(err, &batch.worst);
}
