// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/secret.h"
#include "userspace/cli/options/verify.h"
#include "userspace/cli/options/xml.h"

static int verify(const struct cli_args *args, const struct kgost_buf *secret)
{
	struct kgost_verifier *verifier = cli_verifier(args, KGOST_FORMAT_XML);
	const struct kgost_cms_keys keys = { .secret = secret };
	int status;

	if (!verifier)
		return EXIT_TROUBLE;
	kgost_verifier_set_keys(verifier, &keys);
	if (cli_flag(args, "output"))
		status = cli_verify_and_save(args, verifier);
	else
		status = cli_verify_operands(args, verifier);
	kgost_verifier_free(verifier);
	return status;
}

static int run(const struct cli_args *args)
{
	const char *output = cli_value(args, "output");
	struct kgost_buf secret = { 0 };
	struct kgost_error err;
	int status;

	if (output && args->operands > 1)
		return cli_usage(args, "-o takes the content of one document");
	if (output && !strcmp(output, "-") && cli_flag(args, "json"))
		return cli_usage(args,
				 "--json and -o - both want standard output");
	/* This names the hash driver. */
	if (cli_flag(args, "verbose") && !cli_xml_start(args))
		return EXIT_TROUBLE;
	if (!cli_flag(args, "secret-file") && !cli_flag(args, "secret-env"))
		return verify(args, NULL);
	status = cli_result(NULL, cli_secret(args, &secret, &err), &err);
	if (!status)
		status = verify(args, &secret);
	kgost_buf_free(&secret);
	return status;
}

COMMAND(xml_verify) = {
	.name = "xml verify",
	.summary = "verify the signatures of XML documents",
	.operands = "FILE...",
	.details =
		"A document is valid if it has a signature and all of its signatures are.\n"
		"For each, the output names the signer and the elements that it covers.\n"
		"Anything else in the document is unsigned: use -o to get only what was\n"
		"signed, and --id to demand that an element is.",
	.options = OPTIONS(
		OPT_VERIFY,
		{ "public-key", "FILE", "trust this key, with no certificate",
		  .repeatable = true },
		OPT_SECRET,
		{ "content", "FILE", "a file that a signature refers to",
		  .repeatable = true },
		{ "id", "ID",
		  "demand a reference to this element; -o writes only it",
		  .repeatable = true },
		{ "output", "FILE", "write the signed content, if all is valid",
		  .letter = 'o' }),
	.example =
		"kgost xml verify --trust ca.crt signed.xml\n"
		"kgost xml verify --trust ca.crt --id body reply.xml -o body.xml",
	.run = run,
};
