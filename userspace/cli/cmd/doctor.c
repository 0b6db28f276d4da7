// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <kgost/doctor.h>

#include "userspace/cli/frame/json.h"
#include "userspace/cli/frame/print.h"

static void print_text(const struct kgost_finding *f,
		       void *status __attribute__((unused)))
{
	cli_line("%-2s %-18s %s", f->next ? "--" : "ok", f->check, f->state);
	if (f->next)
		cli_line("%21s next: %s", "", f->next);
}

static void print_json(const struct kgost_finding *f, void *status)
{
	if (cli_json(json_pack("{ss sb so so}", "check", f->check, "ok",
			       !f->next, "state", cli_json_text(f->state),
			       "next", cli_json_text(f->next))))
		*(int *)status = EXIT_TROUBLE;
}

static int check_root(const struct cli_args *args, const char *root)
{
	const char *release = cli_value(args, "kernel");
	int ret, status = EXIT_DONE;
	struct kgost_error err;

	if (!release == !cli_flag(args, "no-kernel"))
		return cli_usage(args,
				 "--root needs either --kernel or --no-kernel");
	ret = kgost_doctor_root(
		root, release, cli_value(args, "init"), cli_value(args, "etc"),
		cli_flag(args, "json") ? print_json : print_text, &status,
		&err);
	return cli_worst(status, cli_result(NULL, ret, &err));
}

static int run(const struct cli_args *args)
{
	static const char *const for_root[] = { "kernel", "no-kernel", "init",
						"etc" };
	const char *root = cli_value(args, "root");
	int status = EXIT_DONE;

	if (root)
		return check_root(args, root);
	for (size_t i = 0; i < sizeof(for_root) / sizeof(*for_root); i++)
		if (cli_flag(args, for_root[i]))
			return cli_usage(args, "--%s needs --root",
					 for_root[i]);
	kgost_doctor(cli_flag(args, "json") ? print_json : print_text, &status);
	return status;
}

COMMAND(doctor) = {
	.name = "doctor",
	.summary =
		"say what this kernel can do, or whether a system would boot",
	.details =
		"It looks at the drivers, AF_ALG, signature enforcement, the keyrings and IMA.\n"
		"It changes nothing, and exits with 0 whatever it finds.\n"
		"\n"
		"With --root it checks the system in that directory instead: kgost's modules,\n"
		"the IMA policy, its certificates, and the signatures of init and its\n"
		"libraries. It runs nothing from there, and exits with 1 if the system would\n"
		"not boot.",
	.options = OPTIONS(
		{ "root", "DIR", .help = "check the system in this directory" },
		{ "kernel", "RELEASE",
		  .help = "the kernel that it is to boot, as `uname -r` names it" },
		{ "no-kernel",
		  .help = "check neither a kernel nor its modules" },
		{ "init", "PATH",
		  .help = "its first program; the default is /sbin/init" },
		{ "etc", "DIR",
		  .help = "take ima-policy and ima/ from here, not its /etc/kgost" },
		OPT_JSON),
	.example = "kgost doctor\n"
		   "kgost doctor --root / --kernel 6.1.0-40-amd64",
	.run = run,
};
