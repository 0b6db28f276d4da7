// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/keyfile.h"

static int run(const struct cli_args *args)
{
	const char *curve = cli_value(args, "curve") ?: "cryptopro-a";
	enum kgost_generation generation = KGOST_GENERATION_DEFAULT;
	struct kgost_error err;
	struct kgost_key *key;
	int status;

	if (cli_flag(args, "gost2001"))
		generation = KGOST_GENERATION_2001;
	if (kgost_key_generate(&key, generation, curve, &err))
		return cli_fail(NULL, &err);
	status = cli_allow_key(args, NULL, key);
	if (!status)
		status = cli_write_key(args, "pass", key, NULL);
	kgost_key_free(key);
	return status;
}

COMMAND(key_gen) = {
	.name = "key gen",
	.summary = "make a private key",
	.details =
		"The curves are cryptopro-a, -b, -c, -xcha and -xchb; tc26-256-a, -b, -c and\n"
		"-d; and tc26-512-a, -b and -c. With --legacy there are also test-256 and\n"
		"test-512; and, for GOST R 34.10-94, gost94-cryptopro-a, -b, -c, -d, -xcha,\n"
		"-xchb and -xchc, and gost94-test.\n"
		"\n"
		"The key is encrypted if a password is given.",
	.options = OPTIONS({ "curve", "NAME",
			     .help = "the curve; the default is cryptopro-a" },
			   { "gost2001",
			     .help = "make a GOST R 34.10-2001 key" },
			   OPT_LEGACY, OPT_PASSWORD, OPT_PROTECTION,
			   OPT_KEY_DER, OPT_OUTPUT),
	.example = "kgost key gen --curve tc26-256-a -o my.key",
	.run = run,
};
