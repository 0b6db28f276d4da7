// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/verify.h"

static int run(const struct cli_args *args)
{
	return cli_verify_as(args, KGOST_FORMAT_CRLS);
}

COMMAND(crl_verify) = {
	.name = "crl verify",
	.summary = "check revocation lists",
	.operands = "FILE...",
	.details =
		"A CRL is OK if it is current, and signed by a CA that leads to a trust anchor.\n"
		"To look a certificate up in it, use 'kgost cert verify --crl'.",
	.options = OPTIONS(OPT_VERIFY),
	.example = "kgost crl verify --trust ca.crt ca.crl",
	.run = run,
};
