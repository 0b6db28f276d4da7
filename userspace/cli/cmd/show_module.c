// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Kernel modules for `kgost show` and `kgost verify`. */
#include <kgost/module.h>

#include "userspace/cli/frame/describe_cms.h"
#include "userspace/cli/options/trust.h"

static int describe_signers(const struct kgost_buf *signature, json_t *tree,
			    struct kgost_error *err)
{
	struct kgost_memory_source memory;
	struct kgost_cms *cms = NULL;
	int ret = kgost_cms_open(&cms,
				 kgost_memory_source_init(&memory,
							  signature->data,
							  signature->len),
				 err);

	if (!ret)
		ret = kgost_cms_skip(cms, err);
	if (!ret)
		json_object_set_new(
			tree, "signers",
			cli_describe_signatures(kgost_cms_info(cms)));
	kgost_cms_free(cms);
	return ret;
}

static int describe(const struct cli_object *object, json_t *tree,
		    struct kgost_error *err)
{
	struct kgost_module_info info;
	int ret = kgost_module_inspect(&info, object->source, err);

	if (ret)
		return ret;
	json_object_set_new(
		tree, "compression",
		json_string(kgost_compression_name(info.compression)));
	json_object_set_new(tree, "size", json_integer((json_int_t)info.size));
	json_object_set_new(tree, "signed", json_boolean(info.signature.len));
	if (info.signature.len)
		ret = describe_signers(&info.signature, tree, err);
	kgost_buf_free(&info.signature);
	return ret;
}

static int verify(const struct cli_object *object,
		  const struct kgost_trust *trust)
{
	struct kgost_error err;
	const int ret = kgost_module_verify(object->source, trust, &err);

	return cli_report(object->args, object->path, ret,
			  cli_trust_note(trust), &err);
}

KIND(module) = {
	.kind = KGOST_KIND_MODULE,
	.describe = describe,
	.verify = verify,
};

KIND(compressed) = {
	.kind = KGOST_KIND_COMPRESSED,
	.describe = describe,
	.verify = verify,
};
