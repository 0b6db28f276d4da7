// SPDX-License-Identifier: GPL-2.0 OR MIT
/* IMA signatures for `kgost show` and `kgost verify`. */
#include <kgost/ima.h>
#include <stdlib.h>

#include "userspace/cli/options/integrity.h"
#include "userspace/cli/frame/kinds.h"

/* The first place that has one. FILE.sig may also be CMS, which is not ours. */
static bool find(struct kgost_ima_signature *signature, const char *path)
{
	return !kgost_ima_load(signature, path, KGOST_IMA_XATTR, NULL) ||
	       !kgost_ima_load(signature, path, KGOST_IMA_USER_XATTR, NULL) ||
	       !kgost_ima_load(signature, path, KGOST_IMA_SIGFILE, NULL);
}

static bool claims(const char *path)
{
	struct kgost_ima_signature signature;

	return find(&signature, path);
}

/* @object is a signature, or else a file that has one. */
static int load(struct kgost_ima_signature *signature,
		const struct cli_object *object, struct kgost_error *err)
{
	struct kgost_buf data = { 0 };
	int ret;

	if (!object->source)
		return find(signature, object->path) ?
			       0 :
			       kgost_fail(err, KGOST_IO,
					  "its IMA signature has gone");
	ret = kgost_read_all(object->source, KGOST_IMA_MAX_SIZE, &data, err);
	if (!ret)
		ret = kgost_ima_parse(signature, data.data, data.len, err);
	kgost_buf_free(&data);
	return ret;
}

static int describe(const struct cli_object *object, json_t *tree,
		    struct kgost_error *err)
{
	struct kgost_ima_signature signature = { 0 };
	const int ret = load(&signature, object, err);

	if (!ret)
		json_object_set_new(
			tree, "ima_signature",
			json_pack("{ss so so}", "hash",
				  kgost_hash_name(signature.hash), "key_id",
				  cli_json_hex(signature.key_id,
					       sizeof(signature.key_id)),
				  "value",
				  cli_json_hex(signature.value,
					       signature.len)));
	return ret;
}

static int verify(const struct cli_object *object,
		  const struct kgost_trust *trust)
{
	const char *content = object->path;
	struct kgost_ima_signature signature;
	struct kgost_error err;
	char *beside = NULL;
	int ret = load(&signature, object, &err);

	if (object->source) {
		beside = cli_ima_signed_file(object->path);
		content = cli_value(object->args, "content") ?: beside;
	}
	if (!ret && !content)
		ret = kgost_fail(
			&err, KGOST_ARGUMENT,
			"this is an IMA signature; name the signed file with --content");
	if (!ret)
		ret = kgost_ima_verify(&signature, content, trust, &err);
	free(beside);
	return cli_report(object->args, object->path, ret,
			  cli_trust_note(trust), &err);
}

KIND(ima_signature) = {
	.kind = KGOST_KIND_IMA_SIGNATURE,
	.describe = describe,
	.verify = verify,
};

KIND(ima_signed_file) = {
	.claims = claims,
	.describe = describe,
	.verify = verify,
};
