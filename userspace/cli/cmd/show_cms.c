// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What `kgost show` says of CMS messages. */
#include "userspace/cli/cmd/show.h"
#include "userspace/cli/frame/json.h"

json_t *cli_describe_signatures(const struct kgost_cms_info *info)
{
	json_t *signers = json_array();

	for (size_t i = 0; i < info->signatures; i++)
		cli_json_add_signer(signers, info->signature[i].depth,
				    cli_describe_signer(&info->signature[i]));
	return signers;
}

static json_t *describe_recipients(const struct kgost_cms_info *info)
{
	json_t *array = json_array();

	for (size_t i = 0; i < info->recipients; i++) {
		const struct kgost_cms_recipient *r = &info->recipient[i];
		json_t *tree = json_object();

		cli_json_set_text(tree, "id", r->id);
		cli_json_set_text(tree, "method", r->method);
		cli_json_set_text(tree, "wrap", r->wrap);
		cli_json_set_text(tree, "originator", r->originator);
		json_array_append_new(array, tree);
	}
	return array;
}

static void describe_bundle(const struct kgost_bundle *bundle, json_t *tree)
{
	json_t *array = json_array();

	for (size_t i = 0; i < bundle->certs.count; i++)
		json_array_append_new(array,
				      cli_describe_cert(bundle->certs.cert[i]));
	json_object_set_new(tree, "certificates", array);
	json_object_set_new(tree, "crls", json_integer(bundle->crls.count));
}

void cli_describe_cms(const struct kgost_cms_info *info, json_t *tree)
{
	const bool is_signed = info->kind == KGOST_KIND_SIGNED_DATA;
	const char *algorithm = "cipher";

	if (info->kind == KGOST_KIND_DIGESTED_DATA)
		algorithm = "digest";
	else if (info->kind == KGOST_KIND_AUTHENTICATED_DATA)
		algorithm = "mac";

	cli_json_set_text(tree, "content_type", info->content_type);
	json_object_set_new(tree, "detached", json_boolean(info->detached));
	if (!info->detached)
		json_object_set_new(tree, "content_size",
				    json_integer(info->content_size));
	cli_json_set_text(tree, algorithm, info->algorithm);
	if (info->recipients)
		json_object_set_new(tree, "recipients",
				    describe_recipients(info));
	if (is_signed)
		json_object_set_new(tree, "signers",
				    cli_describe_signatures(info));
	if (is_signed || info->bundle.certs.count)
		describe_bundle(&info->bundle, tree);
}

int cli_show_cms(const struct cli_object *object, json_t *tree,
		 struct kgost_error *err)
{
	struct kgost_cms *cms;
	int ret = kgost_cms_open(&cms, object->source, err);

	if (!ret)
		ret = kgost_cms_skip(cms, err);
	if (!ret)
		cli_describe_cms(kgost_cms_info(cms), tree);
	kgost_cms_free(cms);
	return ret;
}
