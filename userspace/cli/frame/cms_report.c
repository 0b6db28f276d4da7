// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/cms_report.h"

#include <kgost/text.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/frame/describe_cms.h"

/* What follows "OK": clauses, between semicolons. */
struct note {
	char text[2048];
};

__attribute__((format(printf, 3, 4))) static void
add(struct note *note, const char *separator, const char *format, ...)
{
	size_t len = strlen(note->text);
	va_list args;

	snprintf(note->text + len, sizeof(note->text) - len, "%s",
		 len ? separator : "");
	len = strlen(note->text);
	va_start(args, format);
	vsnprintf(note->text + len, sizeof(note->text) - len, format, args);
	va_end(args);
}

/* What is left unchecked comes first, so that no long name can push it out. */
static const char *summarize(const struct cli_cms_report *report,
			     const struct kgost_cms_info *info,
			     struct note *note)
{
	const char *unchecked = cli_trust_note(report->trust);
	bool first = true;

	note->text[0] = 0;
	if (info->kind == KGOST_KIND_SIGNED_DATA && unchecked)
		add(note, "; ", "%s", unchecked);
	else if (info->kind == KGOST_KIND_DIGESTED_DATA)
		add(note, "; ", "a digest only: nobody has signed it");
	else if (info->originator)
		add(note, "; ", "a MAC under a key agreed with %s",
		    kgost_cert_label(info->originator));
	else if (info->kind == KGOST_KIND_AUTHENTICATED_DATA)
		add(note, "; ", "a MAC only: the sender is not known");
	if (report->content)
		add(note, "; ", "checked %s", report->content);
	for (size_t i = 0; i < info->signatures; i++) {
		if (info->signature[i].depth)
			continue;
		add(note, first ? "; " : ", ", "%s%s",
		    first ? "signed by " : "",
		    kgost_cert_label(info->signature[i].cert));
		first = false;
	}
	return note->text;
}

static void print_verdict(int indent, const char *what, const char *good,
			  const char *bad,
			  const struct kgost_cms_verdict *verdict)
{
	const char *word = verdict->code ? bad : good;

	cli_line("%*s%s: %s%s%s", indent, "", what,
		 verdict->checked ? word : "not checked",
		 verdict->reason ? ": " : "", verdict->reason ?: "");
}

static void print_signature(const struct kgost_cms_signature *s, size_t number)
{
	const char *who = s->cert ? kgost_cert_subject(s->cert) : s->id;
	const int indent = 4 + 2 * s->depth;
	char time[KGOST_TIME_TEXT_SIZE];

	if (s->depth)
		cli_line("%*scountersigner: %s", indent - 2, "", who);
	else
		cli_line("  signer %zu: %s", number, who);
	if (s->cert)
		cli_line("%*scertificate: %s", indent, "", s->id);
	cli_line("%*stime: %s%s", indent, "",
		 s->has_time ? kgost_time_text(time, s->time) : "not stated",
		 s->has_timestamp ? " (its time stamp is not checked)" : "");
	cli_line("%*salgorithm: %s; digest %s", indent, "", s->algorithm,
		 s->digest);
	print_verdict(indent, "signature", "valid", "INVALID", &s->signature);
	print_verdict(indent, "trust", "trusted", "NOT TRUSTED", &s->trust);
}

static bool was_judged(const struct kgost_cms_info *info)
{
	return info && info->signatures &&
	       (info->signature->signature.checked ||
		info->signature->signature.code);
}

static int report_json(const struct cli_cms_report *report,
		       const struct kgost_cms_info *info, int code,
		       const struct kgost_error *err)
{
	json_t *tree = cli_json_verdict(report->path, code, err);

	if (report->content)
		json_object_set_new(tree, "content",
				    cli_json_text(report->content));
	if (info && info->originator)
		json_object_set_new(tree, "originator",
				    cli_describe_cert(info->originator));
	json_object_set_new(tree, "signers",
			    was_judged(info) ? cli_describe_signatures(info) :
					       json_array());
	return cli_json_report(tree, report->path, code, err);
}

