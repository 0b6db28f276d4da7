// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/report.h"
#include "userspace/cli/options/cms_keys.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/smime.h"
#include "userspace/cli/options/trust.h"
#include "userspace/cli/options/verify.h"

static int verify_and_extract(const struct cli_smime *smime,
			      const struct cli_args *args,
			      struct kgost_verifier *verifier, const char *path)
{
	const struct cli_report_style style = cli_report_style(args);
	const char *directory = cli_value(args, "extract");
	struct kgost_report *report = NULL;
	struct kgost_sink *output = NULL;
	struct kgost_buf entity = { 0 };
	struct kgost_memory_sink sink;
	struct kgost_error err;
	int status, ret = 0;

	if (cli_flag(args, "output"))
		ret = cli_content_output_open(args, &output, &err);
	kgost_verifier_set_output(verifier,
				  kgost_memory_sink_init(&sink, &entity));
	if (!ret)
		ret = kgost_verify_file(verifier, path, &report, &err);
	kgost_verifier_set_output(verifier, NULL);
	if (!ret && output)
		ret = output->write(output, entity.data, entity.len, &err);
	if (!ret)
		ret = smime->kgost_smime_extract(entity.data, entity.len,
						 directory, &err);
	ret = kgost_output_close(output, ret, &err);
	status = cli_print_report(&style, path, report, ret ? &err : NULL);
	kgost_report_free(report);
	kgost_buf_free(&entity);
	return status;
}

/* The mails are taken one at a time, so that their files get predictable names. */
static int extract_each(const struct cli_args *args,
			struct kgost_verifier *verifier)
{
	struct kgost_error err;
	const struct cli_smime *smime = cli_smime_import(&err);
	int status = EXIT_DONE;

	if (!smime)
		return cli_fail(NULL, &err);
	if (!args->operands)
		return verify_and_extract(smime, args, verifier, "-");
	for (size_t i = 0; i < args->operands; i++)
		status = cli_worst(status,
				   verify_and_extract(smime, args, verifier,
						      args->operand[i]));
	return status;
}

static int verify(const struct cli_args *args, struct kgost_verifier *verifier)
{
	if (cli_flag(args, "extract"))
		return extract_each(args, verifier);
	if (cli_flag(args, "output"))
		return cli_verify_and_save(args, verifier);
	return cli_verify_operands(args, verifier);
}

static int run(const struct cli_args *args)
{
	return cli_verify_as_recipient(args, KGOST_FORMAT_MAIL, verify);
}

COMMAND(smime_verify) = {
	.name = "smime verify",
	.summary = "check signed mail",
	.operands = "[FILE...]",
	.details =
		"With --key, an encrypted mail is opened first. If the signers' certificates\n"
		"have addresses, one must be that of From or Sender. Other header fields, such\n"
		"as Subject, are not signed. Nothing is written unless the mail is valid.",
	.options = OPTIONS(OPT_VERIFY, OPT_CMS_RECIPIENT_KEY, OPT_EXTRACT,
			   { "output", "FILE", "write the signed part here",
			     .letter = 'o' }),
	.example =
		"kgost smime verify --trust ca.crt letter.eml --extract letter",
	.run = run,
};
