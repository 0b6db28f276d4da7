// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/cms_keys.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/smime.h"

static int decrypt(const struct cli_smime *smime, const char *path,
		   const struct kgost_cms_keys *keys, struct kgost_buf *text,
		   struct kgost_error *err)
{
	enum kgost_smime_protection inner;
	struct kgost_smime_mail *mail;
	struct kgost_memory_sink sink;
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = smime->kgost_smime_mail_read(&mail, input, err);
	kgost_input_close(input);
	if (ret)
		return ret;
	ret = smime->kgost_smime_decrypt(
		mail, keys, kgost_memory_sink_init(&sink, text), &inner, err);
	smime->kgost_smime_mail_free(mail);
	if (!ret && inner == KGOST_SMIME_SIGNED)
		cli_note(
			"%s: the mail inside is signed, and that is not checked here; 'kgost smime verify --key' does both",
			path);
	return ret;
}

static int decrypt_and_save(const struct cli_smime *smime,
			    const struct cli_args *args,
			    const struct kgost_cms_keys *keys)
{
	const char *path = cli_input_path(args);
	const char *directory = cli_value(args, "extract");
	struct kgost_buf text = { 0 };
	struct kgost_error err;
	int ret = decrypt(smime, path, keys, &text, &err);

	if (!ret && directory)
		ret = smime->kgost_smime_extract(text.data, text.len, directory,
						 &err);
	if (!ret && (!directory || cli_flag(args, "output")))
		ret = kgost_write_file(cli_output_path(args), 0, text.data,
				       text.len, &err);
	kgost_buf_free(&text);
	return cli_result(path, ret, &err);
}

static int run(const struct cli_args *args)
{
	struct kgost_error err;
	const struct cli_smime *smime = cli_smime_import(&err);
	struct cli_cms_keys keys;
	int status;

	if (!smime)
		return cli_fail(NULL, &err);
	status = cli_cms_keys_load(args, &keys);
	if (!status)
		status = decrypt_and_save(smime, args, &keys.keys);
	cli_cms_keys_free(&keys);
	return status;
}

COMMAND(smime_decrypt) = {
	.name = "smime decrypt",
	.summary = "open an encrypted mail",
	.operands = "[FILE]",
	.details =
		"The result is a mail again: the header, with the body that was inside.\n"
		"Nothing is written if the MAC fails.",
	.options = OPTIONS(OPT_KEY, OPT_CMS_RECIPIENT_CERT, OPT_EXTRACT,
			   OPT_OUTPUT),
	.example =
		"kgost smime decrypt --key my.key letter.eml --extract letter",
	.run = run,
};
