// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/print.h"
#include "userspace/xml/chain.h"
#include "userspace/xml/cmd_setup.h"

int xml_command_setup(const struct cli_args *args)
{
	struct kgost_error err;
	struct kgost_hash *hash;

	if (xml_chain_setup(&err))
		return cli_fail(NULL, &err);
	if (!cli_flag(args, "verbose"))
		return 0;
	if (kgost_hash_new(&hash, KGOST_STREEBOG256, &err))
		return cli_fail(NULL, &err);
	cli_note("%s: %s", kgost_hash_name(KGOST_STREEBOG256),
		 kgost_hash_driver(hash));
	kgost_hash_free(hash);
	return 0;
}
