// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/cmd/show.h"

#include <kgost/verify.h>
#include <string.h>

#include "userspace/cli/frame/json.h"
#include "userspace/cli/frame/print.h"
#include "userspace/cli/frame/progress.h"
#include "userspace/cli/frame/tree.h"

/* For a file that has no signature within it, but may have some beside it. */
static int show_other(const struct cli_object *object, json_t *tree,
		      struct kgost_error *err)
{
	if (strcmp(object->path, "-") &&
	    kgost_has_signature_beside(object->path))
		cli_show_ima_of(object->path, tree);
	else if (object->kind == KGOST_KIND_UNKNOWN)
		return kgost_fail(
			err, KGOST_MALFORMED,
			"this is not a key, certificate, request, CRL, CMS message, module, XML or mail, and has no signature beside it");
	return 0;
}

static const struct {
	const char *identifier; /* the value of "kind" in JSON */
	cli_show_kind *show;
} kinds[] = {
	[KGOST_KIND_UNKNOWN] = { "file", show_other },
	[KGOST_KIND_CERTIFICATE] = { "certificate", cli_show_x509 },
	[KGOST_KIND_REQUEST] = { "request", cli_show_x509 },
	[KGOST_KIND_CRL] = { "crl", cli_show_x509 },
	[KGOST_KIND_PUBLIC_KEY] = { "public_key", cli_show_key },
	[KGOST_KIND_PRIVATE_KEY] = { "private_key", cli_show_key },
	[KGOST_KIND_ENCRYPTED_KEY] = { "encrypted_key", cli_show_key },
	[KGOST_KIND_PKCS12] = { "pkcs12", cli_show_key },
	[KGOST_KIND_SIGNED_DATA] = { "signed_data", cli_show_cms },
	[KGOST_KIND_ENVELOPED_DATA] = { "enveloped_data", cli_show_cms },
	[KGOST_KIND_DIGESTED_DATA] = { "digested_data", cli_show_cms },
	[KGOST_KIND_ENCRYPTED_DATA] = { "encrypted_data", cli_show_cms },
	[KGOST_KIND_AUTHENTICATED_DATA] = { "authenticated_data",
					    cli_show_cms },
	[KGOST_KIND_ELF] = { "elf", show_other },
	[KGOST_KIND_MODULE] = { "module", cli_show_module },
	[KGOST_KIND_COMPRESSED] = { "compressed", cli_show_module },
	[KGOST_KIND_IMA_SIGNATURE] = { "ima_signature",
				       cli_show_ima_signature },
	[KGOST_KIND_XML] = { "xml", cli_show_xml },
	[KGOST_KIND_MAIL] = { "mail", cli_show_mail },
};

static int print(const struct cli_object *object, json_t *tree)
{
	if (cli_flag(object->args, "json"))
		return cli_json(json_incref(tree));
	cli_line("%s: %s", object->path,
		 object->kind ? kgost_kind_name(object->kind) :
				"a file with a separate signature");
	json_object_del(tree, "file");
	json_object_del(tree, "kind");
	cli_print_tree(tree, 2);
	return EXIT_DONE;
}

/* After a bad object the rest of the file is still shown, unless a limit was passed. */
static int show(const struct cli_object *object, int *status,
		struct kgost_error *err)
{
	json_t *tree = json_pack("{so ss}", "file", cli_json_text(object->path),
				 "kind", kinds[object->kind].identifier);
	int ret;

	if (!tree)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	ret = kinds[object->kind].show(object, tree, err);
	if (!ret)
		*status = cli_worst(*status, print(object, tree));
	else if (ret != KGOST_LIMIT)
		*status = cli_worst(*status, cli_fail(object->path, err));
	json_decref(tree);
	return ret == KGOST_LIMIT ? ret : 0;
}

static int show_file(const struct cli_args *args, const char *path, int *status,
		     struct kgost_error *err)
{
	struct cli_object object = { .args = args, .path = path };
	struct kgost_reader *reader;
	struct kgost_source *input;
	int ret = cli_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = kgost_reader_new(&reader, input, err);
	while (!ret) {
		ret = kgost_reader_next(reader, &object.kind, &object.source,
					err);
		if (ret || !object.source)
			break;
		ret = show(&object, status, err);
	}
	kgost_reader_free(reader);
	cli_input_close(input);
	return ret;
}

static int run(const struct cli_args *args)
{
	struct kgost_error err;
	int status = EXIT_DONE;

	for (size_t i = 0; i < args->operands; i++) {
		const char *path = args->operand[i];

		if (show_file(args, path, &status, &err))
			status = cli_worst(status, cli_fail(path, &err));
	}
	return status;
}

COMMAND(show) = {
	.name = "show",
	.summary = "say what a file is, and print it",
	.operands = "FILE...",
	.details =
		"It reads keys, certificates, requests, CRLs, CMS messages, signed modules, IMA\n"
		"signatures, XML and mail, in any encoding. Nothing is verified, and no secret\n"
		"is printed. With --json, each object is one line.",
	.options = OPTIONS(OPT_JSON, OPT_PASSWORD),
	.example = "kgost show my.crt\n"
		   "kgost show --json ca.crl",
	.run = run,
};
