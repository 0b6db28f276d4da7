// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <inttypes.h>
#include <kgost/keyring.h>

#include "userspace/cli/frame/json.h"
#include "userspace/cli/frame/print.h"

static int print_text(const struct kgost_keyring_entry *e,
		      void *context __attribute__((unused)),
		      struct kgost_error *err __attribute__((unused)))
{
	cli_line("%10" PRId32 "  %-23s  %-11s  %-14s  %s", e->serial, e->ring,
		 e->kind, e->algorithm, e->name);
	return 0;
}

static int print_json(const struct kgost_keyring_entry *e,
		      void *context __attribute__((unused)),
		      struct kgost_error *err)
{
	json_t *tree = json_pack("{si so ss so so}", "serial", e->serial,
				 "keyring", cli_json_text(e->ring), "kind",
				 e->kind, "algorithm",
				 cli_json_text(e->algorithm), "name",
				 cli_json_text(e->name));

	if (cli_json(tree))
		return kgost_fail(err, KGOST_IO, "the list is not complete");
	return 0;
}

static int run(const struct cli_args *args)
{
	const bool json = cli_flag(args, "json");
	struct kgost_error err;
	const int ret = kgost_keyring_list(cli_value(args, "keyring"),
					   json ? print_json : print_text, NULL,
					   &err);

	return cli_result(NULL, ret, &err);
}

COMMAND(keyring_list) = {
	.name = "keyring list",
	.summary = "list the kernel's keys and certificates",
	.details =
		"Each line has a serial number, the keyring, the kind, the algorithm and the\n"
		"name.",
	.options = OPTIONS({ "keyring", "RING",
			     .help = "list only this keyring" },
			   OPT_JSON),
	.example = "kgost keyring list --keyring ima",
	.run = run,
};
