// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Signing modules, and attaching and stripping their signatures. */
#include "userspace/lib/base/output.h"
#include "userspace/lib/integrity/compress.h"
#include "userspace/lib/integrity/module_edit.h"
#include "userspace/lib/integrity/spool.h"

#define CHUNK_SIZE ((size_t)32 << 10)

/* A module that has been opened, and has passed the editor's checks. */
struct input {
	struct kgost_source *file;
	struct kg_spool spool;
	bool spooled;
	struct kg_module module;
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
static int sign_body(const struct kgost_module_editor *editor,
		     struct kgost_source *body, struct kgost_sink *copy,
		     struct kgost_buf *signature, struct kgost_error *err)
{
	const struct kgost_cms_signing how = {
		.signer = editor->signer,
		.signers = 1,
		.flags = KGOST_CMS_MODULE | (editor->flags & KGOST_CMS_KEY_ID),
	};
	u8 chunk[CHUNK_SIZE], digest[KGOST_MAX_DIGEST];
	size_t got = sizeof(chunk);
	struct kgost_hash *hash;
	int ret;

	ret = kgost_hash_new(&hash, kgost_key_hash(editor->signer->key), err);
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

static int write_module(const struct kgost_module_editor *editor,
			struct kgost_source *body, struct kgost_sink *out,
			struct kgost_error *err)
{
	struct kgost_buf made = { 0 };
	const struct kgost_buf *signature = editor->signer ? &made :
							     editor->signature;
	int ret;

	if (editor->signer)
		ret = sign_body(editor, body, out, &made, err);
	else
		ret = kgost_copy(body, out, err);
	if (!ret && signature)
		ret = kg_trailer_write(out, signature, err);
	kgost_buf_free(&made);
	return ret;
}

/* A module that the new key has signed passes too, so that a run can be resumed. */
static int check_old_signature(const struct kgost_module_editor *editor,
			       struct kgost_source *file,
			       struct kgost_error *err)
{
	int ret = file->rewind(file, err);

	if (!ret)
		ret = kgost_module_verify(file, editor->old_trust, err);
	if (!ret || (editor->own_trust && !file->rewind(file, NULL) &&
		     !kgost_module_verify(file, editor->own_trust, NULL)))
		return 0;
	if (ret == KGOST_UNSUPPORTED || ret == KGOST_MALFORMED)
		ret = kg_classify(err, KGOST_FAILURE_UNTRUSTED, KGOST_INVALID);
	/* The verifier's advice is about its own settings, which an editor lacks. */
	kg_advise(err, KGOST_REMEDY_NONE, ret);
	return kgost_fail_in(err, ret,
			     "it does not verify under the old certificate");
}

static int check_new_signature(const struct kgost_module_editor *editor,
			       struct kgost_source *file,
			       struct kgost_error *err)
{
	struct kg_module module = { 0 };
	struct kgost_cms *cms = NULL;
	int ret = file->rewind(file, err);

	if (!ret)
		ret = kg_module_open(&module, file, KG_CUT_ALL, err);
	if (!ret)
		ret = kg_module_verify_body(editor->signature, &module.body,
					    editor->own_trust, &cms, err);
	kgost_cms_free(cms);
	kg_module_close(&module);
	kg_advise(err, KGOST_REMEDY_NONE, ret);
	return kgost_fail_in(err, ret, "cannot attach that signature");
}

static int check(const struct kgost_module_editor *editor,
		 struct kgost_source *file, const char *path, bool *harmless,
		 struct kgost_error *err)
{
	int ret = editor->signer ?
			  kgost_check_kernel_signer(editor->signer, err) :
			  0;

	if (!ret && (editor->signer || editor->signature))
		ret = kg_module_check_order(editor, file, path, harmless, err);
	if (!ret && editor->old_trust)
		ret = check_old_signature(editor, file, err);
	if (!ret && editor->signature && editor->own_trust)
		ret = check_new_signature(editor, file, err);
	if (ret)
		return ret;
	return file->rewind(file, err);
}

/*
 * The checks read the module too. With an old certificate, they and the signing
 * read a private copy, so that nobody can change the bytes in between. Call
 * close_input() whatever the result.
 */
static int open_input(struct input *in,
		      const struct kgost_module_editor *editor,
		      const char *path, bool *harmless, struct kgost_error *err)
{
	const bool checked = editor->signer || editor->signature ||
			     editor->old_trust;
	struct kgost_source *source;
	int ret = kgost_input_open(&source, path, err);

	*in = (struct input){ .file = ret ? NULL : source };
	if (!ret && checked && (editor->old_trust || !source->rewind)) {
		ret = kg_spool_open(&in->spool, source, err);
		in->spooled = !ret;
		source = &in->spool.source;
	}
	if (!ret && checked)
		ret = check(editor, source, path, harmless, err);
	if (ret)
		return ret;
	return kg_module_open(&in->module, source, KG_CUT_ALL, err);
}

static void close_input(struct input *in)
{
	kg_module_close(&in->module);
	if (in->spooled)
		kg_spool_close(&in->spool);
	if (in->file)
		kgost_input_close(in->file);
}

int kg_module_edit(const struct kgost_module_editor *editor, const char *path,
		   const char *output, bool *harmless, struct kgost_error *err)
{
	struct kgost_sink *file = NULL, *pack = NULL;
	enum kgost_compression compression;
	struct input in;
	int ret = open_input(&in, editor, path, harmless, err);

	if (!output || !kg_compression_by_name(output, &compression))
		compression = in.module.compression;
	if (!ret)
		ret = kgost_output_open(&file, output ?: path,
					output ? 0 : KGOST_OUTPUT_IN_PLACE,
					err);
	if (!ret && editor->has_time)
		kg_output_clamp_time(file, editor->time);
	if (!ret)
		ret = kg_pack_open(&pack, compression, file, err);
	if (!ret)
		ret = write_module(editor, &in.module.body, pack, err);
	ret = kg_pack_close(pack, ret, err);
	ret = kgost_output_close(file, ret, err);
	close_input(&in);
	if (!ret && !output && editor->has_time)
		kg_clamp_folder_time(path, editor->time);
	return ret;
}

int kgost_module_edit(const struct kgost_module_editor *editor,
		      const char *path, const char *output,
		      struct kgost_error *err)
{
	bool harmless;

	return kg_module_edit(editor, path, output, &harmless, err);
}

int kgost_module_edit_detached(const struct kgost_module_editor *editor,
			       const char *path, struct kgost_buf *signature,
			       struct kgost_error *err)
{
	struct input in;
	bool harmless;
	int ret;

	if (!editor->signer)
		return kg_fail(err, KGOST_ARGUMENT, "no signer has been set");
	ret = open_input(&in, editor, path, &harmless, err);
	if (!ret)
		ret = sign_body(editor, &in.module.body, NULL, signature, err);
	close_input(&in);
	return ret;
}
