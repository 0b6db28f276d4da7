// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/options/files.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/signer.h"
#include "userspace/xml/cmd_setup.h"
#include "userspace/xml/sign.h"

#define LIST(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Sets @index to the place of @value among @choices, or to 0 for NULL. */
static int choose(const struct cli_args *args, const char *option,
		  const char *value, const char *const *choices, size_t *index)
{
	for (*index = 0; value && strcmp(choices[*index], value);) {
		if (!choices[++*index])
			return cli_usage(args, "--%s cannot be \"%s\"", option,
					 value);
	}
	return 0;
}

static const char *first_given(const struct cli_args *args,
			       const char *const *options)
{
	while (*options && !cli_flag(args, *options))
		options++;
	return *options;
}

static int exclude(const struct cli_args *args, const char *option,
		   const char *const *others)
{
	const char *other = first_given(args, others);

	if (!other || !cli_flag(args, option))
		return 0;
	return cli_usage(args, "--%s does not go with --%s", option, other);
}

static int read_form(const struct cli_args *args, enum xml_form *form)
{
	size_t profile;
	int status;

	status =
		exclude(args, "detached", LIST("enveloping", "base64", "profile", "id", "into", "content", "template")) ?:
			exclude(args, "enveloping", LIST("profile", "id", "into", "content", "template")) ?:
			exclude(args, "base64", LIST("profile", "id", "into", "content", "template")) ?:
			choose(args, "profile", cli_value(args, "profile"),
			       LIST("smev3", "wss"), &profile);
	if (status)
		return status;

	if (cli_flag(args, "detached"))
		*form = FORM_DETACHED;
	else if (cli_flag(args, "base64"))
		*form = FORM_BASE64;
	else if (cli_flag(args, "enveloping"))
		*form = FORM_ENVELOPING;
	else if (cli_flag(args, "profile"))
		*form = profile ? FORM_WSS : FORM_SMEV3;

	if (args->operands > 1 && *form != FORM_DETACHED)
		return cli_usage(args, "only --detached signs several files");
	if (*form != FORM_WSS && cli_flag(args, "actor"))
		return cli_usage(args, "--actor is for --profile wss");
	if (*form == FORM_WSS)
		return exclude(args, "profile", LIST("into"));
	if (*form == FORM_SMEV3)
		return exclude(args, "profile",
			       LIST("c14n", "key-info", "hmac", "content",
				    "secret-file", "secret-env"));
	return 0;
}

static int read_hash(const struct cli_args *args, const char *option,
		     enum kgost_hash_id *id)
{
	const char *name = cli_value(args, option);
	struct kgost_error err;

	return name ? cli_result(NULL, kgost_hash_find(name, id, &err), &err) :
		      0;
}

static int read_key_info(const struct cli_args *args,
			 struct xml_sign_options *options)
{
	const char *const *value = cli_values(args, "key-info");
	size_t index;

	if (!*value && options->key) {
		if (options->form == FORM_WSS)
			options->key_info = KEY_INFO_TOKEN;
		else if (options->cert || options->form == FORM_SMEV3)
			options->key_info = KEY_INFO_X509;
		else
			options->key_info = KEY_INFO_VALUE;
	}
	for (; *value; value++) {
		/* After "none", in the order of the bits. */
		if (choose(args, "key-info", *value,
			   LIST("none", "x509", "value", "der", "retrieval"),
			   &index))
			return EXIT_TROUBLE;
		options->key_info |= (1U << index) >> 1;
	}
	return 0;
}

static int read_algorithms(const struct cli_args *args,
			   struct xml_sign_options *options)
{
	size_t c14n, uris;
	int status;

	status =
		choose(args, "c14n", cli_value(args, "c14n"), LIST("exclusive", "inclusive", "inclusive-1.1"), &c14n) ?:
			choose(args, "uris", cli_value(args, "uris"), LIST("cpxmlsec", "xmldsig-more"), &uris) ?:
			read_hash(args, "hmac", &options->hmac);
	if (status)
		return status;
	options->c14n = LIST(URI_EXC_C14N, URI_C14N, URI_C14N11)[c14n];
	options->uris = uris ? URIS_MORE : URIS_CPXMLSEC;
	options->digest = options->key ? kgost_key_hash(options->key) :
					 options->hmac;
	return read_hash(args, "digest", &options->digest) ?:
		       read_key_info(args, options);
}

static int load_key(const struct cli_args *args, struct cli_signer *signer,
		    struct kgost_buf *secret)
{
	struct kgost_error err;

