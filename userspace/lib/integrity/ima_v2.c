// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The functions for struct kgost_ima_signature, which has no room for a version. */
#include "userspace/lib/integrity/ima.h"

static int narrow(struct kgost_ima_signature *to,
		  const struct kgost_ima_digsig *from, struct kgost_error *err)
{
	if (from->version != 2)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"this program does not support version %u of IMA signatures",
			from->version);
	to->hash = from->hash;
	to->len = from->len;
	memcpy(to->key_id, from->key_id, sizeof(to->key_id));
	memcpy(to->value, from->value, from->len);
	return 0;
}

int kgost_ima_parse(struct kgost_ima_signature *signature, const void *data,
		    size_t len, struct kgost_error *err)
{
	struct kgost_ima_digsig any;
	const int ret = kgost_ima_digsig_parse(&any, data, len, err);

	return ret ? ret : narrow(signature, &any, err);
}

int kgost_ima_load(struct kgost_ima_signature *signature, const char *path,
		   enum kgost_ima_store store, struct kgost_error *err)
{
	struct kgost_ima_digsig any;
	const int ret = kgost_ima_digsig_load(&any, path, store, err);

	return ret ? ret : narrow(signature, &any, err);
}

int kgost_ima_verify(const struct kgost_ima_signature *signature,
		     const char *path, const struct kgost_trust *trust,
		     struct kgost_error *err)
{
	struct kgost_ima_digsig any = { .version = 2,
					.hash = signature->hash,
					.len = signature->len };
	u8 digest[KGOST_MAX_DIGEST];
	struct kgost_source *input;
	int ret = kgost_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = kgost_digest_source(signature->hash, input, digest, err);
	kgost_input_close(input);
	if (ret)
		return ret;
	memcpy(any.key_id, signature->key_id, sizeof(any.key_id));
	memcpy(any.value, signature->value, sizeof(any.value));
	return kg_ima_verify_digest(&any, digest, trust, NULL, err);
}
