// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/dispatch.h"
#include "userspace/cli/frame/tree.h"

/* The values of "kind" in JSON. */
static const char *const identifiers[] = {
	[KGOST_KIND_UNKNOWN] = "file",
	[KGOST_KIND_CERTIFICATE] = "certificate",
	[KGOST_KIND_REQUEST] = "request",
	[KGOST_KIND_CRL] = "crl",
	[KGOST_KIND_PUBLIC_KEY] = "public_key",
	[KGOST_KIND_PRIVATE_KEY] = "private_key",
	[KGOST_KIND_ENCRYPTED_KEY] = "encrypted_key",
	[KGOST_KIND_PKCS12] = "pkcs12",
	[KGOST_KIND_SIGNED_DATA] = "signed_data",
	[KGOST_KIND_ENVELOPED_DATA] = "enveloped_data",
	[KGOST_KIND_DIGESTED_DATA] = "digested_data",
	[KGOST_KIND_ENCRYPTED_DATA] = "encrypted_data",
	[KGOST_KIND_AUTHENTICATED_DATA] = "authenticated_data",
	[KGOST_KIND_ELF] = "elf",
	[KGOST_KIND_MODULE] = "module",
	[KGOST_KIND_COMPRESSED] = "compressed",
	[KGOST_KIND_IMA_SIGNATURE] = "ima_signature",
	[KGOST_KIND_XML] = "xml",
	[KGOST_KIND_MAIL] = "mail",
};

/* For a file that has no signature within it, but may have some beside it. */
static int describe_claimed(const struct cli_object *object, json_t *tree,
			    struct kgost_error *err)
{
	struct cli_object claimed = *object;
	const struct cli_kind *entry;
	bool known = object->kind != KGOST_KIND_UNKNOWN;
	size_t cursor = 0;
	int ret = 0;

	claimed.source = NULL;
	while (!ret && (entry = cli_kind_claiming(object->path, &cursor))) {
		known = true;
		if (entry->describe)
			ret = entry->describe(&claimed, tree, err);
	}
	if (known)
		return ret;
	return kgost_fail(
		err, KGOST_MALFORMED,
		"this is not a key, certificate, request, CRL, CMS message, module, XML or mail, and has no signature beside it");
}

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

/* One bad object in a file does not hide the others, unless past a limit. */
static int show(const struct cli_object *object, void *context,
		struct kgost_error *err)
{
	const struct cli_kind *entry = cli_kind_find(object->kind);
	json_t *tree = json_pack("{so ss}", "file", cli_json_text(object->path),
				 "kind", identifiers[object->kind]);
	int *status = context;
	int ret;

	if (!tree)
		return kgost_fail(err, KGOST_MEMORY, "out of memory");
	ret = (entry->describe ?: describe_claimed)(object, tree, err);
	if (ret != KGOST_LIMIT)
		*status = cli_worst(*status, ret ? cli_fail(object->path, err) :
						   print(object, tree));
	json_decref(tree);
	return ret == KGOST_LIMIT ? ret : 0;
}

static int run(const struct cli_args *args)
{
	struct kgost_error err;
	int status = EXIT_DONE;

	for (size_t i = 0; i < args->operands; i++) {
		const char *path = args->operand[i];

		if (cli_each_object(args, path, show, &status, &err))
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
