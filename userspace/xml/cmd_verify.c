// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include "userspace/cli/options/files.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/trust.h"
#include "userspace/xml/cmd_setup.h"
#include "userspace/xml/verify.h"

/* Files verified between two rounds of printing. */
#define BATCH 64

struct result {
	json_t *signatures;
	int code;
	struct kgost_error err;
};

struct batch {
	const struct xml_verify_options *options;
	char *const *path;
	struct result result[BATCH];
};

static void verify_file(size_t index, void *context)
{
	struct batch *batch = context;
	struct result *result = &batch->result[index];
	struct xml_document doc = { 0 };

	result->signatures = json_array();
	result->code =
		xml_document_read(&doc, batch->path[index], &result->err) ?:
			xml_verify(&doc, batch->options, result->signatures,
				   &result->err);
	xml_document_free(&doc);
}

static const char *text_of(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key));
}

static void print_nodes(const json_t *reference, const char *list)
{
	const char *file = text_of(reference, "file");
	bool text_only = json_object_get(reference, "text_only");
	json_t *node;
	size_t i;

	json_array_foreach(json_object_get(reference, list), i, node)
		cli_line("    %s %s%s%s%s", list,
			 text_only ? "only the base64 text of " : "",
			 text_of(node, "path"), file ? " in the file " : "",
			 file ?: "");
}

static void print_signature(size_t number, const json_t *signature)
{
	json_t *signer = json_object_get(signature, "signer");
	json_t *cert = json_object_get(signer, "certificate");
	json_t *key = json_object_get(signer, "key");
	json_t *reference;
	size_t i;

	if (cert)
		cli_line("  signature %zu by %s", number,
			 text_of(cert, "subject"));
	else if (key)
		cli_line("  signature %zu by the %s key %.32s...", number,
			 text_of(key, "curve"), text_of(key, "public"));
	else
		cli_line("  signature %zu by a holder of the shared key",
			 number);

	json_array_foreach(json_object_get(signature, "references"), i,
			   reference) {
		if (!json_object_get(reference, "covers"))
			cli_line("    covers the file %s",
				 text_of(reference, "file"));
		print_nodes(reference, "covers");
		print_nodes(reference, "excludes");
	}
}

static int print_json(const char *path, const char *note,
		      const struct result *result)
{
	int status = cli_status(result->code);

	if (status == EXIT_TROUBLE)
		cli_fail(path, &result->err);
	return cli_worst(
		status,
		cli_json(json_pack(
			"{so sb so* ss* sO}", "file", cli_json_text(path),
			"valid", !result->code, "reason",
			result->code ? cli_json_text(result->err.message) :
				       NULL,
			"note", note, "signatures", result->signatures)));
}

static int print_text(const char *path, const char *note,
		      const struct result *result)
{
	int status = cli_verdict(path, result->code, note, &result->err);
	json_t *signature;
	size_t i;

	if (!result->code) {
		json_array_foreach(result->signatures, i, signature)
			print_signature(i + 1, signature);
	}
	return status;
}

static int report(const struct cli_args *args,
		  const struct xml_verify_options *options, const char *path,
		  struct result *result)
{
	const char *note = cli_trust_note(options->trust.store);
	const char *output = cli_output_path(args);

	if (options->content && !result->code)
		result->code =
			kgost_write_file(output, 0, options->content->data,
					 options->content->len, &result->err);
	/* Then standard output holds the content and nothing else. */
	if (options->content && !strcmp(output, "-")) {
		if (!result->code && note)
			cli_note("%s: OK (%s)", path, note);
		return cli_result(path, result->code, &result->err);
	}
	if (cli_flag(args, "json"))
		return print_json(path, note, result);
	return print_text(path, note, result);
}

static int verify_files(const struct cli_args *args,
			const struct xml_verify_options *options)
{
	struct batch batch = { .options = options };
	unsigned int threads = 0;
	int status = cli_jobs(args, &threads);

	if (status)
		return status;
	for (size_t done = 0, count; done < args->operands; done += count) {
		count = args->operands - done;
		if (count > BATCH)
			count = BATCH;
		batch.path = args->operand + done;
		kgost_parallel(count, threads, verify_file, &batch);

		for (size_t i = 0; i < count; i++) {
			status = cli_worst(status,
					   report(args, options, batch.path[i],
						  &batch.result[i]));
			json_decref(batch.result[i].signatures);
		}
		cli_progress(done + count, args->operands);
	}
	return status;
}

static int load_keys(const struct cli_args *args, struct xml_trust *trust)
{
	const char *const *path = cli_values(args, "public-key");
	struct kgost_error err;
	size_t count = 0;

	while (path[count])
		count++;
	trust->key = calloc(count + 1, sizeof(struct kgost_key *));
	if (!trust->key)
		return cli_result(NULL, xml_no_memory(&err), &err);
	for (; trust->keys < count; trust->keys++) {
		if (kgost_key_load(&trust->key[trust->keys], path[trust->keys],
				   NULL, NULL, &err))
			return cli_fail(path[trust->keys], &err);
	}
	return 0;
}

static int run(const struct cli_args *args)
{
	struct kgost_buf secret = { 0 }, content = { 0 };
	struct xml_verify_options options = {
		.files = cli_values(args, "content"),
		.ids = cli_values(args, "id"),
		.content = cli_value(args, "output") ? &content : NULL,
	};
	struct kgost_trust *store = NULL;
	struct kgost_error err;
	int status;

	if (options.content && args->operands > 1)
		return cli_usage(args, "-o takes the content of one document");
	if (options.content && cli_flag(args, "json") &&
	    !strcmp(cli_output_path(args), "-"))
		return cli_usage(args,
				 "--json and -o - both want standard output");

	status = xml_command_setup(args);
	if (!status &&
	    (cli_value(args, "secret-file") || cli_value(args, "secret-env"))) {
		options.trust.secret = &secret;
		status =
			cli_result(NULL, cli_secret(args, &secret, &err), &err);
	}
	if (!status)
		status = load_keys(args, &options.trust);
	if (!status)
		status = cli_trust(args, &store);
	options.trust.store = store;
	status = status ?: verify_files(args, &options);

	while (options.trust.keys)
		kgost_key_free(options.trust.key[--options.trust.keys]);
	free(options.trust.key);
	kgost_trust_free(store);
	kgost_buf_free(&content);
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
		OPT_TRUST,
		{ "public-key", "FILE", "trust this key, with no certificate",
		  .repeatable = true },
		OPT_SECRET,
		{ "content", "FILE", "a file that a signature refers to",
		  .repeatable = true },
		{ "id", "ID",
		  "demand a reference to this element; -o writes only it",
		  .repeatable = true },
		{ "output", "FILE", "write the signed content, if all is valid",
		  .letter = 'o' },
		OPT_JSON, OPT_JOBS),
	.example =
		"kgost xml verify --trust ca.crt signed.xml\n"
		"kgost xml verify --trust ca.crt --id body reply.xml -o body.xml",
	.run = run,
};
