// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The settings for signing files, and the choice among the ways to do it. */
#include <kgost/module.h>
#include <stdlib.h>

#include "userspace/lib/integrity/ima_sign.h"

static int init(struct kgost_ima_signer *signer,
		const struct kgost_cms_signer *pair, struct kgost_error *err)
{
	struct kgost_ima_digsig *template = &signer->template;
	const int ret = kgost_check_kernel_signer(pair, err);

	if (ret)
		return ret;
	if (!kg_ima_key_id(pair->cert)) {
		kgost_fail(
			err, KGOST_ARGUMENT,
			"the certificate has no subject key identifier, by which IMA finds a key");
		return kg_advise(err, KGOST_REMEDY_MAKE_IMA_CERTIFICATE,
				 KGOST_ARGUMENT);
	}
	*signer = (struct kgost_ima_signer){ .key = pair->key,
					     .latest = INT64_MAX };
	memcpy(template->key_id, kg_ima_key_id(pair->cert),
	       KGOST_IMA_KEY_ID_SIZE);
	template->version = 2;
	template->hash = kgost_key_hash(pair->key);
	template->len = kgost_key_signature_size(pair->key);
	return 0;
}

int kgost_ima_signer_new(struct kgost_ima_signer **signer,
			 const struct kgost_cms_signer *pair,
			 struct kgost_error *err)
{
	struct kgost_ima_signer *made = malloc(sizeof(*made));
	const int ret = made ? init(made, pair, err) : kg_no_memory(err);

	*signer = ret ? NULL : made;
	if (ret)
		free(made);
	return ret;
}

void kgost_ima_signer_free(struct kgost_ima_signer *signer)
{
	free(signer);
}

int kgost_ima_signer_set_version(struct kgost_ima_signer *signer,
				 unsigned int version, struct kgost_error *err)
{
	if (version != 2 && version != 3)
		return kg_fail(err, KGOST_ARGUMENT,
			       "an IMA signature's version is 2 or 3, not %u",
			       version);
	signer->template.version = version;
	signer->version_chosen = true;
	return 0;
}

void kgost_ima_signer_set_missing_only(struct kgost_ima_signer *signer,
				       bool missing_only)
{
	signer->missing_only = missing_only;
}

void kgost_ima_signer_set_old_trust(struct kgost_ima_signer *signer,
				    const struct kgost_trust *trust)
{
	signer->old = trust;
}

void kgost_ima_signer_set_time(struct kgost_ima_signer *signer, int64_t seconds)
{
	signer->latest = seconds;
}

int kgost_ima_signer_run(const struct kgost_ima_signer *signer,
			 const struct kgost_ima_batch *batch,
			 void (*kept)(size_t index, void *context),
			 struct kgost_error *err)
{
	const struct kg_ima_signing signing = { signer, batch, kept };

	if (signer->old && signer->missing_only)
		return kg_fail(
			err, KGOST_ARGUMENT,
			"a file cannot both lack a signature and verify under an old key");
	if (signer->old)
		return kg_ima_rotate(&signing, err);
	if (signer->missing_only)
		return kg_ima_sign_missing(&signing, err);
	kg_ima_sign_all(&signing);
	return 0;
}

int kgost_ima_sign_files(const struct kgost_ima_batch *batch,
			 const struct kgost_cms_signer *signer,
			 struct kgost_error *err)
{
	struct kgost_ima_signer plain;
	const int ret = init(&plain, signer, err);

	if (ret)
		return ret;
	return kgost_ima_signer_run(&plain, batch, NULL, err);
}
