// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/report.h"

#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/advice.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/report_signers.h"
#include "userspace/cli/frame/report_xml.h"

/* Appends @text to @note, after @separator unless the note is empty. */
static void add(struct kgost_buf *note, const char *separator, const char *text)
{
	if (!note->len)
		separator = "";
	/* An "OK" must not be printed without what it leaves unchecked. */
	if (kgost_buf_append(note, separator, strlen(separator), NULL) ||
	    kgost_buf_append(note, text, strlen(text), NULL))
		exit(cli_out_of_memory());
}

static bool is_x509(const struct kgost_verdict *verdict)
{
	return kgost_verdict_format(verdict) == KGOST_FORMAT_CERTIFICATES ||
	       kgost_verdict_format(verdict) == KGOST_FORMAT_CRLS;
}

static bool is_cms(const struct kgost_verdict *verdict)
{
	return kgost_verdict_format(verdict) == KGOST_FORMAT_CMS ||
	       kgost_verdict_format(verdict) == KGOST_FORMAT_MAIL;
}

static bool is_for_kernel(const struct kgost_verdict *verdict)
{
	return kgost_verdict_format(verdict) == KGOST_FORMAT_MODULE ||
	       kgost_verdict_format(verdict) == KGOST_FORMAT_IMA;
}

static bool is_xml(const struct kgost_verdict *verdict)
{
	return kgost_verdict_format(verdict) == KGOST_FORMAT_XML;
}

static void add_notes(const struct cli_report_style *style,
		      const struct kgost_verdict *verdict,
		      struct kgost_buf *note)
{
	enum kgost_note first = KGOST_NOTE_NO_CHAIN;
	const char *text;

	/* The note on a request says what the file is already. */
	kgost_verdict_note_at(verdict, 0, &first);
	if (style->mixed && is_x509(verdict) &&
	    first != KGOST_NOTE_REQUEST_ONLY)
		add(note, "", kgost_kind_name(kgost_verdict_kind(verdict)));
	for (size_t i = 0; (text = kgost_verdict_note_at(verdict, i, NULL));
	     i++)
		add(note, "; ", text);
}

static void add_content_and_signers(const struct kgost_verdict *verdict,
				    struct kgost_buf *note)
{
	const struct kgost_signature *s;

	if (kgost_verdict_content(verdict)) {
		add(note, "; ", "checked ");
		add(note, "", kgost_verdict_content(verdict));
	}
	for (size_t i = 0; (s = kgost_verdict_signature_at(verdict, i)); i++) {
		if (kgost_signature_depth(s))
			continue;
		if (!i)
			add(note, "; ", "signed by ");
		add(note, i ? ", " : "",
		    kgost_cert_label(kgost_signature_cert(s)));
	}
}

static void print_first_line(const struct cli_report_style *style,
			     const struct kgost_verdict *verdict,
			     const struct kgost_error *err)
{
	const char *content = kgost_verdict_content(verdict);
	const char *file = kgost_verdict_file(verdict);
	struct cli_sentence sentence;
	struct kgost_buf note = { 0 };

	if (err && err->code == KGOST_INVALID && content) {
		cli_line("%s: FAILED: %s (checked %s)", file,
			 cli_explain(err, &sentence), content);
		return;
	}
	if (!err) {
		add_notes(style, verdict, &note);
		if (is_cms(verdict))
			add_content_and_signers(verdict, &note);
	}
	cli_verdict(file, err ? err->code : 0,
		    note.len ? (const char *)note.data : NULL, err);
	kgost_buf_free(&note);
}

static bool shows_signers(const struct cli_report_style *style,
			  const struct kgost_verdict *verdict)
{
	if (style->verbose)
		return is_cms(verdict) || is_for_kernel(verdict);
	if (style->mixed)
		return kgost_verdict_format(verdict) == KGOST_FORMAT_MAIL;
	return is_cms(verdict);
}

static void print_text(const struct cli_report_style *style,
		       const struct kgost_verdict *verdict,
		       const struct kgost_error *err)
{
	const struct kgost_cert *cert;

	print_first_line(style, verdict, err);
	if (shows_signers(style, verdict))
		cli_print_signers(verdict);
	if (is_xml(verdict) && !err)
		cli_print_xml_signatures(verdict);
	for (size_t i = 0;
	     style->verbose && (cert = kgost_verdict_chain_at(verdict, i)); i++)
		cli_line("  %zu: %s", i, kgost_cert_subject(cert));
}

/* The members that every verdict has. */
static json_t *json_result(const char *file, const struct kgost_error *err)
{
	json_t *tree = json_pack("{so sb}", "file", cli_json_text(file),
				 "valid", !err);
	struct cli_sentence sentence;

	if (err) {
		cli_json_set_text(tree, "reason", cli_explain(err, &sentence));
		cli_json_set_text(tree, "failure",
				  kgost_failure_name(kgost_error_failure(err)));
	}
	return tree;
}

static json_t *json_verdict(const struct cli_report_style *style,
			    const struct kgost_verdict *verdict,
			    const struct kgost_error *err)
{
	const struct kgost_cert *originator = kgost_verdict_originator(verdict);
	json_t *tree = json_result(kgost_verdict_file(verdict), err);
	struct kgost_buf note = { 0 };

	/* In XML that is not valid, some signature may still be. */
	if (!err || is_xml(verdict))
		add_notes(style, verdict, &note);
	cli_json_set_text(tree, "note", note.len ? (char *)note.data : NULL);
	kgost_buf_free(&note);
	cli_json_set_text(tree, "content", kgost_verdict_content(verdict));
	if (originator)
		json_object_set_new(tree, "originator",
				    cli_describe_cert(originator));
	if (is_cms(verdict) || is_for_kernel(verdict))
		json_object_set_new(tree, "signers", cli_json_signers(verdict));
	if (is_xml(verdict))
		json_object_set_new(tree, "signatures",
				    cli_json_xml_signatures(verdict));
	return tree;
}

/* @verdict is NULL if there is only an error to tell. */
static int print_verdict(const struct cli_report_style *style, const char *file,
			 const struct kgost_verdict *verdict,
			 const struct kgost_error *err)
{
	const int status = cli_status(err ? err->code : 0);

	if (style->quiet && !err)
		return status;
	if (!style->json) {
		if (verdict)
			print_text(style, verdict, err);
		else
			cli_fail(file, err);
		return status;
	}
	if (status == EXIT_TROUBLE)
		cli_fail(file, err);
	return cli_worst(status,
			 cli_json(verdict ? json_verdict(style, verdict, err) :
					    json_result(file, err)));
}

int cli_print_report(const struct cli_report_style *style, const char *path,
		     const struct kgost_report *report,
		     const struct kgost_error *late)
{
	const struct kgost_verdict *verdict;
	int status = EXIT_DONE;

	if (!report)
		return print_verdict(style, path, NULL,
				     late ?: kgost_report_error(report));
	for (size_t i = 0; (verdict = kgost_report_verdict_at(report, i)); i++)
		status = cli_worst(
			status,
			print_verdict(style, kgost_verdict_file(verdict),
				      verdict,
				      late ?: kgost_verdict_error(verdict)));
	return status;
}
