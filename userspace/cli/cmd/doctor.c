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

static int run(const struct cli_args *args)
{
	int status = EXIT_DONE;

	kgost_doctor(cli_flag(args, "json") ? print_json : print_text, &status);
	return status;
}

COMMAND(doctor) = {
	.name = "doctor",
	.summary = "say what this kernel can do, and the next step",
	.details =
		"It looks at the drivers, AF_ALG, signature enforcement, the keyrings and IMA.\n"
		"It changes nothing, and exits with 0 whatever it finds.",
	.options = OPTIONS(OPT_JSON),
	.example = "kgost doctor",
	.run = run,
};