	if (cli_flag(args, "key"))
		return exclude(args, "key", LIST("hmac", "secret-file", "secret-env")) ?:
			       cli_signer_load(args, false, signer) ?:
			       cli_allow_key(args, cli_value(args, "key"),
					     signer->key);
	if (!first_given(args, LIST("secret-file", "secret-env")))
		return cli_usage(
			args, "--key is needed, or --secret-file for an HMAC");
	if (cli_flag(args, "cert"))
		return cli_usage(args, "an HMAC has no certificate");
	return cli_result(NULL, cli_secret(args, secret, &err), &err);
}

static int read_document(const struct cli_args *args, struct xml_document *doc,
			 struct kgost_error *err)
{
	const char *shaping = first_given(
		args, LIST("id", "into", "enveloping", "profile", "c14n",
			   "uris", "digest", "hmac", "key-info"));
	int ret = xml_document_read(doc, args->operand[0], err);

	if (ret || !shaping || !xml_has_template(doc))
		return ret;
	return kgost_fail(
		err, KGOST_ARGUMENT,
		"the document has a template, which decides how it is signed; leave out --%s",
		shaping);
}

static int sign(const struct cli_args *args, struct xml_sign_options *options)
{
	bool is_new = options->form == FORM_DETACHED ||
		      options->form == FORM_BASE64;
	const char **operands = calloc(args->operands + 1, sizeof(char *));
	struct xml_document doc = { .editable = true };
	struct kgost_error err;
	int status = EXIT_TROUBLE;

	if (!operands)
		return cli_result(NULL, xml_no_memory(&err), &err);
	memcpy(operands, args->operand, args->operands * sizeof(char *));
	options->files = is_new ? operands : cli_values(args, "content");

	if ((!is_new && read_document(args, &doc, &err)) ||
	    xml_sign(&doc, options, &err))
		cli_fail(options->form == FORM_DETACHED ? NULL : operands[0],
			 &err);
	else
		status = cli_result(NULL,
				    kgost_write_file(cli_output_path(args), 0,
						     doc.text.data,
						     doc.text.len, &err),
				    &err);
	xml_document_free(&doc);
	free(operands);
	return status;
}

static int run(const struct cli_args *args)
{
	struct cli_signer signer = { 0 };
	struct kgost_buf secret = { 0 };
	struct xml_sign_options options = {
		.chain = &signer.chain,
		.ids = cli_values(args, "id"),
		.template = cli_value(args, "template"),
		.into = cli_value(args, "into"),
		.actor = cli_value(args, "actor"),
	};
	int status;

	status = xml_command_setup(args);
	if (!status)
		status = read_form(args, &options.form);
	if (!status)
		status = load_key(args, &signer, &secret);
	options.key = signer.key;
	options.cert = signer.cert;
	options.secret = signer.key ? NULL : &secret;
	if (!status)
		status = read_algorithms(args, &options);
	if (!status)
		status = sign(args, &options);
	cli_signer_free(&signer);
	kgost_buf_free(&secret);
	return status;
}

COMMAND(xml_sign) = {
	.name = "xml sign",
	.summary = "sign an XML document",
	.operands = "FILE...",
	.details =
		"A Signature with an empty SignatureValue is a template, and is filled in.\n"
		"Otherwise a signature of the whole document is added at the end of its\n"
		"root element. Every other byte of the document stays as it was.",
	.options = OPTIONS(
		{ "key", "KEY", .help = "a private key file, or keyring:NAME" },
		OPT_PASSWORD, OPT_SIGNER_CERT, OPT_OUTPUT,
		{ "id", "ID", "sign this element, not the whole document",
		  .repeatable = true },
		{ "into", "ID|NAME",
		  .help = "put the signature in this element" },
		{ "content", "FILE", "sign this file too, by a reference to it",
		  .repeatable = true },
		{ "enveloping",
		  .help = "put the document inside the signature" },
		{ "base64",
		  .help = "put any file inside the signature, in base64" },
		{ "detached", .help = "write only a signature, of any files" },
		{ "profile", "NAME",
		  .help = "sign as a service expects: smev3, or wss for WS-Security" },
		{ "actor", "URI",
		  .help = "whom the WS-Security header is for" },
		{ "template", "ID", .help = "fill in only this template" },
		{ "c14n", "NAME",
		  .help = "exclusive (the default), inclusive or inclusive-1.1" },
		{ "key-info", "FORM",
		  "x509, value, der, retrieval or none; the default is x509, or value with no certificate",
		  .repeatable = true },
		{ "uris", "NAME",
		  .help = "identifiers: cpxmlsec (the default) or xmldsig-more" },
		{ "digest", "HASH",
		  .help = "for the references; the default follows the key" },
		OPT_SECRET,
		{ "hmac", "HASH",
		  .help = "with a secret key: streebog256 (the default) or streebog512" },
		OPT_LEGACY),
	.example =
		"kgost xml sign --key my.key --cert my.crt order.xml -o signed.xml\n"
		"kgost xml sign --key my.pfx --profile smev3 request.xml -o signed.xml",
	.run = run,
};
