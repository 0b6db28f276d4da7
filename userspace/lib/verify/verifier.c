// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "userspace/lib/verify/verifier.h"

#include <stdlib.h>
#include <unistd.h>

#include "userspace/lib/base/memory.h"
#include "userspace/lib/base/settings.h"
#include "userspace/lib/x509/trust.h"

int kgost_verifier_new(struct kgost_verifier **verifier,
		       struct kgost_error *err)
{
	struct kgost_verifier *v = calloc(1, sizeof(*v));
	int ret;

	*verifier = NULL;
	if (!v)
		return kg_no_memory(err);
	v->backend = KG_PROCESS_BACKEND;
	ret = kgost_trust_new(&v->trust, err);
	if (ret)
		free(v);
	else
		*verifier = v;
	return ret;
}

static int add_string(struct kg_strings *list, const char *text,
		      struct kgost_error *err)
{
	char **item = reallocarray(list->item, list->count + 2, sizeof(*item));

	if (!item)
		return kg_no_memory(err);
	list->item = item;
	item[list->count] = strdup(text);
	if (!item[list->count])
		return kg_no_memory(err);
	item[++list->count] = NULL;
	return 0;
}

static void free_strings(struct kg_strings *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->item[i]);
	free(list->item);
}

void kgost_verifier_free(struct kgost_verifier *verifier)
{
	if (!verifier)
		return;
	kgost_trust_free(verifier->trust);
	kgost_certs_free(&verifier->ima_anchors);
	kgost_certs_free(&verifier->ima_certs);
	for (size_t i = 0; i < verifier->public_keys; i++)
		kgost_key_free(verifier->public_key[i]);
	free(verifier->public_key);
	free_strings(&verifier->contents);
	free_strings(&verifier->ids);
	free(verifier);
}

/* It is no error that nobody has put certificates in @directory yet. */
static int load_default(struct kgost_certs *certs, const char *directory,
			struct kgost_error *err)
{
	int ret;

	if (access(directory, F_OK) && errno == ENOENT)
		return 0;
	ret = kgost_certs_load(certs, directory, err);
	return ret == KGOST_ARGUMENT ? 0 : ret;
}

int kgost_verifier_load_anchors(struct kgost_verifier *verifier,
				const char *path, struct kgost_error *err)
{
	struct kgost_certs anchors = { 0 };
	int ret = path ? kgost_certs_load(&anchors, path, err) :
			 load_default(&anchors, KGOST_DEFAULT_ANCHORS, err);

	if (!ret)
		ret = kgost_trust_add_anchors(verifier->trust, &anchors, err);
	kgost_certs_free(&anchors);
	return ret;
}

int kgost_verifier_load_certs(struct kgost_verifier *verifier, const char *path,
			      struct kgost_error *err)
{
	struct kgost_certs certs = { 0 };
	int ret = kgost_certs_load(&certs, path, err);

	if (!ret)
		ret = kgost_trust_add_certs(verifier->trust, &certs, err);
	kgost_certs_free(&certs);
	return ret;
}

int kgost_verifier_load_crls(struct kgost_verifier *verifier, const char *path,
			     struct kgost_error *err)
{
	struct kgost_crls crls = { 0 };
	int ret = kgost_crls_load(&crls, path, err);

	if (!ret)
		ret = kgost_trust_add_crls(verifier->trust, &crls, err);
	kgost_crls_free(&crls);
	return ret;
}

int kgost_verifier_load_ima_certs(struct kgost_verifier *verifier,
				  const char *path, bool trusted,
				  struct kgost_error *err)
{
	struct kgost_certs *certs = trusted ? &verifier->ima_anchors :
					      &verifier->ima_certs;

	if (path)
		return kgost_certs_load(certs, path, err);
	return load_default(certs, KGOST_DEFAULT_IMA_CERTS, err);
}

int kgost_verifier_copy_ima_trust(const struct kgost_verifier *verifier,
				  struct kgost_trust **trust,
				  struct kgost_error *err)
{
	const struct kgost_trust view = kg_kernel_view(verifier->trust);
	int ret = kg_trust_copy(trust, &view, err);

	if (!ret)
		ret = kgost_trust_add_anchors(*trust, &verifier->ima_anchors,
					      err);
	if (!ret)
		ret = kgost_trust_add_certs(*trust, &verifier->ima_certs, err);
	if (ret) {
		kgost_trust_free(*trust);
		*trust = NULL;
	}
	return ret;
}

struct kgost_trust *kgost_verifier_trust(struct kgost_verifier *verifier)
{
	return verifier->trust;
}

int kgost_verifier_add_public_key(struct kgost_verifier *verifier,
				  const struct kgost_key *key,
				  struct kgost_error *err)
{
	struct kgost_key *copy, **slot;
	const int ret = kgost_key_copy(&copy, key, err);

	if (ret)
		return ret;
	slot = kg_array_push(verifier->public_key, verifier->public_keys);
	if (!slot) {
		kgost_key_free(copy);
		return kg_no_memory(err);
	}
	*slot = copy;
	return 0;
}

void kgost_verifier_set_time(struct kgost_verifier *verifier, int64_t seconds)
{
	kgost_trust_set_time(verifier->trust, seconds);
}

void kgost_verifier_set_no_chain(struct kgost_verifier *verifier, bool no_chain)
{
	kgost_trust_set_no_chain(verifier->trust, no_chain);
}

void kgost_verifier_set_keys(struct kgost_verifier *verifier,
			     const struct kgost_cms_keys *keys)
{
	verifier->keys = keys ? *keys : (struct kgost_cms_keys){ 0 };
}

void kgost_verifier_set_backend(struct kgost_verifier *verifier,
				enum kgost_backend backend)
{
	verifier->backend = backend;
}

void kgost_verifier_set_format(struct kgost_verifier *verifier,
			       enum kgost_format format)
{
	verifier->format = format;
}

void kgost_verifier_set_ima_store(struct kgost_verifier *verifier,
				  enum kgost_ima_store store)
{
	verifier->ima_store = store;
}

void kgost_verifier_set_rule(struct kgost_verifier *verifier,
			     enum kgost_rule rule, bool applies)
{
	const unsigned int bit = (unsigned int)rule < 32 ? 1U << rule : 0;

	if (applies)
		verifier->waived_rules &= ~bit;
	else
		verifier->waived_rules |= bit;
}

void kgost_verifier_set_purpose(struct kgost_verifier *verifier,
				enum kgost_purpose purpose)
{
	verifier->purpose = purpose;
}

int kgost_verifier_add_content(struct kgost_verifier *verifier,
			       const char *path, struct kgost_error *err)
{
	return add_string(&verifier->contents, path, err);
}

int kgost_verifier_add_id(struct kgost_verifier *verifier, const char *id,
			  struct kgost_error *err)
{
	return add_string(&verifier->ids, id, err);
}

void kgost_verifier_set_output(struct kgost_verifier *verifier,
			       struct kgost_sink *output)
{
	verifier->output = output;
}

void kgost_verifier_set_progress(struct kgost_verifier *verifier,
				 void (*progress)(uint64_t done, uint64_t total,
						  void *context),
				 void *context)
{
	verifier->progress = progress;
	verifier->progress_context = context;
}
