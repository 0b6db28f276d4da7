// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Verifying IMA signatures. */
#include <kgost/text.h>
#include <stdlib.h>

#include "userspace/lib/integrity/ima.h"
#include "userspace/lib/x509/trust.h"

static int check_value(const struct kgost_cert *cert,
		       const struct kgost_ima_digsig *signature,
		       const u8 *digest, const struct kgost_trust *trust,
		       struct kgost_error *err)
{
	struct kgost_key *key;
	int ret = kgost_cert_key(&key, cert, trust, NULL, err);

	if (ret)
		return ret;
	if (kgost_key_hash(key) != signature->hash)
		ret = kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				 "the key of %s does not sign with %s",
				 kgost_cert_label(cert),
				 kgost_hash_name(signature->hash));
	else
		ret = kg_ima_check_value(signature, key, digest, err);
	kgost_key_free(key);
	return ret;
}

static int verify_with(const struct kgost_cert *cert,
		       const struct kgost_ima_digsig *signature,
		       const u8 *digest, const struct kgost_trust *trust,
		       struct kg_ima_signer *signer, struct kgost_error *err)
{
	int ret = check_value(cert, signature, digest, trust, err);

	if (signer) {
		signer->cert = cert;
		signer->matches = !ret;
	}
	if (ret)
		return ret;
	ret = kgost_trust_verify(trust, cert, kg_kernel_purpose(trust, cert),
				 NULL, signer ? &signer->chain : NULL, err);
	return kg_as_trust_failure(err, ret);
}

static int unknown_key(const struct kgost_ima_digsig *signature,
		       const struct kgost_trust *trust, struct kgost_error *err)
{
	const bool has_ca = kg_trust_has_ca(trust);
	char hex[2 * KGOST_IMA_KEY_ID_SIZE + 1];
	const int ret = kg_invalid(
		err, KGOST_FAILURE_UNTRUSTED,
		"signed by an unknown key, whose identifier ends in %s%s",
		kgost_hex(hex, signature->key_id, KGOST_IMA_KEY_ID_SIZE),
		has_ca ? ", and its certificate is missing" : "");

	/* Trusting the signer itself would bypass the CA. */
	return kg_advise(err,
			 has_ca ? KGOST_REMEDY_GIVE_CERTIFICATE :
				  KGOST_REMEDY_TRUST_SIGNER,
			 ret);
}

int kg_ima_verify_digest(const struct kgost_ima_digsig *signature,
			 const u8 *digest, const struct kgost_trust *trust,
			 struct kg_ima_signer *signer, struct kgost_error *err)
{
	const struct kgost_certs *certs = kgost_trust_certs(trust);
	int ret = 0;
	size_t i;

	/*
	 * Several certificates may share the same four bytes, so each is tried.
	 */
	for (i = 0; i < certs->count; i++) {
		const u8 *id = kg_ima_key_id(certs->cert[i]);

		if (!id || memcmp(id, signature->key_id, KGOST_IMA_KEY_ID_SIZE))
			continue;
		ret = verify_with(certs->cert[i], signature, digest, trust,
				  signer, err);
		if (!ret)
			return 0;
	}
	if (ret)
		return ret;
	return unknown_key(signature, trust, err);
}

struct signed_file {
	struct kgost_ima_digsig signature;
	size_t index; /* in the batch */
};

struct hashing {
	const struct kgost_ima_batch *batch;
	const struct signed_file *file;
	void (*hashed)(size_t index, const struct kgost_ima_digsig *signature,
		       const u8 *digest, void *context);
	void *context;
};

static void pass_digest(size_t index, const uint8_t *digest,
			const struct kgost_error *why, void *context)
{
	const struct hashing *h = context;
	const struct signed_file *file = &h->file[index];

	if (digest)
		h->hashed(file->index, &file->signature, digest, h->context);
	else
		h->batch->done(file->index, why, h->batch->context);
}

int kg_ima_digest_files(const struct kgost_ima_batch *batch,
			void (*hashed)(size_t index,
				       const struct kgost_ima_digsig *signature,
				       const u8 *digest, void *context),
			void *context, struct kgost_error *err)
{
	const size_t count = batch->files->count;
	struct signed_file *files = calloc(count + 1, sizeof(*files));
	char **paths = calloc(count + 1, sizeof(*paths));
	struct hashing h = { batch, files, hashed, context };
	size_t front = 0, back = count, i;
	int ret = 0;

	if (!files || !paths) {
		ret = kg_no_memory(err);
		goto out;
	}
	/*
	 * Files are hashed in parallel, one algorithm at a time. Those that use
	 * Streebog-256 fill the arrays from the front, and the others from the
	 * back.
	 */
	for (i = 0; i < count; i++) {
		struct signed_file file = { .index = i };
		struct kgost_error why;
		size_t at;

		if (kgost_ima_digsig_load(&file.signature,
					  batch->files->path[i], batch->store,
					  &why)) {
			batch->done(i, &why, batch->context);
			continue;
		}
		at = file.signature.hash == KGOST_STREEBOG256 ? front++ :
								--back;
		files[at] = file;
		paths[at] = batch->files->path[i];
	}
	kgost_digest_files(KGOST_STREEBOG256, paths, front, batch->threads,
			   pass_digest, &h);
	h.file = files + back;
	kgost_digest_files(KGOST_STREEBOG512, paths + back, count - back,
			   batch->threads, pass_digest, &h);
out:
	free(paths);
	free(files);
	return ret;
}

struct checking {
	const struct kgost_ima_batch *batch;
	const struct kgost_trust *trust;
};

static void verify_hashed(size_t index,
			  const struct kgost_ima_digsig *signature,
			  const u8 *digest, void *context)
{
	const struct checking *c = context;
	struct kgost_error err;
	const int ret =
		kg_ima_verify_digest(signature, digest, c->trust, NULL, &err);

	c->batch->done(index, ret ? &err : NULL, c->batch->context);
}

int kgost_ima_verify_files(const struct kgost_ima_batch *batch,
			   const struct kgost_trust *trust,
			   struct kgost_error *err)
{
	struct checking c = { batch, trust };

	return kg_ima_digest_files(batch, verify_hashed, &c, err);
}
