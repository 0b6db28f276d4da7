// SPDX-License-Identifier: GPL-2.0 OR MIT
/* AuthenticatedData (RFC 5652, 9) with HMAC (RFC 4490, 6; RFC 7836, 4.1). */
#include "userspace/lib/cms/frame.h"
#include "userspace/lib/cms/read.h"
#include "userspace/lib/cms/recipient.h"

static const struct {
	enum kg_oid oid;
	const char *name;
} hmacs[KG_CMS_HASHES] = {
	[KGOST_STREEBOG256] = { KG_OID_HMAC_STREEBOG256, "hmac(streebog256)" },
	[KGOST_STREEBOG512] = { KG_OID_HMAC_STREEBOG512, "hmac(streebog512)" },
	[KGOST_GOST94] = { KG_OID_HMAC_GOST94, "hmac(gost94)" },
};

static int read_head(struct kgost_cms *cms, struct ber *in,
		     struct kgost_error *err)
{
	int ret = kg_cms_read_recipients(cms, in, err);

	cms->algorithm =
		kg_cms_algorithm_read(in, BER_SEQUENCE, "macAlgorithm");
	cms->info.algorithm = kg_cms_keep_oid(cms, &cms->algorithm.oid);
	if (kg_ber_peek(in) == BER_CONTEXT(1))
		cms->digest_algorithm = kg_cms_algorithm_read(
			in, BER_CONTEXT(1), "digestAlgorithm");
	return ret;
}

static int read_tail(struct kgost_cms *cms, struct ber *in,
		     struct kgost_error *err)
{
	struct ber mac;

	/*
	 * digestAlgorithm and authAttrs are either both present or both absent.
	 */
	if (cms->digest_algorithm.oid.tag) {
		cms->attributes = kg_ber_get(in, BER_CONTEXT(2), "authAttrs");
		cms->content_attrs =
			kg_cms_content_attrs_read(&cms->attributes);
	}
	mac = kg_ber_get_string(in, BER_OCTET_STRING, "mac");
	kg_ber_optional(in, BER_CONTEXT(3), "unauthAttrs");
	return kg_ber_string(&mac, &cms->digest_or_mac, err);
}

/* An HMAC takes the parameters of its hash (RFC 4490, 6.1). */
static int find_hmac(const struct kg_cms_algorithm *algorithm,
		     enum kgost_hash_id *hash, struct kgost_error *err)
{
	struct kg_cms_algorithm inner = *algorithm;

	for (int id = 0; id < KG_CMS_HASHES; id++) {
		inner.id = kg_hash_oid(id);
		if (hmacs[id].oid == algorithm->id)
			return kg_cms_hash(&inner, hash, err);
	}
	return kg_unsupported_oid(&algorithm->oid, "MAC algorithm", err);
}

static int mac_attributes(struct kgost_cms *cms, struct kgost_hash *hmac,
			  struct kgost_source *content, struct kgost_sink *out,
			  u8 *mac, struct kgost_error *err)
{
	struct kg_cms_digests digests = { 0 };
	enum kgost_hash_id hash;
	int ret = kg_cms_hash(&cms->digest_algorithm, &hash, err);

	if (ret)
		return ret;
	digests.wanted[hash] = true;
	ret = kg_cms_read_digests(cms, content, &digests, out, err);
	if (ret)
		return ret;
	ret = kg_cms_content_attrs_check(&cms->content_attrs,
					 &cms->content_type,
					 digests.value[hash],
					 kgost_hash_size(hash), err);
	if (ret)
		return kg_cms_note_empty_gost94(cms, hash, ret, err);
	return kg_cms_hash_attributes(hmac, cms->attributes.raw,
				      cms->attributes.raw_len, mac, err);
}

static int mac_content(struct kgost_cms *cms, struct kgost_hash *hmac,
		       struct kgost_source *content, struct kgost_sink *out,
		       u8 *mac, struct kgost_error *err)
{
	int ret = kg_cms_check_type_is_data(&cms->content_type, err);

	if (ret)
		return ret;
	ret = kg_cms_read_content(cms, content, kgost_hash_sink(hmac), out,
				  err);
	if (ret)
		return ret;
	return kgost_hash_final(hmac, mac, err);
}

/*
 * Anyone can make a MAC with an ephemeral key, so the sender's key must be a
 * trusted one.
 */
static int check_sender(struct kgost_cms *cms, const struct kgost_trust *trust,
			struct kgost_error *err)
{
	struct kgost_certs chain = { 0 };
	const int ret = kgost_trust_verify_key(trust, &cms->sender,
					       KGOST_PURPOSE_AGREE,
					       &cms->info.bundle, &chain, err);

	if (!ret && !cms->info.originator)
		cms->info.originator = kgost_cert_ref(chain.cert[0]);
	kgost_certs_free(&chain);
	return kgost_fail_in(err, kg_as_trust_failure(err, ret),
			     "the MAC is right, but its sender is not trusted");
}

static int verify(struct kgost_cms *cms, const struct kgost_cms_checks *checks,
		  struct kgost_source *content, struct kgost_sink *out,
		  struct kgost_error *err)
{
	u8 key[KGOST_KEY_SIZE], mac[KGOST_MAX_DIGEST];
	enum kgost_hash_id hash = KGOST_STREEBOG256;
	struct kgost_hash *hmac;
	int ret = find_hmac(&cms->algorithm, &hash, err);

