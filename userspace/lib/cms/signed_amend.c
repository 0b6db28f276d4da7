// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Adding signatures to a SignedData. Everything signed is copied byte for byte.
 */
#include "userspace/lib/cms/read.h"
#include "userspace/lib/cms/signed.h"

struct amendment {
	struct kgost_cms_signing how;
	bool countersign;
	size_t number; /* of the signer to countersign, or 0 for each */
	struct kgost_cms *old;
	struct kg_cms_digests digests;
	struct kg_cms_frame frame;
};

static int write_countersignatures(const struct amendment *a, struct der *der,
				   const struct kgost_buf *value,
				   struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	struct kgost_memory_source memory;
	int ret;

	kg_cms_want_signing_digests(&a->how, &digests);
	ret = kg_cms_digest_all(&digests,
				kgost_memory_source_init(&memory, value->data,
							 value->len),
				NULL, err);
	if (ret)
		return ret;
	return kg_cms_write_signers(der, &a->how, NULL, &digests, err);
}

/* Old and new countersignatures go in one attribute, as most readers expect. */
static int write_unsigned(const struct amendment *a, struct der *der,
			  const struct kg_cms_signer_info *signer,
			  struct kgost_error *err)
{
	const size_t set = kg_der_begin(der, BER_CONTEXT(1));
	struct der earlier = kg_der_new();
	struct kg_cms_attribute_marks marks;
	size_t others = 0;
	int ret;

	for (struct ber in = signer->unsigned_attributes; kg_ber_more(&in);) {
		struct ber one = in;
		enum kg_oid type;
		const struct ber values = kg_cms_attribute_read(&in, &type);

		one.len = in.pos;
		if (type == KG_OID_COUNTERSIGNATURE)
			kg_cms_copy_members(&earlier, &values);
		else
			others += kg_cms_copy_members(der, &one);
	}
	marks = kg_cms_attribute_begin(der, KG_OID_COUNTERSIGNATURE);
	der->failed |= earlier.failed;
	if (earlier.len)
		kg_der_raw(der, earlier.data, earlier.len);
	kg_der_free(&earlier);
	if (others == KGOST_CMS_MAX_ATTRIBUTES)
		return kg_cms_too_many("attributes to a signer",
				       KGOST_CMS_MAX_ATTRIBUTES, err);
	ret = write_countersignatures(a, der, &signer->value, err);
	kg_cms_attribute_end(der, marks);
	kg_der_end_sorted(der, set);
	return ret;
}

static int write_old_signer(const struct amendment *a, struct der *der,
			    const struct kg_cms_signer_info *signer,
			    bool countersign, struct kgost_error *err)
{
	const size_t mark = kg_der_begin(der, BER_SEQUENCE);
	int ret = 0;

	kg_der_raw(der, signer->element.data,
		   countersign ? signer->signed_len : signer->element.len);
	if (countersign)
		ret = write_unsigned(a, der, signer, err);
	kg_der_end(der, mark);
	return ret;
}

static int check_count(const struct amendment *a, struct kgost_error *err)
{
	size_t signers = 0, added = a->how.signers;

	for (size_t i = 0; i < a->old->signers; i++)
		signers += !a->old->signature[i].depth;
	if (a->countersign && !signers)
		return kg_fail(err, KGOST_ARGUMENT,
			       "the message has no signature to countersign");
	if (a->number > signers)
		return kg_fail(err, KGOST_ARGUMENT,
			       "there is no signer %zu: the message has %zu",
			       a->number, signers);
	if (a->countersign && !a->number)
		added *= signers;
	if (a->old->signers + added > KGOST_CMS_MAX_SIGNERS)
		return kg_cms_too_many("signers", KGOST_CMS_MAX_SIGNERS, err);
	return 0;
}

static int write_tail(struct amendment *a, struct kgost_error *err)
{
	const struct kgost_cms *old = a->old;
	const struct kgost_bytes type = { old->content_type.data,
					  old->content_type.len };
	struct der *der = &a->frame.tail;
	size_t set, number = 0;
	int ret = check_count(a, err);

	if (!ret)
		ret = kg_cms_write_bundle(der, &a->how, old, err);
	set = kg_der_begin(der, BER_SET);
	for (size_t i = 0; !ret && i < old->signers; i++) {
		if (old->signature[i].depth)
			continue;
		number++;
		ret = write_old_signer(a, der, &old->signer[i],
				       a->countersign && (!a->number ||
							  a->number == number),
				       err);
	}
	if (!ret && !a->countersign)
		ret = kg_cms_write_signers(der, &a->how, &type, &a->digests,
					   err);
	kg_der_end_sorted(der, set);
	return ret;
}

