// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/issuing.h"

static int run(const struct cli_args *args)
{
	return cli_self_sign(args, "CERTIFICATE REQUEST", kgost_request_make);
}

COMMAND(cert_request) = {
	.name = "cert request",
	.summary = "make a PKCS#10 request for a certificate",
	.options = OPTIONS(OPT_KEY, OPT_SUBJECT(true), OPT_REQUESTED,
			   OPT_ISSUED_OUTPUT),
	.example =
		"kgost cert request --key my.key --subject 'CN=Build host' -o my.csr",
	.run = run,
};
