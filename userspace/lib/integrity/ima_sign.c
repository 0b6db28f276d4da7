// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Making IMA signatures. */
#include <kgost/module.h>

#include "userspace/lib/integrity/ima.h"

struct signing {
	const struct kgost_ima_batch *batch;
	const struct kgost_key *key;
	struct kgost_ima_signature template;
};

static void sign_hashed(size_t index, const uint8_t *digest,
			const struct kgost_error *why, void *context)
{
	const struct signing *s = context;
	struct kgost_ima_signature signature = s->template;
	struct kgost_error err;

	if (digest) {
		const bool failed =
			kgost_sign(s->key, digest, signature.value, &err) ||
			kg_ima_store(&signature, s->batch->files->path[index],
				     s->batch->store, &err);

		why = failed ? &err : NULL;
	}
	s->batch->done(index, why, s->batch->context);
}

int kgost_ima_sign_files(const struct kgost_ima_batch *batch,
			 const struct kgost_cms_signer *signer,
			 struct kgost_error *err)
{
	struct signing s = { .batch = batch, .key = signer->key };
	const int ret = kgost_check_kernel_signer(signer, err);

	if (ret)
		return ret;
	if (!kg_ima_key_id(signer->cert)) {
		kgost_fail(
			err, KGOST_ARGUMENT,
			"the certificate has no subject key identifier, by which IMA finds a key");
		return kg_advise(err, KGOST_REMEDY_MAKE_IMA_CERTIFICATE,
				 KGOST_ARGUMENT);
	}
	memcpy(s.template.key_id, kg_ima_key_id(signer->cert),
	       KGOST_IMA_KEY_ID_SIZE);
	s.template.hash = kgost_key_hash(s.key);
	s.template.len = kgost_key_signature_size(s.key);
	kgost_digest_files(s.template.hash, batch->files->path,
			   batch->files->count, batch->threads, sign_hashed,
			   &s);
	return 0;
}
