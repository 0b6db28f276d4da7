// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/describe_cms.h"
#include "userspace/smime/layer.h"

static int describe(const struct layer *layer, json_t *tree,
		    struct kgost_error *err)
{
	static const char *const fields[] = { "from", "to", "subject", "date" };
	struct kgost_memory_source memory;
	const char *protection = "none";

	for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
		const char *value = g_mime_object_get_header(
			GMIME_OBJECT(layer->header), fields[i]);

		if (value)
			json_object_set_new(tree, fields[i],
					    cli_json_text(value));
	}
	if (layer_kind(layer) == KGOST_KIND_SIGNED_DATA)
		protection = "signed";
	else if (layer_kind(layer) == KGOST_KIND_ENVELOPED_DATA)
		protection = "encrypted";
	json_object_set_new(tree, "protection", json_string(protection));
	if (!layer->message)
		return 0;
	return cli_describe_cms(kgost_memory_source_init(&memory,
							 layer->cms.data,
							 layer->cms.len),
				tree, err);
}

static int run(const struct cli_args *args)
{
	const char *path = args->operand[0];
	struct kgost_buf text = { 0 };
	json_t *tree = json_object();
	struct layer layer = { 0 };
	struct kgost_error err;
	int ret = layer_load(&text, path, &err);

	mail_init();
	ret = ret ?: layer_read(&layer, bytes_of(&text), &err);
	ret = ret ?: describe(&layer, tree, &err);
	ret = ret ? cli_fail(path, &err) : cli_json(json_incref(tree));
	json_decref(tree);
	layer_free(&layer);
	kgost_buf_free(&text);
	return ret;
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
