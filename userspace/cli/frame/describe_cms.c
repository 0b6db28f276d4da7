// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/cli/frame/describe_cms.h"

static void set_text(json_t *tree, const char *key, const char *text)
{
	if (text)
		json_object_set_new(tree, key, cli_json_text(text));
}

static void set_verdict(json_t *tree, const char *key, const char *reason_key,
			const struct kgost_cms_verdict *verdict)
{
	json_object_set_new(tree, key,
			    verdict->checked ? json_boolean(!verdict->code) :
					       json_null());
	set_text(tree, reason_key, verdict->reason);
}

static json_t *describe_signature(const struct kgost_cms_signature *s)
{
	json_t *tree = json_object();

	set_text(tree, "id", s->id);
	if (s->cert)
		json_object_set_new(tree, "certificate",
				    cli_describe_cert(s->cert));
	if (s->has_time)
		json_object_set_new(tree, "time", cli_json_time(s->time));
	set_text(tree, "algorithm", s->algorithm);
	set_text(tree, "digest", s->digest);
	json_object_set_new(tree, "signed_attributes",
			    json_boolean(s->has_attributes));
	json_object_set_new(tree, "cades_bes", json_boolean(s->names_cert));
	if (s->has_timestamp)
		json_object_set_new(tree, "has_timestamp", json_true());
	if (s->signature.checked || s->signature.code) {
		set_verdict(tree, "signature_valid", "signature_reason",
			    &s->signature);
		set_verdict(tree, "trusted", "trust_reason", &s->trust);
	}
	return tree;
}

/* Takes the signatures of one depth, from @next on. */
static json_t *describe_level(const struct kgost_cms_info *info, size_t *next,
			      unsigned int depth)
{
	json_t *array = json_array();

	while (*next < info->signatures &&
	       info->signature[*next].depth == depth) {
		json_t *tree = describe_signature(&info->signature[(*next)++]);

		if (*next < info->signatures &&
		    info->signature[*next].depth > depth)
			json_object_set_new(tree, "countersignatures",
					    describe_level(info, next,
							   depth + 1));
		json_array_append_new(array, tree);
	}
	return array;
}

json_t *cli_describe_signatures(const struct kgost_cms_info *info)
{
	size_t next = 0;

	return describe_level(info, &next, 0);
}

static json_t *describe_recipients(const struct kgost_cms_info *info)
{
	json_t *array = json_array();

	for (size_t i = 0; i < info->recipients; i++) {
		const struct kgost_cms_recipient *r = &info->recipient[i];
		json_t *tree = json_object();

		set_text(tree, "id", r->id);
		set_text(tree, "method", r->method);
		set_text(tree, "wrap", r->wrap);
		set_text(tree, "originator", r->originator);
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

static void describe(const struct kgost_cms_info *info, json_t *tree)
{
	const bool is_signed = info->kind == KGOST_KIND_SIGNED_DATA;
	const char *algorithm = "cipher";

	if (info->kind == KGOST_KIND_DIGESTED_DATA)
		algorithm = "digest";
	else if (info->kind == KGOST_KIND_AUTHENTICATED_DATA)
		algorithm = "mac";

	set_text(tree, "content_type", info->content_type);
	json_object_set_new(tree, "detached", json_boolean(info->detached));
	if (!info->detached)
		json_object_set_new(tree, "content_size",
				    json_integer(info->content_size));
	set_text(tree, algorithm, info->algorithm);
	if (info->recipients)
		json_object_set_new(tree, "recipients",
				    describe_recipients(info));
	if (is_signed)
		json_object_set_new(tree, "signers",
				    cli_describe_signatures(info));
	if (is_signed || info->bundle.certs.count)
		describe_bundle(&info->bundle, tree);
}

int cli_describe_cms(struct kgost_source *source, json_t *tree,
		     struct kgost_error *err)
{
	struct kgost_cms *cms;
	int ret = kgost_cms_open(&cms, source, err);

	ret = ret ?: kgost_cms_skip(cms, err);
	if (!ret)
		describe(kgost_cms_info(cms), tree);
	kgost_cms_free(cms);
	return ret;
}
