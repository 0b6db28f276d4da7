// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The settings with which modules are signed or stripped. */
#include <stdlib.h>

#include "userspace/lib/integrity/module_edit.h"

int kgost_module_editor_new(struct kgost_module_editor **editor,
			    struct kgost_error *err)
{
	*editor = calloc(1, sizeof(**editor));
	return *editor ? 0 : kg_no_memory(err);
}

void kgost_module_editor_free(struct kgost_module_editor *editor)
{
	if (editor)
		kgost_trust_free(editor->own_trust);
	free(editor);
}

/* @cert may be NULL. After a failure, the editor is unchanged. */
static int set_cert(struct kgost_module_editor *editor,
		    const struct kgost_cert *cert, struct kgost_error *err)
{
	struct kgost_certs anchors = { 0 };
	struct kgost_trust *trust = NULL;
	int ret = cert ? kgost_trust_new(&trust, err) : 0;

	if (cert && !ret)
		ret = kgost_certs_add(&anchors, cert, err);
	if (cert && !ret)
		ret = kgost_trust_add_anchors(trust, &anchors, err);
	kgost_certs_free(&anchors);
	if (ret) {
		kgost_trust_free(trust);
		return ret;
	}
	if (trust)
		kgost_trust_set_time(trust, KGOST_TIME_ANY);
	kgost_trust_free(editor->own_trust);
	editor->own_trust = trust;
	editor->cert = cert;
	return 0;
}

int kgost_module_editor_set_signer(struct kgost_module_editor *editor,
				   const struct kgost_cms_signer *signer,
				   unsigned int flags, struct kgost_error *err)
{
	int ret = kgost_check_kernel_signer(signer, err);

	if (!ret)
		ret = set_cert(editor, signer->cert, err);
	if (ret)
		return ret;
	editor->signer = signer;
	editor->flags = flags;
	editor->signature = NULL;
	return 0;
}

int kgost_module_editor_set_signature(struct kgost_module_editor *editor,
				      const struct kgost_buf *signature,
				      const struct kgost_cert *cert,
				      struct kgost_error *err)
{
	int ret;

	if (kg_module_check_form(signature, err))
		return kgost_fail_in(err, KGOST_ARGUMENT,
				     "cannot attach that signature");
	ret = set_cert(editor, cert, err);
	if (ret)
		return ret;
	editor->signer = NULL;
	editor->signature = signature;
	return 0;
}

void kgost_module_editor_set_old_trust(struct kgost_module_editor *editor,
				       const struct kgost_trust *trust)
{
	editor->old_trust = trust;
}

void kgost_module_editor_set_built_in(struct kgost_module_editor *editor,
				      bool built_in)
{
	editor->built_in = built_in;
}

void kgost_module_editor_set_time(struct kgost_module_editor *editor,
				  int64_t seconds)
{
	editor->has_time = true;
	editor->time = seconds;
}

int kgost_module_sign(const struct kgost_cms_signer *signer, unsigned int flags,
		      const char *path, const char *output,
		      struct kgost_error *err)
{
	const struct kgost_module_editor editor = { .signer = signer,
						    .flags = flags,
						    .cert = signer->cert };

	return kgost_module_edit(&editor, path, output, err);
}

int kgost_module_sign_detached(const struct kgost_cms_signer *signer,
			       unsigned int flags, const char *path,
			       struct kgost_buf *signature,
			       struct kgost_error *err)
{
	const struct kgost_module_editor editor = { .signer = signer,
						    .flags = flags,
						    .cert = signer->cert };

	return kgost_module_edit_detached(&editor, path, signature, err);
}

int kgost_module_attach(const struct kgost_buf *signature, const char *path,
			const char *output, struct kgost_error *err)
{
	struct kgost_module_editor editor = { 0 };
	const int ret = kgost_module_editor_set_signature(&editor, signature,
							  NULL, err);

	if (ret)
		return ret;
	return kgost_module_edit(&editor, path, output, err);
}

int kgost_module_strip(const char *path, const char *output,
		       struct kgost_error *err)
{
	const struct kgost_module_editor editor = { 0 };

	return kgost_module_edit(&editor, path, output, err);
}
