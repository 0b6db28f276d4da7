// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/module_edit.h"

#include <kgost/failure.h>
#include <string.h>
#include <sys/stat.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"

struct kgost_module_editor *cli_module_editor(const struct cli_args *args)
{
	struct kgost_module_editor *editor;
	struct kgost_error err;
	int64_t seconds = -1;

	if (cli_source_date_epoch(&seconds))
		return NULL;
	if (kgost_module_editor_new(&editor, &err)) {
		cli_fail(NULL, &err);
		return NULL;
	}
	if (seconds >= 0)
		kgost_module_editor_set_time(editor, seconds);
	kgost_module_editor_set_built_in(editor, cli_flag(args, "built-in"));
	return editor;
}

static bool is_operand(const struct cli_args *args, const char *path)
{
	for (size_t i = 0; i < args->operands; i++)
		if (!strcmp(args->operand[i], path))
			return true;
	return false;
}

struct run {
	struct cli_batch batch;
	/* The batch prints a note as it does an error, and counts it as one. */
	int status;
};

/* A module that was asked for by name is never passed over. */
static void report(size_t index, const struct kgost_error *why, bool harmless,
		   void *context)
{
	struct run *run = context;
	struct cli_batch *batch = &run->batch;
	struct kgost_error note;

	if (harmless && !is_operand(batch->args, batch->files.path[index])) {
		note = *why;
		kgost_fail_in(&note, note.code, "left as it is");
		why = &note;
	} else if (why) {
		pthread_mutex_lock(&batch->lock);
		run->status = cli_worst(run->status, cli_status(why->code));
		pthread_mutex_unlock(&batch->lock);
	}
	cli_batch_report(index, why, batch);
}

static int edit_one(const struct cli_args *args,
		    const struct kgost_module_editor *editor,
		    struct kgost_error *err)
{
	const char *path = args->operand[0],
		   *output = cli_value(args, "output");
	struct kgost_buf der = { 0 };
	int ret;

	if (!cli_flag(args, "detached"))
		return kgost_module_edit(editor, path, output, err);
	ret = kgost_module_edit_detached(editor, path, &der, err);
	if (!ret)
		ret = kgost_write_file(output, 0, der.data, der.len, err);
	kgost_buf_free(&der);
	return ret;
}

int cli_edit_modules(const struct cli_args *args,
		     const struct kgost_module_editor *editor, const char *done)
{
	const bool one = cli_flag(args, "output") ||
			 cli_flag(args, "signature");
	struct run run = { .batch.done = done };
	struct cli_batch *batch = &run.batch;
	struct kgost_error err;
	struct stat st;

	if (one && (args->operands > 1 ||
		    (!stat(args->operand[0], &st) && S_ISDIR(st.st_mode))))
		return cli_usage(args, "-o and --signature take one module");
	cli_add_modules(batch, args);
	if (cli_batch_start(batch, args) || !batch->files.count)
		return cli_batch_finish(batch);
	run.status = batch->status;
	if (one)
		report(0, edit_one(args, editor, &err) ? &err : NULL, false,
		       &run);
	else if (kgost_module_edit_files(editor, &batch->files, batch->threads,
					 report, &run, &err))
		run.status = cli_fail(NULL, &err);
	batch->status = run.status;
	return cli_batch_finish(batch);
}
