// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Making IMA signatures. */
#include "userspace/lib/integrity/ima_sign.h"

#include <stdlib.h>

void kg_ima_sign_digest(const struct kg_ima_signing *signing, size_t index,
			unsigned int version, const u8 *digest)
{
	const struct kgost_ima_signer *signer = signing->signer;
	const struct kgost_ima_batch *batch = signing->batch;
	struct kgost_ima_digsig signature = signer->template;
	struct kgost_error err;
	int ret;

	signature.version = version;
	ret = kg_ima_make_value(&signature, signer->key, digest, &err);
	if (!ret)
		ret = kg_ima_store(&signature, batch->files->path[index],
				   batch->store, signer->latest, &err);
	batch->done(index, ret ? &err : NULL, batch->context);
}

void kg_ima_keep(const struct kg_ima_signing *signing, size_t index)
{
	const struct kgost_ima_batch *batch = signing->batch;

	if (signing->kept)
		signing->kept(index, batch->context);
	else
		batch->done(index, NULL, batch->context);
}

struct selection {
	const struct kg_ima_signing *signing;
	size_t *index; /* of each chosen file in the batch; NULL if all are */
};

static void sign_hashed(size_t at, const uint8_t *digest,
			const struct kgost_error *why, void *context)
{
	const struct selection *s = context;
	const struct kgost_ima_batch *batch = s->signing->batch;
	const size_t index = s->index ? s->index[at] : at;

	if (digest)
		kg_ima_sign_digest(s->signing, index,
				   s->signing->signer->template.version,
				   digest);
	else
		batch->done(index, why, batch->context);
}

void kg_ima_sign_all(const struct kg_ima_signing *signing)
{
	const struct kgost_ima_batch *batch = signing->batch;
	struct selection all = { signing, NULL };

	kgost_digest_files(signing->signer->template.hash, batch->files->path,
			   batch->files->count, batch->threads, sign_hashed,
			   &all);
}

/* Lists the unsigned files, reports on the others, and returns the list's size. */
static size_t choose_unsigned(const struct kg_ima_signing *signing,
			      char **paths, size_t *index)
{
	const struct kgost_ima_batch *batch = signing->batch;
	size_t chosen = 0;

	for (size_t i = 0; i < batch->files->count; i++) {
		char *path = batch->files->path[i];
		struct kgost_ima_digsig signature;
		struct kgost_error why;
		const int ret = kgost_ima_digsig_load(&signature, path,
						      batch->store, &why);

		if (!ret || kg_ima_is_unusable(ret)) {
			kg_ima_keep(signing, i);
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

int kg_ima_sign_missing(const struct kg_ima_signing *signing,
			struct kgost_error *err)
{
	const struct kgost_ima_batch *batch = signing->batch;
	struct selection missing = { signing, NULL };
	char **paths;
	int ret = 0;

	paths = calloc(batch->files->count + 1, sizeof(*paths));
	missing.index = calloc(batch->files->count + 1, sizeof(*missing.index));
	if (paths && missing.index) {
		const size_t count =
			choose_unsigned(signing, paths, missing.index);

		kgost_digest_files(signing->signer->template.hash, paths, count,
				   batch->threads, sign_hashed, &missing);
	} else {
		ret = kg_no_memory(err);
	}
	free(missing.index);
	free(paths);
	return ret;
}
