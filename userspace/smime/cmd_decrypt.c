// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>
#include <strings.h>

#include "userspace/cli/options/cms_options.h"
#include "userspace/cli/frame/print.h"
#include "userspace/smime/extract.h"
#include "userspace/smime/layer.h"

/* Appends the fields of the envelope that the entity does not have itself. */
static int add_outer_fields(const struct layer *outer,
			    const struct layer *inner, struct kgost_buf *out,
			    struct kgost_error *err)
{
	GMimeHeaderList *fields =
		g_mime_object_get_header_list(GMIME_OBJECT(outer->header));
	GString *text = g_string_new(NULL);
	bool worth_it = false;
	int ret;

	for (int i = 0; i < g_mime_header_list_get_count(fields); i++) {
		GMimeHeader *field =
			g_mime_header_list_get_header_at(fields, i);
		const char *name = g_mime_header_get_name(field);

		if (g_mime_object_get_header(GMIME_OBJECT(inner->header), name))
			continue;
		worth_it |= !!strcasecmp(name, "MIME-Version");
		g_string_append_printf(text, "%s:%s", name,
				       g_mime_header_get_raw_value(field));
	}
	ret = lines_to_crlf((struct kgost_bytes){ (const uint8_t *)text->str,
						  worth_it ? text->len : 0 },
			    out, err);
	g_string_free(text, TRUE);
	return ret;
}

static int deliver(const struct cli_args *args, const char *path,
		   const struct layer *outer, struct kgost_bytes entity,
		   struct kgost_error *err)
{
	const char *folder = cli_value(args, "extract");
	struct kgost_buf mail = { 0 };
	struct layer inner = { 0 };
	int ret = 0;

	if (lines_header_size(entity))
		layer_read(&inner, entity, NULL);
	if (layer_kind(&inner) == KGOST_KIND_SIGNED_DATA)
		cli_note(
			"%s: the mail inside is signed, and that is not checked here; 'kgost smime verify --key' does both",
			path);
	if (inner.header)
		ret = add_outer_fields(outer, &inner, &mail, err);
	layer_free(&inner);
	ret = ret ?: kgost_buf_append(&mail, entity.data, entity.len, err);
	if (!ret && folder)
		ret = extract(entity, folder, err);
	if (!ret && (!folder || cli_flag(args, "output")))
		ret = kgost_write_file(cli_output_path(args), 0, mail.data,
				       mail.len, err);
	kgost_buf_free(&mail);
	return ret;
}

static int decrypt(const struct cli_args *args,
		   const struct kgost_cms_keys *keys)
{
	const char *path = args->operands ? args->operand[0] : "-";
	struct kgost_buf text = { 0 }, entity = { 0 };
	struct layer layer = { 0 };
	struct kgost_error err;
	int ret = layer_load(&text, path, &err);

	ret = ret ?: layer_read(&layer, bytes_of(&text), &err);
	ret = ret ?: layer_decrypt(&layer, keys, &entity, &err);
	ret = ret ?: deliver(args, path, &layer, bytes_of(&entity), &err);
	layer_free(&layer);
	kgost_buf_free(&entity);
	kgost_buf_free(&text);
	return cli_result(path, ret, &err);
}

static int run(const struct cli_args *args)
{
	struct cli_cms_keys keys;
	int ret = cli_cms_keys_load(args, &keys);

	mail_init();
	ret = ret ?: decrypt(args, &keys.keys);
	cli_cms_keys_free(&keys);
	return ret;
}

COMMAND(smime_decrypt) = {
	.name = "smime decrypt",
	.summary = "open an encrypted mail",
	.operands = "[FILE]",
	.details =
		"The result is a mail again: the header, with the body that was inside.\n"
		"Nothing is written if the MAC fails.",
	.options = OPTIONS(OPT_KEY, OPT_CMS_RECIPIENT_CERT, OPT_EXTRACT,
			   OPT_OUTPUT),
	.example =
		"kgost smime decrypt --key my.key letter.eml --extract letter",
	.run = run,
};
