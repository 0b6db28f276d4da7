// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writing a SignedData. signer_write.c writes its SignerInfos. */
#include <string.h>

#include "userspace/lib/cms/signed.h"

size_t kg_cms_copy_members(struct der *der, const struct ber *set)
{
	size_t count = 0;

	for (struct ber in = *set; kg_ber_more(&in); count++) {
		const struct ber member = kg_ber_any(&in, "member");

		kg_der_raw(der, member.raw, member.raw_len);
	}
	return count;
}

int kg_cms_write_signed_head(struct kg_cms_frame *frame,
			     const struct kgost_cms_signing *how,
			     const struct kgost_cms *old,
			     struct kgost_error *err)
{
	struct kg_cms_digests listed = { 0 }, added = { 0 };
	unsigned int version = how && how->flags & KGOST_CMS_KEY_ID ? 3 : 1;
	struct der *der = &frame->head;
	size_t set, count = 0;

	kg_der_uint(der,
		    old && old->version > version ? old->version : version);
	set = kg_der_begin(der, BER_SET);
	if (old) {
		count = kg_cms_copy_members(der, &old->digest_algorithms);
		kg_cms_want_listed_digests(old, &listed);
	}
	if (how)
		kg_cms_want_signing_digests(how, &added);
	for (int id = 0; id < KG_CMS_HASHES; id++) {
		if (!added.wanted[id] || listed.wanted[id])
			continue;
		if (count++ == KGOST_CMS_MAX_SIGNERS)
			return kg_cms_too_many("digest algorithms",
					       KGOST_CMS_MAX_SIGNERS, err);
		kg_cms_algorithm_write(der, BER_SEQUENCE, kg_hash_oid(id));
	}
	kg_der_end_sorted(der, set);

	if (old)
		kg_der_put(&frame->inner, BER_OID, old->content_type.data,
			   old->content_type.len);
	else
		kg_der_oid(&frame->inner, KG_OID_DATA);
	return 0;
}

/* A set of certificates or CRLs that is being built. */
struct set {
	struct der members;
	size_t count;
};

static void add_member(struct set *set, struct kgost_bytes member)
{
	struct ber_doc doc;
	struct ber in = { 0 };

	if (set->count > KGOST_CMS_MAX_CERTS || set->members.failed)
		return;
	if (set->count)
		in = kg_ber_open(&doc, set->members.data, set->members.len);
	while (set->count && kg_ber_more(&in)) {
		const struct ber have = kg_ber_any(&in, "member");

		if (have.raw_len == member.len &&
		    !memcmp(have.raw, member.data, member.len))
			return;
	}
	kg_der_raw(&set->members, member.data, member.len);
	set->count++;
}

/* Writes @set unless it is empty, and frees it. */
static void write_set(struct der *der, u8 tag, struct set *set)
{
	der->failed |= set->members.failed;
	if (set->count) {
		const size_t mark = kg_der_begin(der, tag);

		kg_der_raw(der, set->members.data, set->members.len);
		kg_der_end_sorted(der, mark);
	}
	kg_der_free(&set->members);
}

int kg_cms_write_bundle(struct der *der, const struct kgost_cms_signing *how,
			const struct kgost_cms *old, struct kgost_error *err)
{
	struct set certs = { .members = kg_der_new() };
	struct set crls = { .members = kg_der_new() };

	if (old) {
		certs.count = kg_cms_copy_members(&certs.members, &old->certs);
		crls.count = kg_cms_copy_members(&crls.members, &old->crls);
	}
	if (!(how->flags & KGOST_CMS_NO_CERTS))
		for (size_t i = 0; i < how->signers; i++)
			add_member(&certs, kgost_cert_der(how->signer[i].cert));
	for (size_t i = 0; how->certs && i < how->certs->count; i++)
		add_member(&certs, kgost_cert_der(how->certs->cert[i]));
	for (size_t i = 0; how->crls && i < how->crls->count; i++)
		add_member(&crls, kgost_crl_der(how->crls->crl[i]));
	write_set(der, BER_CONTEXT(0), &certs);
	write_set(der, BER_CONTEXT(1), &crls);
	if (max_t(size_t, certs.count, crls.count) > KGOST_CMS_MAX_CERTS)
		return kg_cms_too_many("certificates or CRLs",
				       KGOST_CMS_MAX_CERTS, err);
	return 0;
}

static int write_signer_set(struct der *der,
			    const struct kgost_cms_signing *how,
			    const struct kg_cms_digests *digests,
			    struct kgost_error *err)
{
	const struct kgost_bytes data = kg_cms_data_type();
	const size_t set = kg_der_begin(der, BER_SET);
	int ret = kg_cms_write_signers(der, how, &data, digests, err);

	kg_der_end_sorted(der, set);
	return ret;
}

/* If @content is NULL, @digests must already be filled in. */
static int sign(const struct kgost_cms_signing *how,
		struct kgost_source *content, struct kg_cms_digests *digests,
		struct kgost_sink *out, struct kgost_error *err)
{
	struct kg_cms_frame frame;
	size_t bundle_len;
	int ret;

	kg_cms_frame_init(&frame, KG_OID_SIGNED_DATA,
			  content ? content->size : 0, out);
	frame.detached = !content || how->flags & KGOST_CMS_DETACHED;
	ret = kg_cms_write_signed_head(&frame, how, NULL, err);
	if (!ret)
		ret = kg_cms_write_bundle(&frame.tail, how, NULL, err);
	if (!frame.detached) {
		bundle_len = frame.tail.len;
		if (!ret)
			ret = write_signer_set(&frame.tail, how, NULL, err);
		if (!ret)
			ret = kg_cms_frame_begin(&frame, err);
		frame.tail.len = bundle_len;
	}
	if (!ret && content)
		ret = kg_cms_digest_all(digests, content,
					frame.detached ? NULL : &frame.sink,
					err);
	if (!ret)
		ret = write_signer_set(&frame.tail, how, digests, err);
	return kg_cms_frame_close(&frame, ret, err);
}

int kgost_cms_sign(const struct kgost_cms_signing *how,
		   struct kgost_source *content, struct kgost_sink *out,
		   struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	struct kgost_cms_signing signing;
	int ret = kg_cms_signing_prepare(&signing, how, err);

	if (ret)
		return ret;
	kg_cms_want_signing_digests(how, &digests);
	return sign(&signing, content, &digests, out, err);
}

int kgost_cms_sign_digest(const struct kgost_cms_signing *how,
			  const uint8_t *digest, struct kgost_buf *out,
			  struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	struct kgost_cms_signing signing;
	struct kgost_memory_sink sink;
	enum kgost_hash_id hash;
	int ret = kg_cms_signing_prepare(&signing, how, err);

	if (ret)
		return ret;
	if (how->signers > 1)
		return kg_fail(err, KGOST_ARGUMENT,
			       "a precomputed digest takes only one signer");
	hash = how->signer->key->algorithm->hash;
	memcpy(digests.value[hash], digest, kgost_hash_size(hash));
	return sign(&signing, NULL, &digests,
		    kgost_memory_sink_init(&sink, out), err);
}
