// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What `kgost show` says of kernel modules. */
#include <kgost/module.h>

#include "userspace/cli/cmd/show.h"

static int describe_signers(const struct kgost_buf *signature, json_t *tree,
			    struct kgost_error *err)
{
	struct kgost_memory_source memory;
	struct kgost_cms *cms = NULL;
	int ret;

	kgost_memory_source_init(&memory, signature->data, signature->len);
	ret = kgost_cms_open(&cms, &memory.source, err);
	if (!ret)
		ret = kgost_cms_skip(cms, err);
	if (!ret)
		json_object_set_new(
			tree, "signers",
			cli_describe_signatures(kgost_cms_info(cms)));
	kgost_cms_free(cms);
	return ret;
}

int cli_show_module(const struct cli_object *object, json_t *tree,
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
