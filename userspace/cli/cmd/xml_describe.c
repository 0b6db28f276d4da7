// SPDX-License-Identifier: GPL-2.0 OR MIT
/* `kgost xml describe` prints in JSON what a document's signatures state. */
#include "userspace/cli/frame/print.h"
#include "userspace/cli/options/xml.h"

static int describe(const char *path, json_t *tree, struct kgost_error *err)
{
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = cli_xml_describe(input, tree, err);
	kgost_input_close(input);
	return ret;
}

static int run(const struct cli_args *args)
{
	const char *path = args->operand[0];
	struct kgost_error err;
	json_t *tree;

	if (!cli_xml_start(args))
		return EXIT_TROUBLE;
	tree = json_object();
	if (!tree)
		return cli_out_of_memory();
	if (!describe(path, tree, &err))
		return cli_json(tree);
	json_decref(tree);
	cli_fail(path, &err);
	return EXIT_TROUBLE;
}

COMMAND(xml_describe) = {
	.name = "xml describe",
	.summary = "list a document's signatures in JSON, checking nothing",
	.operands = "FILE",
	.details = "'kgost show' prints the same as text.",
	.options = OPTIONS(OPT_JSON),
	.example = "kgost xml describe signed.xml",
	.run = run,
};
