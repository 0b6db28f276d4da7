// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"
#include "userspace/cli/options/cms_keys.h"
#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/options/cms_recipients.h"
#include "userspace/cli/options/secret.h"

static int encrypt_for_recipients(const struct cli_args *args,
				  const char *cipher)
{
	struct cli_cms_recipients recipients;
	struct cli_cms_files f;
	int status = cli_cms_recipients_load(args, true, &recipients);

	if (!status) {
		int ret = cli_cms_open(&f, args, true);

		if (!ret)
			ret = kgost_cms_encrypt(&recipients.how, cipher, f.in,
						f.out, &f.err);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_recipients_free(&recipients);
	return status;
}

static int encrypt_with_secret(const struct cli_args *args, const char *cipher)
{
	struct cli_cms_keys keys;
	struct cli_cms_files f;
	int status;

	if (cli_cms_flags(args) || cli_flag(args, "key") ||
	    cli_flag(args, "wrap"))
		return cli_usage(
			args, "the options about recipients go only with --to");
	status = cli_cms_keys_load(args, &keys);
	if (!status) {
		int ret = cli_cms_open(&f, args, true);

		if (!ret)
			ret = kgost_cms_encrypt_secret(&keys.secret, cipher,
						       f.in, f.out, &f.err);
		status = cli_cms_close(&f, ret);
	}
	cli_cms_keys_free(&keys);
	return status;
}

static int run(const struct cli_args *args)
{
	const char *cipher = cli_value(args, "cipher");

	if (cli_flag(args, "to") == cli_has_secret(args))
		return cli_usage(
			args,
			"give either recipients with --to, or a secret key");
	if (cli_flag(args, "to"))
		return encrypt_for_recipients(args, cipher);
	return encrypt_with_secret(args, cipher);
}

COMMAND(cms_encrypt) = {
	.name = "cms encrypt",
	.summary = "encrypt a file for recipients, or under a secret key",
	.operands = "[FILE]",
	.details =
		"With --to the result is an EnvelopedData; with a 32-byte secret key, an\n"
		"EncryptedData. A recipient's certificate is taken as it is: check it first\n"
		"with `kgost cert verify`.\n"
		"\n"
		"Only the -omac ciphers notice a change to the message. But OpenSSL's gost\n"
		"engine 3.0.1 decrypts Kuznyechik wrongly past about 4 KB and Magma past 1 KB,\n"
		"and BouncyCastle has neither: for such recipients use --cipher gost28147.",
	.options = OPTIONS(OPT_CMS_TO(false), OPT_CMS_CIPHER, OPT_CMS_SENDER,
			   OPT_SECRET, OPT_PEM, OPT_OUTPUT),
	.example =
		"kgost cms encrypt --to bob.crt --to my.crt a.pdf -o a.pdf.p7m",
	.run = run,
};
