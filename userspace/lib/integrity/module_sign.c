// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Signing modules, and attaching and stripping their signatures. */
#include "userspace/lib/integrity/compress.h"
#include "userspace/lib/integrity/trailer.h"

#define CHUNK_SIZE ((size_t)32 << 10)

/* With neither @signer nor @signature, the module is left unsigned. */
struct edit {
	const struct kgost_cms_signer *signer;
	unsigned int flags;
	const struct kgost_buf *signature;
};

bool kgost_is_module_name(const char *path)
{
	enum kgost_compression format;

	return kg_compression_by_name(path, &format);
}

int kgost_check_kernel_signer(const struct kgost_cms_signer *signer,
			      struct kgost_error *err)
{
	if (kgost_key_generation(signer->key) != KGOST_GENERATION_2012)
		return kg_fail(
			err, KGOST_UNSUPPORTED,
			"the kernel cannot check %s on modules and files; use a GOST R 34.10-2012 key",
			kgost_key_algorithm(signer->key));
	if (!signer->cert || !kgost_cert_has_key(signer->cert, signer->key))
		return kg_fail(err, KGOST_ARGUMENT,
			       "the key does not match the certificate");
	return 0;
}

/* Signs the body, while copying it to @copy unless that is NULL. */
static int sign_body(const struct edit *edit, struct kgost_source *body,
		     struct kgost_sink *copy, struct kgost_buf *signature,
		     struct kgost_error *err)
{
	const struct kgost_cms_signing how = {
		.signer = edit->signer,
		.signers = 1,
		.flags = KGOST_CMS_MODULE | (edit->flags & KGOST_CMS_KEY_ID),
	};
	u8 chunk[CHUNK_SIZE], digest[KGOST_MAX_DIGEST];
	size_t got = sizeof(chunk);
	struct kgost_hash *hash;
	int ret;

	ret = kgost_check_kernel_signer(edit->signer, err);
	if (!ret)
		ret = kgost_hash_new(&hash, kgost_key_hash(edit->signer->key),
				     err);
	if (ret)
		return ret;
	while (!ret && got == sizeof(chunk)) {
		ret = kgost_read(body, chunk, sizeof(chunk), &got, err);
		if (!ret)
			ret = kgost_hash_update(hash, chunk, got, err);
		if (!ret && copy)
			ret = copy->write(copy, chunk, got, err);
	}
	if (!ret)
		ret = kgost_hash_final(hash, digest, err);
	kgost_hash_free(hash);
	if (ret)
		return ret;
	return kgost_cms_sign_digest(&how, digest, signature, err);
}

static int write_module(const struct edit *edit, struct kgost_source *body,
			struct kgost_sink *out, struct kgost_error *err)
{
	struct kgost_buf made = { 0 };
	const struct kgost_buf *signature = edit->signer ? &made :
							   edit->signature;
	int ret;

	if (edit->signer)
		ret = sign_body(edit, body, out, &made, err);
	else
		ret = kgost_copy(body, out, err);
	if (!ret && signature)
		ret = kg_trailer_write(out, signature, err);
	kgost_buf_free(&made);
	return ret;
}

static int rewrite(const struct edit *edit, const char *path,
		   const char *output, struct kgost_error *err)
{
	struct kgost_sink *file = NULL, *pack = NULL;
	enum kgost_compression compression;
	struct kgost_source *input;
	struct kg_module module;
	int ret = kgost_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = kg_module_open(&module, input, KG_CUT_ALL, err);
	if (!output || !kg_compression_by_name(output, &compression))
		compression = module.compression;
	if (!ret)
		ret = kgost_output_open(&file, output ?: path,
					output ? 0 : KGOST_OUTPUT_IN_PLACE,
					err);
	if (!ret)
		ret = kg_pack_open(&pack, compression, file, err);
	if (!ret)
		ret = write_module(edit, &module.body, pack, err);
	ret = kg_pack_close(pack, ret, err);
	ret = kgost_output_close(file, ret, err);
	kg_module_close(&module);
	kgost_input_close(input);
	return ret;
}

int kgost_module_sign(const struct kgost_cms_signer *signer, unsigned int flags,
		      const char *path, const char *output,
		      struct kgost_error *err)
{
	const struct edit edit = { .signer = signer, .flags = flags };

	return rewrite(&edit, path, output, err);
}

int kgost_module_attach(const struct kgost_buf *signature, const char *path,
			const char *output, struct kgost_error *err)
{
	const struct edit edit = { .signature = signature };

	if (kg_module_check_form(signature, err))
		return kgost_fail_in(err, KGOST_ARGUMENT,
				     "cannot attach that signature");
	return rewrite(&edit, path, output, err);
}

int kgost_module_strip(const char *path, const char *output,
		       struct kgost_error *err)
{
	const struct edit edit = { 0 };

	return rewrite(&edit, path, output, err);
}

int kgost_module_sign_detached(const struct kgost_cms_signer *signer,
			       unsigned int flags, const char *path,
			       struct kgost_buf *signature,
			       struct kgost_error *err)
{
	const struct edit edit = { .signer = signer, .flags = flags };
	struct kgost_source *input;
	struct kg_module module;
	int ret = kgost_input_open(&input, path, err);

	if (ret)
		return ret;
	ret = kg_module_open(&module, input, KG_CUT_ALL, err);
	if (!ret)
		ret = sign_body(&edit, &module.body, NULL, signature, err);
	kg_module_close(&module);
	kgost_input_close(input);
	return ret;
}
