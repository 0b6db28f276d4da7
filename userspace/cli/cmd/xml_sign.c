// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * `kgost xml sign` turns its options into a signer of libkgost-xml, and runs
 * it.
 */
#include <string.h>

#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/key.h"
#include "userspace/cli/options/output.h"
#include "userspace/cli/options/secret.h"
#include "userspace/cli/options/signer.h"
#include "userspace/cli/options/xml.h"

#define LIST(...) ((const char *const[]){ __VA_ARGS__, NULL })

struct job {
	const struct cli_args *args;
	const struct cli_xml *xml;
	struct kgost_xml_signer *signer;
	enum kgost_xml_form form;
	struct kgost_error err;
};

/* An option's value, and what it stands for. A NULL name ends a list. */
struct choice {
	const char *name;
	unsigned int value;
};

static const struct choice profiles[] = {
	{ "smev3", KGOST_XML_SMEV3 },
	{ "wss", KGOST_XML_WSS },
	{ 0 },
};

static const struct choice canonicalisations[] = {
	{ "exclusive", KGOST_XML_C14N_EXCLUSIVE },
	{ "inclusive", KGOST_XML_C14N_INCLUSIVE },
	{ "inclusive-1.1", KGOST_XML_C14N_INCLUSIVE_11 },
	{ 0 },
};

static const struct choice uri_families[] = {
	{ "cpxmlsec", KGOST_XML_URIS_CPXMLSEC },
	{ "xmldsig-more", KGOST_XML_URIS_XMLDSIG_MORE },
	{ 0 },
};

static const struct choice key_infos[] = {
	{ "none", 0 },
	{ "x509", KGOST_XML_KEY_X509 },
	{ "value", KGOST_XML_KEY_VALUE },
	{ "der", KGOST_XML_KEY_DER },
	{ "retrieval", KGOST_XML_KEY_RETRIEVAL },
	{ 0 },
};

/*
 * Looks up each value of @option, and sets @result to the union of their bits.
 */
