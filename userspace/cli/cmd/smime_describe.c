// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/cmd/show.h"
#include "userspace/cli/frame/json.h"
#include "userspace/cli/frame/print.h"

static int run(const struct cli_args *args)
{
	struct cli_object object = { args, args->operand[0],
				     .kind = KGOST_KIND_MAIL };
	struct kgost_error err;
	json_t *tree;
	int ret = kgost_input_open(&object.source, object.path, &err);

	if (ret)
		return cli_fail(object.path, &err);
	tree = json_object();
	ret = cli_show_mail(&object, tree, &err);
	kgost_input_close(object.source);
	if (!ret)
		return cli_json(tree);
	json_decref(tree);
	return cli_fail(object.path, &err);
}

COMMAND(smime_describe) = {
	.name = "smime describe",
	.summary =
		"list a mail's signers or recipients in JSON, checking nothing",
	.operands = "FILE",
	.details = "'kgost show' prints the same as text.",
	.options = OPTIONS(OPT_JSON),
	.example = "kgost smime describe letter.eml",
	.run = run,
};
