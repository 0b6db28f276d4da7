// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/keyring.h>

#include "userspace/cli/frame/print.h"

static int run(const struct cli_args *args)
{
	int status = EXIT_DONE;
	struct kgost_error err;

	for (size_t i = 0; i < args->operands; i++)
		if (kgost_keyring_remove(cli_value(args, "keyring"),
					 args->operand[i], &err))
			status = cli_fail(args->operand[i], &err);
	return status;
}

COMMAND(keyring_remove) = {
	.name = "keyring remove",
	.summary = "take keys out of the kernel, by name or serial number",
	.operands = "NAME...",
	.options = OPTIONS({ "keyring", "RING",
			     .help = "only from this keyring" }),
	.example = "kgost keyring remove signer",
	.run = run,
};
