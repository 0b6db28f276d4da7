// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/verify/check.h"

#include <stdlib.h>
#include <time.h>

#include "userspace/lib/base/memory.h"

void kg_check_init(struct kg_check *check,
		   const struct kgost_verifier *verifier, const char *path)
{
	*check = (struct kg_check){
		.verifier = verifier,
		.path = path ?: "-",
		.is_stdin = path && !strcmp(path, "-"),
		.trust = *verifier->trust,
		.kernel_trust = kg_kernel_view(verifier->trust),
		.report = calloc(1, sizeof(*check->report)),
	};
	if (!verifier->trust->time_is_set)
		check->trust.time = time(NULL);
}

void kg_check_add(struct kg_check *check, struct kgost_verdict *verdict,
		  int code, const struct kgost_error *err)
{
	struct kgost_report *report = check->report;
	struct kgost_verdict *slot = NULL;

	if (!verdict->file)
		verdict->file = kg_verdict_copy(verdict, check->path);
	kg_verdict_finish(verdict, code, err);
	/* A verdict that lacks some of its fields is never shown. */
	if (report && !verdict->out_of_memory)
		slot = kg_array_push(report->verdict, report->verdicts);
	if (slot) {
		*slot = *verdict;
		return;
	}
	kg_verdict_clear(verdict);
	kgost_report_free(report);
	check->report = NULL;
}

void kg_check_refuse(struct kg_check *check, enum kgost_format format, int code,
		     const struct kgost_error *err)
{
	struct kgost_verdict verdict = { .format = format };

	kg_check_add(check, &verdict, code, err);
}

int kg_check_demands(const struct kg_check *check, enum kgost_kind kind,
		     struct kgost_error *err)
{
	const struct kgost_verifier *verifier = check->verifier;

	if (kind == KGOST_KIND_XML)
		return 0;
	if (verifier->ids.count)
		return kg_fail(err, KGOST_ARGUMENT,
			       "only XML has elements with ids, and this is %s",
			       kgost_kind_name(kind));
	if (!verifier->contents.count)
		return 0;
	/* Any other kind would pass without the content having been read. */
	if (kind != KGOST_KIND_SIGNED_DATA && kind != KGOST_KIND_IMA_SIGNATURE)
		return kg_advise(
			err, KGOST_REMEDY_OMIT_CONTENT,
			kg_fail(err, KGOST_ARGUMENT,
				"content goes with a detached signature, and this is %s",
				kgost_kind_name(kind)));
	if (verifier->contents.count > 1)
		return kg_fail(err, KGOST_ARGUMENT,
			       "only an XML signature can cover several files");
	return 0;
}

static void report_progress(const struct kg_input *input, u64 done, u64 total)
{
	const struct kgost_verifier *verifier = input->verifier;

	if (verifier->progress)
		verifier->progress(done, total, verifier->progress_context);
}

static int input_read(struct kgost_source *source, void *data, size_t len,
		      size_t *got, struct kgost_error *err)
{
	struct kg_input *input = container_of(source, struct kg_input, source);
	const int ret = input->file->read(input->file, data, len, got, err);

	input->done += *got;
	report_progress(input, input->done, source->size);
	return ret;
}

static int input_rewind(struct kgost_source *source, struct kgost_error *err)
{
	struct kg_input *input = container_of(source, struct kg_input, source);

	input->done = 0;
	return input->file->rewind(input->file, err);
}

int kg_input_open(struct kg_input *input, const struct kg_check *check,
		  const char *path, struct kgost_error *err)
{
	const int ret = kgost_input_open(&input->file, path, err);

	if (ret)
		return ret;
	input->verifier = check->verifier;
	input->source.read = input_read;
	input->source.rewind = input->file->rewind ? input_rewind : NULL;
	input->source.size = input->file->size;
	return 0;
}

void kg_input_close(struct kg_input *input)
{
	if (input->verifier)
		report_progress(input, 0, 0);
	kgost_input_close(input->file);
}
