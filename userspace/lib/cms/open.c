// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Opening a CMS message, and dispatching on its type. */
#include <stdlib.h>

#include "userspace/lib/cms/read.h"
#include "userspace/lib/cms/signed.h"

static const struct kg_cms_type *const types[] = {
	&kg_cms_signed,	   &kg_cms_enveloped,	  &kg_cms_digested,
	&kg_cms_encrypted, &kg_cms_authenticated,
};

static int open_message(struct kgost_cms *cms, struct kgost_source *input,
			struct kgost_error *err)
{
	struct kgost_source *message;
	enum kgost_kind kind;
	int ret = kgost_reader_new(&cms->reader, input, err);

	if (ret)
		return ret;
	ret = kg_cms_next_message(cms, &kind, &message, err);
	if (ret)
		return ret;
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (types[i]->kind == kind)
			cms->type = types[i];
	if (!cms->type)
		return kgost_wrong_kind(kind, "a CMS message", err);
	cms->info.kind = kind;
	kg_stream_init(&cms->stream, message);
	return kg_cms_read_start(cms, err);
}

int kgost_cms_open(struct kgost_cms **result, struct kgost_source *message,
		   struct kgost_error *err)
{
	struct kgost_cms *cms = calloc(1, sizeof(*cms));
	int ret;

	*result = NULL;
	if (!cms)
		return kg_no_memory(err);
	ret = open_message(cms, message, err);
	if (ret)
		kgost_cms_free(cms);
	else
		*result = cms;
	return ret;
}

void kgost_cms_free(struct kgost_cms *cms)
{
	if (!cms)
		return;
	for (size_t i = 0; i < cms->texts; i++)
		free(cms->text[i]);
	free(cms->text);
	kg_cms_free_signers(cms);
	free(cms->recipient_info);
	free(cms->recipient);
	kgost_bundle_free(&cms->info.bundle);
	kgost_cert_free((struct kgost_cert *)cms->info.originator);
	kgost_buf_free(&cms->digest_or_mac);
	kgost_buf_free(&cms->head.bytes);
	kgost_buf_free(&cms->inner.bytes);
	kgost_buf_free(&cms->tail.bytes);
	kgost_reader_free(cms->reader);
	free(cms);
}

const struct kgost_cms_info *kgost_cms_info(const struct kgost_cms *cms)
{
	return &cms->info;
}

int kgost_cms_verify(struct kgost_cms *cms,
		     const struct kgost_cms_checks *checks,
		     struct kgost_source *content, struct kgost_sink *out,
		     struct kgost_error *err)
{
	if (!cms->type->verify)
		return kgost_wrong_kind(cms->info.kind, "a signature", err);
	return cms->type->verify(cms, checks, content, out, err);
}
