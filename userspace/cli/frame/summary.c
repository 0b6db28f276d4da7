// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/summary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/frame/print.h"

#define LINE_SIZE 512

struct cli_signer_count {
	struct kgost_cert *cert;
	char *id; /* an old key and a new one often have the same name */
	size_t files;
};

void cli_print_counts(const struct cli_count *counts, size_t kinds,
		      bool incomplete)
{
	char line[LINE_SIZE] = "";
	size_t total = 0, len = 0;

	for (size_t i = 0; i < kinds && len < sizeof(line); i++) {
		if (!counts[i].files)
			continue;
		len += snprintf(line + len, sizeof(line) - len, "%s%zu %s",
				total ? ", " : "", counts[i].files,
				counts[i].words);
		total += counts[i].files;
	}
	if (total)
		cli_note("%zu file%s: %s%s", total, total == 1 ? "" : "s", line,
			 incomplete ?
				 "; some paths were left out, with errors" :
				 "");
}

static void count_signer(struct cli_summary *summary,
			 const struct kgost_signature *signature)
{
	const struct kgost_cert *cert = kgost_signature_cert(signature);
	struct cli_signer_count *list = summary->signer;
	char *id;

	for (size_t i = 0; i < summary->signers; i++) {
		if (kgost_cert_same(list[i].cert, cert)) {
			list[i].files++;
			return;
		}
	}
	id = strdup(kgost_signature_field(signature, KGOST_FIELD_ID));
	list = reallocarray(list, summary->signers + 1, sizeof(*list));
	if (!id || !list)
		exit(cli_out_of_memory());
	list[summary->signers++] =
		(struct cli_signer_count){ kgost_cert_ref(cert), id, 1 };
	summary->signer = list;
}

void cli_summary_add(struct cli_summary *summary,
		     const struct kgost_report *report)
{
	const struct kgost_error *err = kgost_report_error(report);

	if (!err) {
		summary->good++;
		count_signer(summary,
			     kgost_verdict_signature_at(
				     kgost_report_verdict_at(report, 0), 0));
	} else if (err->code != KGOST_INVALID) {
		summary->not_checked++;
	} else if (kgost_error_failure(err) == KGOST_FAILURE_UNSIGNED) {
		summary->not_signed++;
	} else if (kgost_error_failure(err) == KGOST_FAILURE_BAD_SIGNATURE) {
		summary->wrong++;
	} else {
		summary->untrusted++;
	}
}

void cli_summary_print(const struct cli_summary *summary, bool incomplete)
{
	const struct cli_count counts[] = {
		{ summary->good, "good" },
		{ summary->not_signed, "not signed" },
		{ summary->wrong, "with a wrong signature" },
		{ summary->untrusted, "not trusted" },
		{ summary->not_checked, "not checked" },
	};

	cli_print_counts(counts, sizeof(counts) / sizeof(*counts), incomplete);
	for (size_t i = 0; i < summary->signers; i++)
		cli_note("%zu signed by '%s' (%s)", summary->signer[i].files,
			 kgost_cert_label(summary->signer[i].cert),
			 summary->signer[i].id);
}

void cli_summary_free(struct cli_summary *summary)
{
	for (size_t i = 0; i < summary->signers; i++) {
		kgost_cert_free(summary->signer[i].cert);
		free(summary->signer[i].id);
	}
	free(summary->signer);
}
