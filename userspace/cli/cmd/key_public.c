// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/keyfile.h"
#include "userspace/cli/options/output.h"

static int run(const struct cli_args *args)
{
	const char *label = cli_flag(args, "der") ? NULL : "PUBLIC KEY";
	struct kgost_buf der = { 0 };
	struct kgost_error err;
	struct kgost_key *key;
	int status = cli_key_load(args, cli_value(args, "key"), &key, NULL);

	if (status)
		return status;
	if (kgost_key_write_public(key, &der, &err))
		status = cli_fail(NULL, &err);
	else
		status = cli_write_object(args, label, &der, 0);
	kgost_buf_free(&der);
	kgost_key_free(key);
	return status;
}

COMMAND(key_public) = {
	.name = "key public",
	.summary = "write the public half of a key",
	.options = OPTIONS(OPT_KEY, OPT_KEY_DER, OPT_OUTPUT),
	.example = "kgost key public --key my.key -o my.pub",
	.run = run,
};