static int choose(const struct cli_args *args, const char *option,
		  const struct choice *choices, unsigned int *result)
{
	*result = 0;
	for (const char *const *name = cli_values(args, option); *name;
	     name++) {
		const struct choice *choice = choices;

		while (choice->name && strcmp(choice->name, *name))
			choice++;
		if (!choice->name)
			return cli_usage(args, "--%s cannot be \"%s\"", option,
					 *name);
		*result |= choice->value;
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

/*
 * Refuses @option together with any of @others. The library would refuse them
 * too, but only after a password has been asked for, and without naming the
 * options.
 */
static int exclude(const struct cli_args *args, const char *option,
		   const char *const *others)
{
	const char *other = first_given(args, others);

	if (!other || !cli_flag(args, option))
		return 0;
	return cli_usage(args, "--%s does not go with --%s", option, other);
}

static int read_form(const struct cli_args *args, enum kgost_xml_form *form)
{
	const char *const *outer = LIST("enveloping", "base64");
	const char *const *inner =
		LIST("profile", "id", "into", "content", "template");
	unsigned int profile;

	if (exclude(args, "detached", outer) ||
	    exclude(args, "detached", inner) ||
	    exclude(args, "enveloping", inner) ||
	    exclude(args, "base64", inner) ||
	    choose(args, "profile", profiles, &profile))
		return EXIT_TROUBLE;

	if (cli_flag(args, "detached"))
		*form = KGOST_XML_DETACHED;
	else if (cli_flag(args, "base64"))
		*form = KGOST_XML_BASE64;
	else if (cli_flag(args, "enveloping"))
		*form = KGOST_XML_ENVELOPING;
	else if (cli_flag(args, "profile"))
		*form = profile;
	else
		*form = KGOST_XML_ENVELOPED;

	if (args->operands > 1 && *form != KGOST_XML_DETACHED)
		return cli_usage(args, "only --detached signs several files");
	if (*form != KGOST_XML_WSS && cli_flag(args, "actor"))
		return cli_usage(args, "--actor is for --profile wss");
	if (*form == KGOST_XML_WSS)
		return exclude(args, "profile", LIST("into"));
	if (*form == KGOST_XML_SMEV3)
		return exclude(args, "profile",
			       LIST("c14n", "key-info", "hmac", "content",
				    "secret-file", "secret-env"));
	return 0;
}

static int set_key(struct job *job)
{
	const struct cli_args *args = job->args;
	struct cli_signer loaded;
	int status;

	if (exclude(args, "key", LIST("hmac", "secret-file", "secret-env")) ||
	    cli_signer_load(args, false, &loaded))
		return EXIT_TROUBLE;
	status = cli_allow_key(args, cli_value(args, "key"), loaded.key);
	if (!status && job->xml->kgost_xml_signer_set_key(
			       job->signer, loaded.key, loaded.cert,
			       &loaded.chain, &job->err))
		status = cli_fail(NULL, &job->err);
	cli_signer_free(&loaded);
	return status;
}

static int set_secret(struct job *job)
{
	const struct cli_args *args = job->args;
	struct kgost_buf secret = { 0 };
	int ret;

	if (!first_given(args, LIST("secret-file", "secret-env")))
		return cli_usage(
			args, "--key is needed, or --secret-file for an HMAC");
	if (cli_flag(args, "cert"))
		return cli_usage(args, "an HMAC has no certificate");
	ret = cli_secret(args, &secret, &job->err);
	if (!ret)
		ret = job->xml->kgost_xml_signer_set_secret(
			job->signer, secret.data, secret.len, &job->err);
	kgost_buf_free(&secret);
	return cli_result(NULL, ret, &job->err);
}

static int set_hash(struct job *job, const char *option,
		    void (*set)(struct kgost_xml_signer *, enum kgost_hash_id))
{
	const char *name = cli_value(job->args, option);
	enum kgost_hash_id hash;

	if (!name)
		return 0;
	if (kgost_hash_find(name, &hash, &job->err))
		return cli_fail(NULL, &job->err);
	set(job->signer, hash);
	return 0;
}

/*
 * Only what was given is set, since a template goes with none of these
 * settings.
 */
static int set_algorithms(struct job *job)
{
	const struct cli_args *args = job->args;
	const struct cli_xml *xml = job->xml;
	unsigned int c14n, uris, key_info;

	if (choose(args, "c14n", canonicalisations, &c14n) ||
	    choose(args, "uris", uri_families, &uris) ||
	    set_hash(job, "hmac", xml->kgost_xml_signer_set_hmac) ||
	    set_hash(job, "digest", xml->kgost_xml_signer_set_digest) ||
	    choose(args, "key-info", key_infos, &key_info))
		return EXIT_TROUBLE;
	if (cli_flag(args, "c14n"))
		xml->kgost_xml_signer_set_c14n(job->signer, c14n);
	if (cli_flag(args, "uris"))
		xml->kgost_xml_signer_set_uris(job->signer, uris);
	if (cli_flag(args, "key-info"))
		xml->kgost_xml_signer_set_key_info(job->signer, key_info);
	return 0;
}

/* Says what is signed, and where the signature goes. */
static int set_targets(struct job *job)
{
	const struct cli_args *args = job->args;
	const struct cli_xml *xml = job->xml;
	const char *const *id = cli_values(args, "id");
	const char *const *path = cli_values(args, "content");
	const size_t detached =
		job->form == KGOST_XML_DETACHED ? args->operands : 0;
	struct kgost_xml_signer *signer = job->signer;
	struct kgost_error *err = &job->err;
	int ret;

	xml->kgost_xml_signer_set_form(signer, job->form);
	ret = xml->kgost_xml_signer_set_parent(signer, cli_value(args, "into"),
					       err);
	if (!ret)
		ret = xml->kgost_xml_signer_set_actor(
			signer, cli_value(args, "actor"), err);
	if (!ret)
		ret = xml->kgost_xml_signer_set_template(
			signer, cli_value(args, "template"), err);
	for (; *id && !ret; id++)
		ret = xml->kgost_xml_signer_add_id(signer, *id, err);
	for (; *path && !ret; path++)
		ret = xml->kgost_xml_signer_add_file(signer, *path, err);
	for (size_t i = 0; i < detached && !ret; i++)
		ret = xml->kgost_xml_signer_add_file(signer, args->operand[i],
						     err);
	return cli_result(NULL, ret, err);
}

/* Signing gives no verdict, so any failure is trouble. */
static int report_failure(struct job *job, const char *path)
{
	const char *option = first_given(
		job->args, LIST("id", "into", "enveloping", "profile", "c14n",
				"uris", "digest", "hmac", "key-info"));
	struct kgost_error *err = &job->err;

	if (option &&
	    kgost_error_remedy(err, NULL) == KGOST_REMEDY_FOLLOW_TEMPLATE)
		kgost_fail(err, err->code, "%s; leave out --%s", err->message,
			   option);
	cli_fail(path, err);
	return EXIT_TROUBLE;
}

static int sign(struct job *job)
{
	const char *path =
		job->form == KGOST_XML_DETACHED ? NULL : job->args->operand[0];
	struct kgost_error *err = &job->err;
	struct kgost_source *input = NULL;
	struct kgost_buf document = { 0 };
	struct kgost_memory_sink sink;
	int ret = path ? kgost_input_open(&input, path, err) : 0;
	int status;

	if (!ret)
		ret = job->xml->kgost_xml_sign(
			job->signer, input,
			kgost_memory_sink_init(&sink, &document), err);
	kgost_input_close(input);
	if (ret) {
		status = report_failure(job, path);
	} else {
		ret = kgost_write_file(cli_output_path(job->args), 0,
				       document.data, document.len, err);
		status = cli_result(NULL, ret, err);
	}
	kgost_buf_free(&document);
	return status;
}

static int run(const struct cli_args *args)
{
	struct job job = { .args = args, .xml = cli_xml_start(args) };
	int status;

	if (!job.xml || read_form(args, &job.form))
		return EXIT_TROUBLE;
	if (job.xml->kgost_xml_signer_new(&job.signer, &job.err))
		return cli_fail(NULL, &job.err);
	status = cli_flag(args, "key") ? set_key(&job) : set_secret(&job);
	if (!status)
		status = set_algorithms(&job);
	if (!status)
		status = set_targets(&job);
	if (!status)
		status = sign(&job);
	job.xml->kgost_xml_signer_free(job.signer);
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
