// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/hash.h>
#include <kgost/text.h>
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"
#include "userspace/cli/options/secret.h"

static int print_or_check(const struct cli_args *args, const char *path,
			  const uint8_t *mac, size_t size)
{
	const char *hex = cli_value(args, "check");
	char text[2 * KGOST_MAX_DIGEST + 1];
	struct kgost_buf wanted = { 0 };
	struct kgost_error err;
	int ret;

	if (!hex) {
		cli_line("%s  %s", kgost_hex(text, mac, size), path);
		return EXIT_DONE;
	}
	ret = kgost_unhex(hex, strlen(hex), &wanted, &err);
	if (ret || wanted.len != size)
		ret = kgost_fail(
			&err, KGOST_ARGUMENT,
			"--check takes the whole MAC, as %zu hexadecimal digits",
			2 * size);
	else if (!kgost_equal(mac, wanted.data, size))
		ret = kgost_fail(&err, KGOST_INVALID, "the MAC differs");
	kgost_buf_free(&wanted);
	return cli_verdict(path, ret, NULL, &err);
}

static int mac_file(const struct cli_args *args, struct kgost_hash *mac,
		    const char *path)
{
	uint8_t result[KGOST_MAX_DIGEST];
	struct kgost_source *input;
	struct kgost_error err;
	int ret = cli_input_open(&input, path, &err);

	if (!ret)
		ret = kgost_copy(input, kgost_hash_sink(mac), &err);
	if (!ret)
		ret = kgost_hash_final(mac, result, &err);
	cli_input_close(input);
	if (ret)
		return cli_fail(path, &err);
	return print_or_check(args, path, result, kgost_hash_result_size(mac));
}

static int run(const struct cli_args *args)
{
	const char *name = cli_value(args, "algorithm");
	const size_t files = args->operands ?: 1;
	struct kgost_buf key = { 0 };
	struct kgost_error err;
	int status = EXIT_DONE;
	int ret = cli_secret(args, &key, &err);

	for (size_t i = 0; !ret && i < files; i++) {
		const char *path = args->operands ? args->operand[i] : "-";
		struct kgost_hash *mac;

		ret = kgost_mac_new(&mac, name, key.data, key.len, &err);
		if (ret)
			break;
		if (!i && cli_flag(args, "verbose"))
			cli_note("%s: %s", name, kgost_hash_driver(mac));
		status = cli_worst(status, mac_file(args, mac, path));
		kgost_hash_free(mac);
	}
	kgost_buf_free(&key);
	return ret ? cli_fail(NULL, &err) : status;
}

COMMAND(mac) = {
	.name = "mac",
	.summary = "print or check the MACs of files",
	.operands = "[FILE...]",
	.details =
		"The names are the kernel's:\n"
		"\n"
		"  hmac           of streebog256, streebog512, gost94, gost94-test\n"
		"  cmac           of magma, kuznyechik\n"
		"  gost28147imit  with -tc26z, -cpa, -cpb, -cpc, -cpd, -test",
	.options = OPTIONS({ "algorithm", "NAME",
			     "such as hmac(streebog256) or gost28147imit-cpa",
			     .letter = 'a', .required = true },
			   OPT_SECRET,
			   { "check", "HEX", "compare with this MAC",
			     .letter = 'c' }),
	.example = "kgost mac -a 'cmac(kuznyechik)' --secret-file k report.pdf",
	.run = run,
};
