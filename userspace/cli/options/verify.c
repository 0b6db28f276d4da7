// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/verify.h"

#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"
#include "userspace/cli/frame/summary.h"
#include "userspace/cli/options/cms_keys.h"
#include "userspace/cli/options/output.h"

struct printer {
	struct cli_report_style style;
	char *const *paths;
	size_t count;
	size_t printed;
	int status;
	struct cli_summary *summary; /* may be NULL */
};

struct cli_report_style cli_report_style(const struct cli_args *args)
{
	return (struct cli_report_style){
		.json = cli_flag(args, "json"),
		.verbose = cli_flag(args, "verbose"),
		.quiet = cli_flag(args, "quiet"),
		.mixed = !strcmp(args->command->name, "verify"),
	};
}

static void show_bytes(uint64_t done, uint64_t total,
		       void *context __attribute__((unused)))
{
	cli_progress(done, total);
}

static void print_report(size_t index, const struct kgost_report *report,
			 void *context)
{
	struct printer *p = context;

	p->status = cli_worst(p->status,
			      cli_print_report(&p->style, p->paths[index],
					       report, NULL));
	if (p->summary)
		cli_summary_add(p->summary, report);
	cli_progress(++p->printed, p->count);
}

static int verify_paths(const struct cli_args *args,
			struct kgost_verifier *verifier, char *const *paths,
			size_t count, struct cli_summary *summary)
{
	struct printer printer = { cli_report_style(args), paths,
				   .count = count, .summary = summary };
	struct kgost_error err;
	unsigned int threads;
	int ret;

	if (cli_jobs(args, &threads))
		return EXIT_TROUBLE;
	if (count == 1)
		kgost_verifier_set_progress(verifier, show_bytes, NULL);
	ret = kgost_verify_files(verifier, paths, count, threads, print_report,
				 &printer, &err);
	/* Any other failure is that of a report, which has been printed. */
	if (ret && printer.printed < count)
		return cli_worst(printer.status, cli_fail(NULL, &err));
	return printer.status;
}

int cli_verify_operands(const struct cli_args *args,
			struct kgost_verifier *verifier)
{
	static char *const standard_input[] = { "-" };

	if (!args->operands)
		return verify_paths(args, verifier, standard_input, 1, NULL);
	return verify_paths(args, verifier, args->operand, args->operands,
			    NULL);
}

int cli_verify_as(const struct cli_args *args, enum kgost_format format)
{
	struct kgost_verifier *verifier = cli_verifier(args, format);
	int status;

	if (!verifier)
		return EXIT_TROUBLE;
	status = cli_verify_operands(args, verifier);
	kgost_verifier_free(verifier);
	return status;
}

int cli_verify_as_recipient(const struct cli_args *args,
			    enum kgost_format format, cli_verify_step *verify)
{
	struct kgost_verifier *verifier;
	struct cli_cms_keys keys;
	int status;

	if (args->operands > 1 && cli_flag(args, "output"))
		return cli_usage(args, "-o takes the content of one message");
	verifier = cli_verifier(args, format);
	if (!verifier)
		return EXIT_TROUBLE;
	status = cli_cms_keys_load(args, &keys);
	if (!status) {
		kgost_verifier_set_keys(verifier, &keys.keys);
		status = verify(args, verifier);
	}
	kgost_verifier_free(verifier);
	cli_cms_keys_free(&keys);
	return status;
}

int cli_verify_batch(const struct cli_args *args,
		     struct kgost_verifier *verifier, struct cli_batch *batch)
{
	const struct cli_report_style style = cli_report_style(args);
	const bool summarize = batch->summarize && !style.json;
	const struct kgost_paths *files = &batch->files;
	struct cli_summary summary = { 0 };
	int status = EXIT_DONE;

	if (files->count)
		status = verify_paths(args, verifier, files->path, files->count,
				      summarize ? &summary : NULL);
	if (summarize && (!style.quiet || status || batch->status))
		cli_summary_print(&summary, batch->status != EXIT_DONE);
	cli_summary_free(&summary);
	return cli_worst(status, cli_batch_finish(batch));
}

/* The content of a detached signature must not take the signature's place. */
static int keep_detached(const struct cli_args *args, const char *path,
			 const struct kgost_report *report,
			 struct kgost_error *err)
{
	if (!report ||
	    !kgost_verdict_content(kgost_report_verdict_at(report, 0)))
		return 0;
	return cli_refuse_overwriting_input(args, path, err);
}

int cli_verify_and_save(const struct cli_args *args,
			struct kgost_verifier *verifier)
{
	const struct cli_report_style style = cli_report_style(args);
	const char *path = args->operands ? args->operand[0] : "-";
	struct kgost_report *report = NULL;
	struct kgost_sink *output;
	struct kgost_error err;
	int ret = cli_content_output_open(args, &output, &err);

	if (!ret) {
		kgost_verifier_set_output(verifier, output);
		kgost_verifier_set_progress(verifier, show_bytes, NULL);
		ret = kgost_verify_file(verifier, path, &report, &err);
		if (keep_detached(args, path, report, &err))
			ret = err.code;
	}
	ret = kgost_output_close(output, ret, &err);
	ret = cli_print_report(&style, path, report, ret ? &err : NULL);
	kgost_report_free(report);
	return ret;
}