/* Refuses to cosign content that the existing signatures do not match. */
static int check_old_signatures(struct amendment *a, struct kgost_error *err)
{
	for (size_t i = 0; i < a->old->signers; i++) {
		const struct kgost_cms_signature *report =
			&a->old->signature[i];

		if (report->depth)
			continue;
		kg_cms_verify_signer(a->old, i, &a->digests, NULL);
		if (!report->signature.checked || !report->signature.code)
			continue;
		kg_fail_with(err, kg_cms_verdict_error(&report->signature));
		return kgost_fail_in(
			err, KGOST_INVALID,
			"not cosigned, as the signature of %s is bad",
			report->cert ? kgost_cert_label(report->cert) :
				       report->id);
	}
	return 0;
}

static int read_old(struct amendment *a, struct kgost_source *content,
		    struct kgost_sink *copy, struct kgost_error *err)
{
	struct kgost_cms *old = a->old;
	int ret;

	if (a->countersign && old->info.detached)
		return kgost_cms_skip(old, err);
	if (a->countersign)
		return kg_cms_read_content(old, NULL, NULL, copy, err);
	if (a->how.flags & KGOST_CMS_NO_ATTRIBUTES &&
	    kg_cms_check_type_is_data(&old->content_type, NULL))
		return kg_fail(err, KGOST_ARGUMENT,
			       "content of the type %s needs signed attributes",
			       old->info.content_type);
	kg_cms_want_signing_digests(&a->how, &a->digests);
	kg_cms_want_listed_digests(old, &a->digests);
	ret = kg_cms_read_digests(old, content, &a->digests, copy, err);
	if (ret)
		return ret;
	return check_old_signatures(a, err);
}

/* DER needs the lengths first, so the content is copied on a second reading. */
static int copy_again(struct amendment *a, struct kgost_source *message,
		      struct kgost_error *err)
{
	struct kgost_cms *again = NULL;
	int ret = message->rewind(message, err);

	a->frame.size = a->old->info.content_size;
	if (!ret)
		ret = kgost_cms_open(&again, message, err);
	if (!ret)
		ret = kg_cms_frame_begin(&a->frame, err);
	if (!ret)
		ret = kg_cms_read_content(again, NULL, NULL, &a->frame.sink,
					  err);
	kgost_cms_free(again);
	return ret;
}

static int rewrite(struct amendment *a, struct kgost_source *message,
		   struct kgost_source *content, struct kgost_sink *out,
		   struct kgost_error *err)
{
	const bool detached = a->old->info.detached;
	const bool one_pass = !detached && !message->rewind;
	int ret;

	kg_cms_frame_init(&a->frame, KG_OID_SIGNED_DATA, KGOST_SIZE_UNKNOWN,
			  out);
	a->frame.detached = detached;
	ret = kg_cms_write_signed_head(
		&a->frame, a->countersign ? NULL : &a->how, a->old, err);
	if (!ret && one_pass)
		ret = kg_cms_frame_begin(&a->frame, err);
	if (!ret)
		ret = read_old(a, content, one_pass ? &a->frame.sink : NULL,
			       err);
	if (!ret)
		ret = write_tail(a, err);
	if (!ret && !detached && !one_pass)
		ret = copy_again(a, message, err);
	return kg_cms_frame_close(&a->frame, ret, err);
}

static int amend(struct amendment *a, const struct kgost_cms_signing *how,
		 struct kgost_source *message, struct kgost_source *content,
		 struct kgost_sink *out, struct kgost_error *err)
{
	int ret = kg_cms_signing_prepare(&a->how, how, err);

	if (ret)
		return ret;
	ret = kgost_cms_open(&a->old, message, err);
	if (ret)
		return ret;
	if (a->old->type == &kg_cms_signed)
		ret = rewrite(a, message, content, out, err);
	else
		ret = kgost_wrong_kind(a->old->info.kind, "a signature", err);
	kgost_cms_free(a->old);
	return ret;
}

int kgost_cms_cosign(const struct kgost_cms_signing *how,
		     struct kgost_source *message, struct kgost_source *content,
		     struct kgost_sink *out, struct kgost_error *err)
{
	struct amendment a = { .countersign = false };

	return amend(&a, how, message, content, out, err);
}

int kgost_cms_countersign(const struct kgost_cms_signing *how,
			  struct kgost_source *message, size_t number,
			  struct kgost_sink *out, struct kgost_error *err)
{
	struct amendment a = { .countersign = true, .number = number };

	return amend(&a, how, message, NULL, out, err);
}
