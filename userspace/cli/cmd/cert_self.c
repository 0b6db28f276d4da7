// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/options/issuing.h"

static int run(const struct cli_args *args)
{
	return cli_self_sign(args, "CERTIFICATE", kgost_cert_self);
}

COMMAND(cert_self) = {
	.name = "cert self",
	.summary = "make a self-signed certificate",
	.details =
		"The profile says what the key is for: module and ima for what the kernel\n"
		"checks, ca for issuing certificates and CRLs, sign or encrypt for documents\n"
		"and mail, and general for both. With --policy or a sign tool the default is\n"
		"sign, as a qualified certificate needs.",
	.options = OPTIONS(OPT_KEY, OPT_SUBJECT(true), OPT_REQUESTED,
			   OPT_ISSUER_TERMS, OPT_ISSUED_OUTPUT),
	.example =
		"kgost cert self --key my.key --subject 'CN=Modules' --profile module -o my.crt\n"
		"kgost cert self --key ca.key --subject 'CN=Root' --profile ca -o ca.crt",
	.run = run,
};