	if (!ret)
		ret = kg_cms_recover_key(cms, checks ? &checks->keys : NULL,
					 key, err);
	if (!ret)
		ret = kgost_mac_new(&hmac, hmacs[hash].name, key, sizeof(key),
				    err);
	memzero_explicit(key, sizeof(key));
	if (ret)
		return ret;
	if (cms->digest_algorithm.oid.tag)
		ret = mac_attributes(cms, hmac, content, out, mac, err);
	else
		ret = mac_content(cms, hmac, content, out, mac, err);
	kgost_hash_free(hmac);
	if (!ret && (cms->digest_or_mac.len != kgost_hash_size(hash) ||
		     !kgost_equal(cms->digest_or_mac.data, mac,
				  cms->digest_or_mac.len)))
		ret = kg_invalid(err, KGOST_FAILURE_BAD_SIGNATURE,
				 "the MAC is wrong: the message was changed");
	memzero_explicit(mac, sizeof(mac));
	if (ret || !checks || !kg_cms_requires_signer(checks))
		return ret;
	return check_sender(cms, checks->trust, err);
}

const struct kg_cms_type kg_cms_authenticated = {
	.kind = KGOST_KIND_AUTHENTICATED_DATA,
	.head_sequences = 1,
	.read_head = read_head,
	.read_tail = read_tail,
	.verify = verify,
};

struct writer {
	struct kg_cms_frame frame;
	enum kgost_hash_id hash;
	struct kgost_hash *hmac;
	bool attributes;
	struct kg_cms_digests digests;
};

/* A placeholder has the final length, with a MAC of zeros. */
static int write_tail(struct writer *w, bool placeholder,
		      struct kgost_error *err)
{
	const struct kgost_bytes data = kg_cms_data_type();
	const size_t size = kgost_hash_size(w->hash);
	struct der *der = &w->frame.tail;
	u8 mac[KGOST_MAX_DIGEST] = { 0 };
	int ret = 0;

	der->len = 0;
	if (w->attributes) {
		const size_t set = kg_der_begin(der, BER_CONTEXT(2));

		kg_cms_content_attrs_write(der, &data,
					   w->digests.value[w->hash], size);
		kg_der_end_sorted(der, set);
	}
	if (der->failed)
		return kg_no_memory(err);
	if (!placeholder)
		ret = w->attributes ?
			      kg_cms_hash_attributes(w->hmac, der->data,
						     der->len, mac, err) :
			      kgost_hash_final(w->hmac, mac, err);
	kg_der_put(der, BER_OCTET_STRING, mac, size);
	return ret;
}

static int write_body(struct writer *w, struct kgost_source *content,
		      struct kgost_error *err)
{
	struct kg_cms_frame *frame = &w->frame;
	int ret;

	kg_cms_algorithm_write(&frame->head, BER_SEQUENCE, hmacs[w->hash].oid);
	if (w->attributes)
		kg_cms_algorithm_write(&frame->head, BER_CONTEXT(1),
				       kg_hash_oid(w->hash));
	kg_der_oid(&frame->inner, KG_OID_DATA);
	ret = write_tail(w, true, err);
	if (!ret)
		ret = kg_cms_frame_begin(frame, err);
	w->digests.wanted[w->hash] = true;
	if (!ret && w->attributes)
		ret = kg_cms_digest_all(&w->digests, content, &frame->sink,
					err);
	else if (!ret)
		ret = kg_cms_tee(content, kgost_hash_sink(w->hmac),
				 &frame->sink, &w->digests.size, err);
	if (ret)
		return ret;
	return write_tail(w, false, err);
}

int kgost_cms_authenticate(const struct kgost_cms_recipients *recipients,
			   enum kgost_hash_id hash,
			   struct kgost_source *content, struct kgost_sink *out,
			   struct kgost_error *err)
{
	struct writer w = { .hash = hash };
	const struct kg_cms_wrap *wrap;
	u8 key[KGOST_KEY_SIZE];
	int ret = kg_cms_check_hash(hash, err);

	if (ret)
		return ret;
	ret = kg_cms_requested_wrap(recipients, &wrap, err);
	if (ret)
		return ret;
	if (!wrap)
		wrap = kg_cms_wrap_by_oid(
			hash == KGOST_GOST94 ||
					kg_cms_has_legacy_key(recipients) ?
				KG_OID_WRAP_CRYPTOPRO :
				KG_OID_KUZNYECHIK_KEXP15);
	w.attributes = !(recipients->flags & KGOST_CMS_NO_ATTRIBUTES);
	kg_cms_frame_init(&w.frame, KG_OID_AUTHENTICATED_DATA, content->size,
			  out);
	w.frame.detached = recipients->flags & KGOST_CMS_DETACHED;
	kg_der_uint(&w.frame.head, 0);
	ret = kgost_random(key, sizeof(key), err);
	if (!ret)
		ret = kg_cms_write_recipients(&w.frame.head, recipients, wrap,
					      key, err);
	if (!ret)
		ret = kgost_mac_new(&w.hmac, hmacs[hash].name, key, sizeof(key),
				    err);
	memzero_explicit(key, sizeof(key));
	if (!ret) {
		ret = write_body(&w, content, err);
		kgost_hash_free(w.hmac);
	}
	return kg_cms_frame_close(&w.frame, ret, err);
}
