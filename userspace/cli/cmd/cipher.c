// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/cipher.h>
#include <kgost/text.h>
#include <stdio.h>
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/secret.h"

static int transform(const struct cli_args *args,
		     const struct kgost_cipher_params *params)
{
	const char *path = cli_input_path(args);
	struct kgost_sink *output = NULL, *cipher = NULL;
	struct kgost_source *input;
	struct kgost_error err;
	int ret;

	if (cli_input_open(&input, path, &err))
		return cli_fail(path, &err);
	ret = kgost_output_open(&output, cli_output_path(args), 0, &err);
	if (!ret)
		ret = kgost_cipher_open(&cipher, params, output, &err);
	if (!ret && cli_flag(args, "verbose"))
		cli_note("%s: %s", params->name, kgost_cipher_driver(cipher));
	if (!ret)
		ret = kgost_copy(input, cipher, &err);
	ret = kgost_cipher_close(cipher, ret, &err);
	ret = kgost_output_close(output, ret, &err);
	cli_input_close(input);
	return cli_result(cipher ? path : NULL, ret, &err);
}

#define NAME_SIZE 64

/* Gives the algorithm's name, which may be written in @buffer; or NULL. */
static const char *algorithm_name(const struct cli_args *args,
				  char buffer[NAME_SIZE])
{
	const char *name = cli_value(args, "algorithm");
	const char *cipher = name + strcspn(name, "(");

	if (!cli_flag(args, "no-meshing") ||
	    !strncmp(name, "cfb-unmeshed(", strlen("cfb-unmeshed(")))
		return name;
	if (strncmp(name, "cfb(", strlen("cfb("))) {
		cli_usage(args, "--no-meshing is only for CFB");
		return NULL;
	}
	snprintf(buffer, NAME_SIZE, "cfb-unmeshed%s", cipher);
	return buffer;
}

static int run(const struct cli_args *args, bool decrypt)
{
	const char *hex = cli_value(args, "iv");
	struct kgost_buf key = { 0 }, iv = { 0 };
	struct kgost_error err;
	uint64_t section = 0;
	char buffer[NAME_SIZE];
	const char *name = algorithm_name(args, buffer);
	int status;

	if (!name)
		return EXIT_TROUBLE;
	status = cli_number(args, "section", 1, UINT32_MAX, &section);
	if (!status && hex && kgost_unhex(hex, strlen(hex), &iv, &err))
		status = cli_fail("--iv", &err);
	if (!status && cli_secret(args, &key, &err))
		status = cli_fail(NULL, &err);
	if (!status) {
		const struct kgost_cipher_params params = {
			.name = name,
			.decrypt = decrypt,
			.key = key.data,
			.key_len = key.len,
			.iv = iv.data,
			.iv_len = iv.len,
			.section = section,
		};

		status = transform(args, &params);
	}
	kgost_buf_free(&key);
	kgost_buf_free(&iv);
	return status;
}

static int run_encrypt(const struct cli_args *args)
{
	return run(args, false);
}

static int run_decrypt(const struct cli_args *args)
{
	return run(args, true);
}

static const struct cli_option options[] = {
	{ "algorithm", "NAME", "a mode and a cipher, such as ctr(kuznyechik)",
	  .letter = 'a', .required = true },
	OPT_SECRET,
	{ "iv", "HEX", .help = "the initialisation vector" },
	{ "section", "BYTES",
	  .help = "for CTR-ACPKM, how often the key changes" },
	{ "no-meshing",
	  .help = "for CFB, keep one key throughout, as the kernel's cfb template does" },
	OPT_OUTPUT,
	{ 0 },
};

static const char details[] =
	"This is the bare primitive: it adds no padding and detects no change. To\n"
	"protect a file, use 'kgost cms encrypt'. The names are the kernel's:\n"
	"\n"
	"  ecb, cbc, cfb, cnt        of gost28147-tc26z, -cpa, -cpb, -cpc, -cpd, -test\n"
	"  ecb, cbc, ctr, ctr-acpkm  of magma, kuznyechik\n"
	"  xts                       of kuznyechik";

COMMAND(cipher_encrypt) = {
	.name = "cipher encrypt",
	.summary = "encrypt with a raw cipher",
	.operands = "[FILE]",
	.details = details,
	.options = options,
	.example =
		"kgost cipher encrypt -a 'ctr(magma)' --secret-file k --iv 12345678 a -o a.enc",
	.run = run_encrypt,
};

COMMAND(cipher_decrypt) = {
	.name = "cipher decrypt",
	.summary = "decrypt with a raw cipher",
	.operands = "[FILE]",
	.details = details,
	.options = options,
	.example =
		"kgost cipher decrypt -a 'ctr(magma)' --secret-file k --iv 12345678 a.enc -o a",
	.run = run_decrypt,
};
