// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Replacing IMA signatures by those of a new key. Each file is read once, for the
 * old signature and the new one together. A file that changes meanwhile thus ends
 * up with a signature that does not match, and never with a good one.
 */
#include <kgost/text.h>
#include <stdlib.h>

#include "userspace/lib/integrity/ima_sign.h"

struct signed_file {
	struct kgost_ima_digsig signature;
	size_t index; /* in the batch */
};

struct rotation {
	const struct kg_ima_signing *signing;
	const struct kgost_ima_signer *signer;
	/* The files whose signatures use the new key's hash, and the others. */
	const struct signed_file *same_hash, *other_hash;
};

static void fail(const struct rotation *r, size_t index,
		 const struct kgost_error *why)
{
	r->signing->batch->done(index, why, r->signing->batch->context);
}

static bool names_new_key(const struct rotation *r,
			  const struct kgost_ima_digsig *signature)
{
	return signature->hash == r->signer->template.hash &&
	       !memcmp(signature->key_id, r->signer->template.key_id,
		       KGOST_IMA_KEY_ID_SIZE);
}

static int verify_old(const struct rotation *r,
		      const struct kgost_ima_digsig *signature,
		      const u8 *digest, struct kgost_error *err)
{
	char hex[2 * KGOST_IMA_KEY_ID_SIZE + 1];
	struct kg_ima_signer found = { 0 };
	const int ret = kg_ima_verify_digest(signature, digest, r->signer->old,
					     &found, err);

	kgost_certs_free(&found.chain);
	if (ret != KGOST_INVALID || found.cert)
		return ret;
	if (names_new_key(r, signature))
		return kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				  "the signature does not match");
	return kg_invalid(
		err, KGOST_FAILURE_UNTRUSTED,
		"signed by neither the old key nor the new one, but by one whose identifier ends in %s",
		kgost_hex(hex, signature->key_id, KGOST_IMA_KEY_ID_SIZE));
}

/* The two digests are of the same bytes. */
static void rotate(const struct rotation *r, const struct signed_file *file,
		   const u8 *old_digest, const u8 *new_digest)
{
	const struct kgost_ima_digsig *signature = &file->signature;
	/* The policy may demand the version that the file has now. */
	const unsigned int version = r->signer->version_chosen ?
					     r->signer->template.version :
					     signature->version;
	const bool by_new_key = names_new_key(r, signature) &&
				!kg_ima_check_value(signature, r->signer->key,
						    new_digest, NULL);
	struct kgost_error why;

	if (by_new_key && signature->version == version)
		kg_ima_keep(r->signing, file->index);
	else if (!by_new_key && verify_old(r, signature, old_digest, &why))
		fail(r, file->index, &why);
	else
		kg_ima_sign_digest(r->signing, file->index, version,
				   new_digest);
}

static void rotate_with_one_hash(size_t at, const uint8_t *digest,
				 const struct kgost_error *why, void *context)
{
	const struct rotation *r = context;

	if (digest)
		rotate(r, &r->same_hash[at], digest, digest);
	else
		fail(r, r->same_hash[at].index, why);
}

/* A source that also hashes whatever is read through it. */
struct hashing_source {
	struct kgost_source source;
	struct kgost_source *file;
	struct kgost_hash *hash;
};

static int read_and_hash(struct kgost_source *source, void *data, size_t len,
			 size_t *got, struct kgost_error *err)
{
	const struct hashing_source *h =
		container_of(source, struct hashing_source, source);
	const int ret = h->file->read(h->file, data, len, got, err);

	if (ret || !*got)
		return ret;
	return kgost_hash_update(h->hash, data, *got, err);
}

static void rotate_with_two_hashes(size_t at, void *context)
{
	const struct rotation *r = context;
	const struct signed_file *file = &r->other_hash[at];
	struct hashing_source h = { .source = { .read = read_and_hash,
						.size = KGOST_SIZE_UNKNOWN } };
	u8 old_digest[KGOST_MAX_DIGEST], new_digest[KGOST_MAX_DIGEST];
	struct kgost_error why;
	int ret = kgost_input_open(
		&h.file, r->signing->batch->files->path[file->index], &why);

	if (!ret)
		ret = kgost_hash_new(&h.hash, r->signer->template.hash, &why);
	if (!ret)
		ret = kgost_digest_source(file->signature.hash, &h.source,
					  old_digest, &why);
	if (!ret)
		ret = kgost_hash_final(h.hash, new_digest, &why);
	kgost_hash_free(h.hash);
	kgost_input_close(h.file);
	if (ret)
		fail(r, file->index, &why);
	else
		rotate(r, file, old_digest, new_digest);
}

/* Reports the file, and returns false, if it has no signature to verify. */
static bool load_signature(const struct rotation *r, struct signed_file *file)
{
	const struct kgost_ima_batch *batch = r->signing->batch;
	struct kgost_error why;
	const int ret = kgost_ima_digsig_load(&file->signature,
					      batch->files->path[file->index],
					      batch->store, &why);

	/* A damaged or foreign signature is certainly not the old key's. */
	if (kg_ima_is_unusable(ret)) {
		why.code = KGOST_INVALID;
		kg_classify(&why, KGOST_FAILURE_BAD_SIGNATURE, KGOST_INVALID);
	}
	if (ret)
		fail(r, file->index, &why);
	return !ret;
}

/*
 * All signatures are read before any is replaced, so the names of a hard-linked
 * file get the same verdict. @files is filled from both ends, one for each hash.
 */
static void rotate_all(struct rotation *r, struct signed_file *files,
		       char **paths)
{
	const struct kgost_ima_batch *batch = r->signing->batch;
	const enum kgost_hash_id hash = r->signer->template.hash;
	const size_t count = batch->files->count;
	size_t front = 0, back = count;

	for (size_t i = 0; i < count; i++) {
		struct signed_file file = { .index = i };

		if (!load_signature(r, &file))
			continue;
		if (file.signature.hash == hash) {
			paths[front] = batch->files->path[i];
			files[front++] = file;
		} else {
			files[--back] = file;
		}
	}
	r->same_hash = files;
	r->other_hash = files + back;
	kgost_digest_files(hash, paths, front, batch->threads,
			   rotate_with_one_hash, r);
	kgost_parallel(count - back, batch->threads, rotate_with_two_hashes, r);
}

int kg_ima_rotate(const struct kg_ima_signing *signing, struct kgost_error *err)
{
	const size_t count = signing->batch->files->count;
	struct rotation r = { .signing = signing, .signer = signing->signer };
	struct signed_file *files = calloc(count + 1, sizeof(*files));
	char **paths = calloc(count + 1, sizeof(*paths));
	int ret = 0;

	if (files && paths)
		rotate_all(&r, files, paths);
	else
		ret = kg_no_memory(err);
	free(paths);
	free(files);
	return ret;
}
