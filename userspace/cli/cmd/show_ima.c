// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What `kgost show` says of IMA signatures. */
#include <kgost/ima.h>

#include "userspace/cli/cmd/show.h"
#include "userspace/cli/frame/json.h"

static void describe(const struct kgost_ima_digsig *signature, json_t *tree)
{
	json_object_set_new(
		tree, "ima_signature",
		json_pack("{si ss so so}", "version", signature->version,
			  "hash", kgost_hash_name(signature->hash), "key_id",
			  cli_json_hex(signature->key_id,
				       sizeof(signature->key_id)),
			  "value",
			  cli_json_hex(signature->value, signature->len)));
}

int cli_show_ima_signature(const struct cli_object *object, json_t *tree,
			   struct kgost_error *err)
{
	struct kgost_ima_digsig signature;
	struct kgost_buf data = { 0 };
	int ret =
		kgost_read_all(object->source, KGOST_IMA_MAX_SIZE, &data, err);

	if (!ret)
		ret = kgost_ima_digsig_parse(&signature, data.data, data.len,
					     err);
	if (!ret)
		describe(&signature, tree);
	kgost_buf_free(&data);
	return ret;
}

void cli_show_ima_of(const char *path, json_t *tree)
{
	struct kgost_ima_digsig signature;

	if (!kgost_ima_digsig_load(&signature, path, KGOST_IMA_XATTR, NULL) ||
	    !kgost_ima_digsig_load(&signature, path, KGOST_IMA_USER_XATTR,
				   NULL) ||
	    !kgost_ima_digsig_load(&signature, path, KGOST_IMA_SIGFILE, NULL))
		describe(&signature, tree);
}
