// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Making IMA signatures. */
#include <kgost/module.h>
#include <stdlib.h>

#include "userspace/lib/integrity/ima.h"

int kg_ima_signing_init(struct kg_ima_signing *signing,
			const struct kgost_ima_batch *batch,
			const struct kgost_cms_signer *signer,
			struct kgost_error *err)
{
	struct kgost_ima_signature *template = &signing->template;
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
	*signing =
		(struct kg_ima_signing){ .batch = batch, .key = signer->key };
	memcpy(template->key_id, kg_ima_key_id(signer->cert),
	       KGOST_IMA_KEY_ID_SIZE);
	template->hash = kgost_key_hash(signer->key);
	template->len = kgost_key_signature_size(signer->key);
	return 0;
}

void kg_ima_sign_digest(const struct kg_ima_signing *signing, size_t index,
			const u8 *digest)
{
	const struct kgost_ima_batch *batch = signing->batch;
	struct kgost_ima_signature signature = signing->template;
	struct kgost_error err;
	int ret = kgost_sign(signing->key, digest, signature.value, &err);

	if (!ret)
		ret = kg_ima_store(&signature, batch->files->path[index],
				   batch->store, &err);
	batch->done(index, ret ? &err : NULL, batch->context);
}

struct selection {
	struct kg_ima_signing signing;
	size_t *index; /* of each chosen file in the batch; NULL if all are */
};

static void sign_hashed(size_t at, const uint8_t *digest,
			const struct kgost_error *why, void *context)
{
	const struct selection *s = context;
	const struct kgost_ima_batch *batch = s->signing.batch;
	const size_t index = s->index ? s->index[at] : at;

	if (digest)
		kg_ima_sign_digest(&s->signing, index, digest);
	else
		batch->done(index, why, batch->context);
}

int kgost_ima_sign_files(const struct kgost_ima_batch *batch,
			 const struct kgost_cms_signer *signer,
			 struct kgost_error *err)
{
	struct selection all = { 0 };
	const int ret = kg_ima_signing_init(&all.signing, batch, signer, err);

	if (ret)
		return ret;
	kgost_digest_files(all.signing.template.hash, batch->files->path,
			   batch->files->count, batch->threads, sign_hashed,
			   &all);
	return 0;
}

/* Lists the unsigned files, reports on the others, and returns the list's size. */
static size_t choose_unsigned(const struct kgost_ima_batch *batch,
			      void (*kept)(size_t index, void *context),
			      char **paths, size_t *index)
{
	size_t chosen = 0;

	for (size_t i = 0; i < batch->files->count; i++) {
		char *path = batch->files->path[i];
		struct kgost_ima_signature signature;
		struct kgost_error why;
		const int ret =
			kgost_ima_load(&signature, path, batch->store, &why);

		if (!ret || kg_ima_is_unusable(ret)) {
			kept(i, batch->context);
		} else if (kgost_error_failure(&why) ==
			   KGOST_FAILURE_UNSIGNED) {
			paths[chosen] = path;
			index[chosen++] = i;
		} else {
			batch->done(i, &why, batch->context);
		}
	}
	return chosen;
}

int kgost_ima_sign_missing(const struct kgost_ima_batch *batch,
			   const struct kgost_cms_signer *signer,
			   void (*kept)(size_t index, void *context),
			   struct kgost_error *err)
{
	struct selection missing;
	char **paths;
	int ret = kg_ima_signing_init(&missing.signing, batch, signer, err);

	if (ret)
		return ret;
	paths = calloc(batch->files->count + 1, sizeof(*paths));
	missing.index = calloc(batch->files->count + 1, sizeof(*missing.index));
	if (paths && missing.index) {
		const size_t count =
			choose_unsigned(batch, kept, paths, missing.index);

		kgost_digest_files(missing.signing.template.hash, paths, count,
				   batch->threads, sign_hashed, &missing);
	} else {
		ret = kg_no_memory(err);
	}
	free(missing.index);
	free(paths);
	return ret;
}
