// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/verify_x509.h"

static int run(const struct cli_args *args)
{
	return cli_verify_x509_files(args, CLI_CRLS, KGOST_PURPOSE_ANY);
}

COMMAND(crl_verify) = {
	.name = "crl verify",
	.summary = "check revocation lists",
	.operands = "FILE...",
	.details =
		"A CRL is OK if it is current, and signed by a CA that leads to a trust anchor.\n"
		"To look a certificate up in it, use 'kgost cert verify --crl'.",
	.options = OPTIONS(OPT_TRUST, OPT_JSON),
	.example = "kgost crl verify --trust ca.crt ca.crl",
	.run = run,
};
