// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include "userspace/cli/options/verify.h"

#define PURPOSES "any, sign, mail, code, encrypt, timestamp or agree"

static int verify(const struct cli_args *args, enum kgost_purpose purpose)
{
	struct kgost_verifier *verifier =
		cli_verifier(args, KGOST_FORMAT_CERTIFICATES);
	int status;

	if (!verifier)
		return EXIT_TROUBLE;
	kgost_verifier_set_purpose(verifier, purpose);
	status = cli_verify_operands(args, verifier);
	kgost_verifier_free(verifier);
	return status;
}

static int run(const struct cli_args *args)
{
	static const char *const names[] = {
		[KGOST_PURPOSE_ANY] = "any",
		[KGOST_PURPOSE_SIGN] = "sign",
		[KGOST_PURPOSE_SIGN_MAIL] = "mail",
		[KGOST_PURPOSE_SIGN_CODE] = "code",
		[KGOST_PURPOSE_ENCRYPT] = "encrypt",
		[KGOST_PURPOSE_TIMESTAMP] = "timestamp",
		[KGOST_PURPOSE_AGREE] = "agree",
	};
	const char *purpose = cli_value(args, "purpose") ?: "any";

	for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++)
		if (!strcmp(purpose, names[i]))
			return verify(args, i);
	return cli_usage(args, "--purpose is " PURPOSES ", not '%s'", purpose);
}

COMMAND(cert_verify) = {
	.name = "cert verify",
	.summary = "check certificates against the trust anchors",
	.operands = "FILE...",
	.details =
		"A file is OK if every certificate in it is; they may be each other's issuers.\n"
		"With --crl, a current CRL must cover the certificate itself, and the CAs above\n"
		"it are looked up in whatever CRLs there are. A request leads to no anchor, so\n"
		"give --no-chain to check its own signature. -v prints the chain. Nothing is\n"
		"fetched from the network.",
	.options = OPTIONS(OPT_VERIFY, { "purpose", "NAME", .help = PURPOSES }),
	.example =
		"kgost cert verify --trust root.crt --cert ca.crt --crl ca.crl my.crt",
	.run = run,
};
