// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/ima.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/integrity.h"
#include "userspace/cli/options/output.h"

#define POLICY_LIMIT (1 << 20)

static int load_file(const struct cli_args *args, const char *path)
{
	static const char *const others[] = { "appraise",   "except",  "fsuuid",
					      "owner",	    "measure", "output",
					      "sig-version" };
	struct kgost_buf rules = { 0 };
	struct kgost_error err;
	int ret;

	if (!cli_flag(args, "load"))
		return cli_usage(args, "--from needs --load");
	for (size_t i = 0; i < sizeof(others) / sizeof(*others); i++)
		if (cli_flag(args, others[i]))
			return cli_usage(args, "--from cannot go with --%s",
					 others[i]);
	ret = kgost_read_file(path, POLICY_LIMIT, &rules, &err);
	if (!ret)
		ret = kgost_ima_policy_load(&rules, &err);
	kgost_buf_free(&rules);
	return cli_result(path, ret, &err);
}

static int generate(const struct cli_args *args)
{
	const struct kgost_ima_policy policy = {
		.appraise = cli_value(args, "appraise"),
		.except = cli_value(args, "except"),
		.fsuuid = cli_value(args, "fsuuid"),
		.owner = cli_value(args, "owner"),
		.measure = cli_flag(args, "measure"),
	};
	const bool load = cli_flag(args, "load");
	struct kgost_buf rules = { 0 };
	struct kgost_error err;
	unsigned int version;
	int ret;

	if (cli_sig_version(args, &version))
		return EXIT_TROUBLE;
	if (version == 3)
		ret = kgost_ima_policy_write_v3(&policy, &rules, &err);
	else
		ret = kgost_ima_policy_write(&policy, &rules, &err);
	if (!ret && (!load || cli_value(args, "output")))
		ret = kgost_write_file(cli_output_path(args), 0, rules.data,
				       rules.len, &err);
	if (!ret && load)
		ret = kgost_ima_policy_load(&rules, &err);
	kgost_buf_free(&rules);
	return cli_result(NULL, ret, &err);
}

static int run(const struct cli_args *args)
{
	const char *path = cli_value(args, "from");
	const int status = path ? load_file(args, path) : generate(args);

	if (!status && cli_flag(args, "load"))
		cli_warn_of_other_ima_keys();
	return status;
}

COMMAND(ima_policy) = {
	.name = "ima policy",
	.summary = "print or load an IMA policy that demands GOST signatures",
	.details =
		"Once it is loaded, no unsigned program starts until the next boot: sign\n"
		"first. The list to appraise may have programs, libraries, modules, firmware,\n"
		"kexec and policy.\n"
		"\n"
		"--load first checks that the kernel can verify with each key in root's IMA\n"
		"keyring. It then makes the kernel use that keyring, and keeps the drivers\n"
		"from being unloaded.",
	.options = OPTIONS(
		{ "appraise", "LIST",
		  .help = "what must be signed; the default is programs,libraries" },
		{ "except", "LIST",
		  .help = "leave out these filesystems, such as tmpfs,ramfs" },
		{ "fsuuid", "UUID",
		  .help = "appraise only on this filesystem" },
		{ "owner", "UID", .help = "appraise only this user's files" },
		{ "sig-version", "2|3",
		  .help = "with 3, refuse version 2; that needs Linux 7.2 or later" },
		{ "measure",
		  .help = "also record the files in the measurement list" },
		{ "load",
		  .help = "put the policy in force, rather than print it" },
		{ "from", "FILE",
		  .help = "with --load, take the rules from this file" },
		OPT_OUTPUT),
	.example = "kgost ima policy --except tmpfs,ramfs -o ima-policy\n"
		   "kgost ima policy --load --from ima-policy",
	.run = run,
};
