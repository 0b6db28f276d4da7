// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/cms_files.h"

static int with_recipients(const struct cli_args *args, const char *cipher)
{
	struct cli_cms_recipients recipients;
	struct cli_cms_files f;
	int ret = cli_cms_recipients_load(args, true, &recipients);

	if (!ret) {
		ret = cli_cms_open(&f, args, true);
		ret = ret   ?:
			      kgost_cms_encrypt(&recipients.how, cipher, f.in,
						f.out, &f.err);
		ret = cli_cms_close(&f, ret);
	}
	cli_cms_recipients_free(&recipients);
	return ret;
}

static int with_secret(const struct cli_args *args, const char *cipher)
{
	struct cli_cms_keys keys;
	struct cli_cms_files f;
	int ret;

	if (cli_cms_flags(args) || cli_flag(args, "key") ||
	    cli_flag(args, "wrap"))
		return cli_usage(
			args, "the options about recipients go only with --to");
	ret = cli_cms_keys_load(args, &keys);
	if (!ret) {
		ret = cli_cms_open(&f, args, true);
		ret = ret   ?:
			      kgost_cms_encrypt_secret(&keys.secret, cipher,
						       f.in, f.out, &f.err);
		ret = cli_cms_close(&f, ret);
	}
	cli_cms_keys_free(&keys);
	return ret;
}

static int run(const struct cli_args *args)
{
	const char *cipher = cli_value(args, "cipher");

	if (cli_flag(args, "to") == cli_cms_has_secret(args))
		return cli_usage(
			args,
			"give either recipients with --to, or a secret key");
	return cli_flag(args, "to") ? with_recipients(args, cipher) :
				      with_secret(args, cipher);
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