int cli_cms_report(const struct cli_cms_report *report,
		   const struct kgost_cms *cms, int code,
		   const struct kgost_error *err)
{
	const struct kgost_cms_info *info = cms ? kgost_cms_info(cms) : NULL;
	struct kgost_error why;
	struct note note;
	size_t number = 0;
	int status;

	if (cli_flag(report->args, "json"))
		return report_json(report, info, code, err);
	if (code == KGOST_INVALID && report->content) {
		kgost_fail(&why, code, "%s (checked %s)", err->message,
			   report->content);
		err = &why;
	}
	status = cli_verdict(
		report->path, code,
		code || !info ? NULL : summarize(report, info, &note), err);
	if (!was_judged(info) ||
	    (report->brief && !cli_flag(report->args, "verbose")))
		return status;
	for (size_t i = 0; i < info->signatures; i++) {
		number += !info->signature[i].depth;
		print_signature(&info->signature[i], number);
	}
	return status;
}

int cli_cms_content_output(const struct cli_args *args, struct kgost_sink **out,
			   struct kgost_error *err)
{
	const char *path = cli_value(args, "output");
	int ret;

	*out = NULL;
	if (!path)
		return 0;
	ret = kgost_output_open(out, path, 0, err);
	if (!ret && (!strcmp(path, "-") || !strcmp(path, "/dev/stdout")) &&
	    dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
		ret = kgost_fail(err, KGOST_IO, "standard error is closed");
	return ret;
}

static int check(struct cli_cms_report *report, struct kgost_cms *cms,
		 const struct kgost_cms_keys *keys,
		 struct cli_cms_content *content, struct kgost_error *err)
{
	struct kgost_cms_checks checks = { report->trust, KGOST_PURPOSE_SIGN,
					   *keys };
	const bool detached = kgost_cms_info(cms)->detached;
	struct kgost_sink *out = NULL;
	int ret;

	/* The default anchors are for signatures; a MAC is judged on request. */
	if (kgost_cms_info(cms)->kind == KGOST_KIND_AUTHENTICATED_DATA &&
	    !cli_flag(report->args, "trust"))
		checks.trust = NULL;
	if (report->content)
		ret = cli_input_open(&content->source, report->content, err);
	else
		ret = cli_cms_content_open(content, report->args, report->path,
					   detached, err);
	report->content = report->content ?: content->path;
	if (!ret && detached)
		ret = cli_cms_spare(report->args, report->path, err);
	ret = ret ?: cli_cms_content_output(report->args, &out, err);
	ret = ret ?: kgost_cms_verify(cms, &checks, content->source, out, err);
	if (ret == KGOST_ARGUMENT && detached && !report->content)
		kgost_fail(err, ret, "%s; give it with --content",
			   err->message);
	return kgost_output_close(out, ret, err);
}

int cli_cms_verify(struct cli_cms_report *report, struct kgost_source *source,
		   const struct kgost_cms_keys *keys)
{
	struct cli_cms_content content = { 0 };
	struct kgost_error err;
	struct kgost_cms *cms;
	int ret = kgost_cms_open(&cms, source, &err);

	ret = ret ?: check(report, cms, keys, &content, &err);
	cli_input_close(content.source);
	ret = cli_cms_report(report, cms, ret, &err);
	kgost_cms_free(cms);
	report->content = NULL;
	return ret;
}

int cli_cms_verify_each(const struct cli_args *args,
			cli_cms_verify_file *verify_file)
{
	struct kgost_trust *trust;
	struct cli_cms_keys keys;
	int status, worst = 0;

	if (args->operands > 1 && cli_flag(args, "output"))
		return cli_usage(args, "-o takes the content of one message");
	status = cli_trust(args, &trust);
	if (status)
		return status;
	status = cli_cms_keys_load(args, &keys);
	for (size_t i = 0; !status && i < (args->operands ?: 1); i++) {
		const char *path = args->operands ? args->operand[i] : "-";

		worst = cli_worst(worst,
				  verify_file(args, path, trust, &keys.keys));
	}
	cli_cms_keys_free(&keys);
	kgost_trust_free(trust);
	return status ?: worst;
}
